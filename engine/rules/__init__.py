"""The rules of gens 8 and 9."""
