"""Installing the pinned Showdown package on first use."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout

from bot.client.local.node import NPM, cause_of_failure, node_command
from bot.errors import ForewarnError

_MANIFEST = Path(__file__).with_name("showdown")
_PACKAGE = "pokemon-showdown"
SHOWDOWN_VERSION: str = json.loads((_MANIFEST / "package.json").read_bytes())["dependencies"][_PACKAGE]
CACHE_VARIABLE = "FOREWARN_SHOWDOWN_CACHE"


def cache_dir() -> Path:
    """The folder that holds each installed version of Showdown."""
    chosen = os.environ.get(CACHE_VARIABLE)
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_cache_path("forewarn", False)


def showdown_dir() -> Path:
    """The folder of the Showdown package, which nothing may write to. Installs it if need be."""
    home = cache_dir() / f"showdown-{SHOWDOWN_VERSION}"
    package = home / "node_modules" / _PACKAGE
    if _is_whole(package):
        return package
    try:
        home.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(f"{home}.lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            _say("Waiting for another process to install Pokémon Showdown...")
            lock.acquire()
        try:
            if not _is_whole(package):
                _install(home)
        finally:
            lock.release()
    except OSError as error:
        raise ForewarnError(
            f"cannot install Pokémon Showdown in {home.parent}: {error.strerror or error}; "
            f"set {CACHE_VARIABLE} to a folder that you can write to"
        ) from error
    return package


def _is_whole(package: Path) -> bool:
    return (package / "dist" / "sim" / "index.js").is_file()


def _install(home: Path) -> None:
    """Install beside `home` and rename, so that an interrupted run leaves nothing that looks finished."""
    _say(f"Installing Pokémon Showdown {SHOWDOWN_VERSION} in {home} (once; 150 MB, about half a minute)...")
    # The npm of a killed run may still be writing, so each run has a folder of its own.
    for abandoned in home.parent.glob(f"{home.name}.partial-*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    staging = home.with_name(f"{home.name}.partial-{os.getpid()}")
    staging.mkdir()
    try:
        for name in ("package.json", "package-lock.json"):
            shutil.copyfile(_MANIFEST / name, staging / name)
        _run_npm(staging)
        shutil.rmtree(home, ignore_errors=True)
        staging.rename(home)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _run_npm(folder: Path) -> None:
    flags = ("--omit=optional", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier")
    done = subprocess.run(
        node_command(NPM, "ci", "--no-bin-links", "--loglevel=error", *flags),
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        raise ForewarnError(
            f"npm could not install Pokémon Showdown ({cause_of_failure(done.stderr)}); "
            "the first run needs a network connection"
        )


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
