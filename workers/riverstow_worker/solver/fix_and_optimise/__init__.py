"""MIP(k) a part at a time: CBC solves for a few ports, bays or destinations, and the rest stays as it is."""
