"""The search that knows every rule. It plans shared stacks, and checks, repairs and finishes every plan."""
