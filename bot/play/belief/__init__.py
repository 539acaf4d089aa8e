"""What the hidden sets probably are, and whole worlds drawn from that belief."""
