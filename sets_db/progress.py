"""How long work reports on itself."""

from collections.abc import Callable

# Is told the step under way, how much of it is done, and of how much.
Progress = Callable[[str, int, int], None]
