"""`forewarn init` and `forewarn doctor`."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from bot.app.cli import flags
from bot.errors import ForewarnError


def init(
    file: Annotated[Path, typer.Argument(help="Where to write it.")] = Path("forewarn.toml"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a configuration file that explains every key.

    Example: forewarn init forewarn.toml
    """
    from bot.app.service.config import template

    if file.is_dir():
        file /= "forewarn.toml"
    if file.exists() and not force:
        raise ForewarnError(f"{file} exists already; --force replaces it")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(template(), encoding="utf-8")
    except OSError as error:
        raise ForewarnError(f"cannot write {file}: {error.strerror}") from None
    print(f"Wrote {file}. Edit it, then try: forewarn doctor --config {file}")


def doctor(
    config: flags.Config = None,
    server: flags.Server = None,
    username: flags.Username = None,
    password_file: flags.PasswordFile = None,
    store: flags.StorePath = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Check everything that `forewarn run` needs. It logs in once, and plays nothing. Exits 0 if all is well.

    Example: forewarn doctor --config forewarn.toml
    """
    keys = flags.as_keys(locals())

    import asyncio

    from bot.app.service.doctor import Finding, examine

    async def report() -> list[Finding]:
        findings = []
        async for finding in examine(config, keys):
            findings.append(finding)
            if not as_json:
                print(f"{finding.verdict:8}{finding.subject:15}{' '.join(finding.text.split())}", flush=True)
        return findings

    findings = asyncio.run(report())
    is_well = all(finding.verdict != "failed" for finding in findings)
    if as_json:
        print(json.dumps({"ok": is_well, "checks": [asdict(finding) for finding in findings]}))
    raise typer.Exit(0 if is_well else 1)
