"""Load lists and bay plans in EDIFACT."""
