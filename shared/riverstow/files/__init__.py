"""Bytes and text on disk: decoding, JSON, CSV and atomic writes. Nothing here knows a file's meaning."""
