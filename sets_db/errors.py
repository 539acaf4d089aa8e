"""The error that the command line shows as one line."""


class SetsError(Exception):
    """A file or a download that cannot be used. The message names the cause."""
