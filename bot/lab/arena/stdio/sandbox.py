"""A read-only root and no network for a bot, by Linux's namespaces. It checks a bot; it is no defence."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache

from bot.logs import get_logger

log = get_logger(__name__)

_SCRIPT = """
mount --bind "$HOME" "$HOME" || exit
while read -r _ point _; do
    case $point in
        "$HOME" | /dev | /dev/pts | /proc | /proc/*) ;;
        *) mount -o remount,bind,ro "$point" 2>/dev/null ;;
    esac
done < /proc/self/mounts
exec "$@"
"""
_CONFINE = ("unshare", "--map-root-user", "--mount", "--net", "sh", "-c", _SCRIPT, "sh")


def scratch_environment(scratch: str) -> dict[str, str]:
    return {**os.environ, **dict.fromkeys(("HOME", "TMPDIR", "XDG_CACHE_HOME"), os.path.realpath(scratch))}


def confined(command: Sequence[str]) -> list[str]:
    """Run in a `scratch_environment`, it can write nowhere else, where this system allows that."""
    return [*_CONFINE, *command] if can_confine() else list(command)


@cache
def can_confine() -> bool:
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as elsewhere:
        trial = *_CONFINE, "sh", "-c", 'touch "$HOME/file" && ! touch "$0/file"', elsewhere
        try:
            works = not subprocess.run(
                trial, env=scratch_environment(scratch), capture_output=True
            ).returncode
        except OSError:
            works = False
    if not works:
        log.warning("stdio bots can write anywhere and reach the network, since `unshare` does not work here")
    return works
