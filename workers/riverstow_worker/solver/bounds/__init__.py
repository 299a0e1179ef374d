"""Lower bounds. Each is a relaxation, so none needs to know every rule."""
