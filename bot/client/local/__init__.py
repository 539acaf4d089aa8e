"""Pokémon Showdown on this machine: its installation, bridges to its simulator, and its server."""
