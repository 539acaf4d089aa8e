"""What the lines say about the foe without announcing it."""
