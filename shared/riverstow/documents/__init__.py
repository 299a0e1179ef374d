"""Voyage, vessel and plan files."""
