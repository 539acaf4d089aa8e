"""Moves, abilities and items that gens 8 and 9 know but no standard format of theirs allows."""
