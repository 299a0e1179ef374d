"""Column generation over whole stacks: a bound, and a start, that know all that can go into one stack.

A column is a *load*: the boxes that one stack holds at one time. That says everything where a stack has one
destination, and at the shared level if all the cargo is aboard together on some leg. `master` is the
restricted master problem, and `pricing` finds its new columns by a longest path.
"""
