"""What gen 2 does otherwise than gen 3."""
