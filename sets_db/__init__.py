"""Priors over hidden sets, and team files."""
