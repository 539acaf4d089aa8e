"""What gen 5 does otherwise than gen 6."""
