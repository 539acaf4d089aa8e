"""`forewarn sets`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bot.app.cli.progress import progress_bar
from engine.formats import FORMATS, Format, get_format
from sets_db.errors import SetsError

if TYPE_CHECKING:
    from sets_db.sources.source import Source

sets = typer.Typer(no_args_is_help=True)

_FormatName = Annotated[str, typer.Option("--format", help="A format's id; `forewarn formats` lists them.")]
_SHOWN = 12
_TOP_SETS = 8
_TOP_THREATS = 20


@sets.callback()
def _group() -> None:
    """See and refresh the sets that the bot expects its foes to have.

    Example: forewarn sets show "Great Tusk" --format gen9ou
    """


@sets.command()
def show(
    species: Annotated[
        list[str] | None, typer.Argument(help="The species' name.", show_default=False)
    ] = None,
    format_name: _FormatName = "gen9randombattle",
    top: Annotated[
        int | None,
        typer.Option(
            min=0, help=f"How many to list: by default {_TOP_SETS} sets, or {_TOP_THREATS} threats."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Print a species' prior and where it came from, or with no species the format's top threats.

    Example: forewarn sets show "Great Tusk" --format gen9ou
    """
    from sets_db.priors import load_prior
    from sets_db.summary import summarise, top_threats

    prior = load_prior(format_name)
    if species:
        shown, print_plainly = (
            summarise(prior, " ".join(species), _TOP_SETS if top is None else top),
            _print_summary,
        )
    else:
        shown, print_plainly = top_threats(prior, _TOP_THREATS if top is None else top), _print_threats
    if as_json:
        print(json.dumps(shown))
    else:
        print_plainly(shown)


def _print_threats(summary: dict[str, Any]) -> None:
    print("The commonest species in {format}, by share of teams\nSource: {source}\n".format(**summary))
    width = max((len(row["species"]) for row in summary["threats"]), default=0)
    for row in summary["threats"]:
        item = f" @ {row['item']}" if row["item"] else ""
        print(f"{row['usage']:6.1%}  {row['species']:<{width}}  {' / '.join(row['moves'])}{item}")


def _print_summary(summary: dict[str, Any]) -> None:
    print("{species} in {format}: {set_count} sets, on {usage:.1%} of teams".format(**summary))
    print(f"Source: {summary['source']}\n")
    for kind in ("moves", "items", "abilities", "tera_types", "spreads", "teammates"):
        shares = [f"{name} {share:.0%}" for name, share in summary[kind].items() if share >= 0.005]
        if shares:
            print(f"{kind.replace('_', ' ').capitalize() + ':':<12}{', '.join(shares[:_SHOWN])}")
    print()
    for row in summary["sets"]:
        details = (
            row["level"] != 100 and f"L{row['level']}",
            row["item"],
            row["ability"],
            row["tera_type"] and f"Tera {row['tera_type']}",
            row["gigantamax"] and "Gigantamax",
            row["nature"] and f"{row['nature']} {'/'.join(map(str, row['evs']))}",
        )
        print(
            f"{row['weight']:6.1%}  {' / '.join(row['moves'])}  {', '.join(filter(None, details))}".rstrip()
        )


@sets.command("import")
def import_files(
    files: Annotated[list[Path], typer.Argument(help="Statistics or sets.", show_default=False)],
    format_name: _FormatName,
) -> None:
    """Use statistics or sets from files.

    Each is a Smogon moveset report, a chaos file, analysis sets or counted random-battle sets.

    Example: forewarn sets import gen9ou-1500.txt --format gen9ou
    """
    from sets_db.sources.reading import read_source_file

    format = get_format(format_name)
    sources = [read_source_file(file.expanduser(), format) for file in files]
    if len({source.kind for source in sources}) < len(sources):
        raise SetsError("two of the files hold the same kind of data, and a format uses one of each kind")
    _install(format, sources)


@sets.command()
def update(
    format_name: _FormatName,
    cutoff: Annotated[
        int, typer.Option(min=0, help="The rating that the statistics are weighted for.")
    ] = 1500,
    timeout: Annotated[
        float, typer.Option(min=0.01, max=3600, help="Seconds to wait for a silent site.")
    ] = 30,
    mirror: Annotated[
        str | None, typer.Option(help="Download from this address, under the sites' own paths.")
    ] = None,
) -> None:
    """Download current statistics and sets.

    These are Smogon's, or random-battle sets. On any failure the old ones stay.

    Example: forewarn sets update --format gen9ou
    """
    import asyncio

    from sets_db.sources.download import Sites, download

    format = get_format(format_name)
    if mirror is not None and not mirror.startswith(("http://", "https://")):
        raise typer.BadParameter("it must start with http:// or https://", param_hint="'--mirror'")
    work = download(
        format, Sites.at(mirror), cutoff=cutoff, timeout_s=timeout, announce=lambda url: print("Trying", url)
    )
    try:
        sources = asyncio.run(work)
    except SetsError as error:
        raise SetsError(f"{error}; the sets in use are unchanged") from None
    _install(format, sources)


def _install(format: Format, sources: Sequence["Source"]) -> None:
    from sets_db.sources.merging import install
    from sets_db.sources.source import TITLES
    from sets_db.text import quoted

    with progress_bar() as progress:
        install(format, sources, progress)
    for source in sources:
        print(f"{format.id} now uses {TITLES[source.kind]} for {len(source.rows)} species: {source.origin}")
        if skipped := sorted(source.skipped_species) + sorted(source.skipped_names):
            more = f" and {len(skipped) - 6} more" if len(skipped) > 6 else ""
            print(
                f"  Passed over, as gen {format.gen} lacks them: {', '.join(map(quoted, skipped[:6]))}{more}"
            )


@sets.command()
def reset(format_name: _FormatName) -> None:
    """Forget what was imported or downloaded for a format.

    Example: forewarn sets reset --format gen9ou
    """
    from sets_db.sources import merging

    format = get_format(format_name)
    print(f"{format.id} {'now' if merging.reset(format) else 'already'} uses the built-in sets")


@sets.command()
def rebuild(
    format_names: Annotated[
        list[str] | None, typer.Option("--format", help="A format to rebuild; may repeat. All by default.")
    ] = None,
    teams: Annotated[
        int, typer.Option(min=1, help="Random teams to draw; the sample grows with it.")
    ] = 12_000,
    seed: Annotated[int, typer.Option(min=0, max=2**32 - 1, help="The generator's seed.")] = 1,
    out: Annotated[Path | None, typer.Option(help="Write to this folder, not into the package.")] = None,
) -> None:
    """Rebuild the shipped priors and teams from the pinned Showdown. For developers; takes some minutes.

    Example: forewarn sets rebuild --format gen9randombattle
    """
    from bot.client.local.bridge import Bridge
    from sets_db.rebuild import run
    from sets_db.rebuild.showdown import EXPORT_SCRIPT
    from sets_db.table import DATA_DIR

    wanted = {get_format(name) for name in format_names or FORMATS}
    folder = out or DATA_DIR
    with Bridge(EXPORT_SCRIPT) as bridge, progress_bar() as progress:
        for path in run.rebuild(wanted, bridge.call, folder, teams=teams, seed=seed, progress=progress):
            print(f"Wrote {path}")
