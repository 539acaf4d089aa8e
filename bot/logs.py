"""Logging: readable lines on a terminal and JSON elsewhere."""

import logging
import sys
from typing import Any, TextIO

import structlog
from structlog.typing import Processor

_TO_STDLIB: list[Processor] = [
    structlog.stdlib.filter_by_level,
    structlog.stdlib.ProcessorFormatter.wrap_for_formatter,
]


def get_logger(name: str) -> Any:
    """A structlog logger over the standard library's, so that a program that imports us keeps control."""
    return structlog.wrap_logger(
        logging.getLogger(name), processors=_TO_STDLIB, wrapper_class=structlog.stdlib.BoundLogger
    )


class _PatientHandler(logging.StreamHandler):  # type: ignore[type-arg]
    def handleError(self, record: logging.LogRecord) -> None:
        # A full disk or a closed pipe loses the line and nothing else.
        if not isinstance(sys.exc_info()[1], OSError):
            super().handleError(record)


def configure_logging(level: str = "info", style: str = "auto", stream: TextIO | None = None) -> None:
    """Send every log of this process to `stream`. `style` is "text", "json" or "auto"."""
    stream = stream or sys.stderr
    readable = style == "text" or (style == "auto" and stream.isatty())
    steps: list[Processor] = [
        structlog.stdlib.ProcessorFormatter.remove_processors_meta,
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="%Y-%m-%d %H:%M:%S" if readable else "iso", utc=not readable),
        # Plain tracebacks, since the rich ones print local variables and one of those is the password.
        structlog.processors.format_exc_info,
        # Values are quoted, so that a name or a chat line cannot move the cursor or forge a log line.
        structlog.dev.ConsoleRenderer(
            colors=stream.isatty() and sys.platform != "win32",
            repr_native_str=True,
            sort_keys=False,
            exception_formatter=structlog.dev.plain_traceback,
        )
        if readable
        else structlog.processors.JSONRenderer(),
    ]
    handler = _PatientHandler(stream)
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(processors=steps))
    logging.basicConfig(handlers=[handler], level=level.upper(), force=True)
    structlog.configure(
        processors=_TO_STDLIB,
        logger_factory=structlog.stdlib.LoggerFactory(),
        wrapper_class=structlog.stdlib.BoundLogger,
    )
