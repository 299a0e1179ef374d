"""A plan as files for other people's systems: BAPLIE, MOVINS and a slot list. Internal to the command."""
