"""Protocols in and choices out. There is no strategy here."""
