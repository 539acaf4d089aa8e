"""The policy and value network: its arithmetic, its file, and its use in a search. It needs only NumPy."""
