"""The line to export.js. This package starts no process: the caller runs the script and hands over `Call`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Final

EXPORT_SCRIPT: Final = Path(__file__).with_name("export.js")

# Sends one message to the running script and returns its reply.
Call = Callable[[dict[str, Any]], Any]
# Is told the step under way, how much of it is done, and of how much.
Progress = Callable[[str, int, int], None]


def ask(call: Call, question: str, **details: Any) -> Any:
    return call({"ask": question, **details})["answer"]
