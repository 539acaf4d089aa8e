"""Proof that the engine and the beliefs agree with Showdown's simulator."""
