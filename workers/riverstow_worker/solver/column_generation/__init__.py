"""Whole stacks as the things to choose: a bound, and a start, that know all that can go into one stack.

A *load* is the boxes that one stack holds at one time. That says everything where a stack has one
destination, and at the shared level if all the cargo is aboard together on some leg.
"""
