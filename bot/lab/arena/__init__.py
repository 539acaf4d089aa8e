"""Measuring agents against each other, on our engine, on Showdown's simulator or through its server."""
