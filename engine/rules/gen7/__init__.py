"""What gen 7 does otherwise than gen 8."""
