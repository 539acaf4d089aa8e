"""The HTTP side of a running bot."""
