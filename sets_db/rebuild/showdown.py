"""The line to export.js. This package starts no process: the caller runs the script and hands over `Call`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Final

EXPORT_SCRIPT: Final = Path(__file__).with_name("export.js")

# Sends one message to the running script and returns its reply.
Call = Callable[[dict[str, Any]], Any]


def ask(call: Call, question: str, **details: Any) -> Any:
    return call({"ask": question, **details})["answer"]
