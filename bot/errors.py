"""The error that the command line shows as one line."""


class ForewarnError(Exception):
    """A fault that the user can mend. The message names the cause."""
