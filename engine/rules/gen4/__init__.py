"""What gen 4 does otherwise than gen 5."""
