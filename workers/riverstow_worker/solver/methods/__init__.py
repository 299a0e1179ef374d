"""The solver's methods. `schedule` says in which order they run."""
