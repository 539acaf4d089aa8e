"""Composing whole sets for the formats in which players build their own teams."""
