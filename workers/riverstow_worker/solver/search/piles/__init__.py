"""The quick start for levels 1 to m. It knows one destination to a unit and few rules, and learns no more."""
