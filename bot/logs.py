"""Logging: readable lines on a terminal and JSON elsewhere."""

import contextlib
import io
import logging
import os
import queue
import sys
import threading
from collections.abc import Iterator
from typing import Any, TextIO, cast

import structlog
from structlog.typing import Processor

_MOST_WAITING_LINES = 10_000
_LAST_LINES_SECONDS = 5.0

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


class _BackgroundStream(io.TextIOBase):
    """Writes to `stream` on a thread, and drops what a reader that has stopped leaves no room for."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._dropped = 0
        try:
            # A thread that is stuck inside Python's own stream holds its lock, and the exit would then abort.
            self._descriptor = None if sys.platform == "win32" else stream.fileno()
        except (OSError, ValueError):
            self._descriptor = None
        self._thread = threading.Thread(target=self._run, name="log", daemon=True)
        self._thread.start()

    def isatty(self) -> bool:
        return self._stream.isatty()

    def write(self, text: str) -> int:
        if self._lines.qsize() < _MOST_WAITING_LINES:
            self._lines.put(text)
        else:
            self._dropped += 1
        return len(text)

    def finish(self) -> None:
        self._lines.put(None)
        self._thread.join(_LAST_LINES_SECONDS)
        if self._thread.is_alive() and self._descriptor is not None:
            # Nobody reads, so the program's last words would keep it from ending.
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._descriptor)

    def _run(self) -> None:
        while (text := self._lines.get()) is not None:
            with contextlib.suppress(OSError, ValueError):
                self._pass_on(text)
            if self._dropped and self._lines.empty():
                dropped, self._dropped = self._dropped, 0
                get_logger(__name__).warning("log lines were dropped while nobody read them", lines=dropped)

    def _pass_on(self, text: str) -> None:
        if self._descriptor is None:
            self._stream.write(text)
            self._stream.flush()
            return
        data = text.encode(self._stream.encoding, "replace")
        while data:
            data = data[os.write(self._descriptor, data) :]


@contextlib.contextmanager
def logging_in_background(level: str, style: str) -> Iterator[None]:
    """As `configure_logging`, but no caller ever waits for standard error."""
    stream = _BackgroundStream(sys.stderr)
    configure_logging(level, style, cast(TextIO, stream))
    try:
        yield
    finally:
        stream.finish()
        configure_logging(level, style)
