"""Everything about the papers behind the project: their agents, their training and their experiments."""
