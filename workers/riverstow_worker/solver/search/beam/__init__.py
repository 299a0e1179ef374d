"""Beam search, port by port: it chooses which boxes to restow, and knows only how boxes stack."""
