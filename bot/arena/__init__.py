"""Measuring agents against each other, on Showdown's simulator or through its server."""
