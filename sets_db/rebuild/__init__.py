"""Building the shipped data from the pinned Showdown package."""
