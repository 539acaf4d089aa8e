"""What gen 6 does otherwise than gen 7."""
