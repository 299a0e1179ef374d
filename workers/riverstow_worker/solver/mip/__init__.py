"""MIP(k), by stacks and by single slots."""
