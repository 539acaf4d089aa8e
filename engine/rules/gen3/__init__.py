"""What gen 3 does otherwise than gen 4."""
