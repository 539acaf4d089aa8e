"""The engine for researchers: a battle as an object, environments and self-play data."""
