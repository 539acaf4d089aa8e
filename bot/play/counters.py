"""Running totals of what went right and wrong."""

from dataclasses import dataclass, field


def _total(meaning: str) -> int:
    return field(default=0, metadata={"meaning": meaning})


@dataclass
class Counters:
    decisions: int = _total("Choices made")
    decision_seconds: float = _total("Time from request to choice")
    fallbacks: int = _total("Choices made by the fallback rather than the agent")
    search_errors: int = _total("Decisions in which the tracker, the beliefs or the agent met an error")
    late_decisions: int = _total("Decisions that the agent did not make by the hard limit")
    invalid_choices: int = _total("Choices that the server refused as invalid")
    timer_losses: int = _total("Games lost on time or by disconnection")
    unreadable_lines: int = _total("Lines from the server that were passed over")
    dropped_messages: int = _total("Messages that the server dropped or refused for coming too fast")
    reconnects: int = _total("Logins after a lost connection")
