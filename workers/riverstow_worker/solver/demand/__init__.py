"""What the cargo needs of the ship, by arithmetic alone. The bounds, MIP(k) and the searches draw on it."""
