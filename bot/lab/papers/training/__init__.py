"""Training the agents that learn."""
