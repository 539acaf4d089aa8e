"""The agent interface and the agents."""
