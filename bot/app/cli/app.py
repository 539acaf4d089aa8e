"""The `forewarn` command. Only the module of the command that was asked for is imported."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from bot.errors import ForewarnError
from engine.formats import UnsupportedFormatError
from sets_db.errors import SetsError

# Name -> ("module:attribute" of a Typer function or group, one line of help), in the order of --help.
COMMANDS: dict[str, tuple[str, str]] = {
    "demo": ("bot.app.cli.demo:demo", "Watch the bot play a few games on this machine."),
    "play": ("bot.app.cli.web:play", "Play against the bot in a browser."),
    "web": ("bot.app.cli.web:web", "Serve the web page over the stored games."),
    "arena": ("bot.app.cli.arena:arena", "Measure one agent against another."),
    "tournament": ("bot.app.cli.arena:tournament", "Play a round robin and fit Elo ratings."),
    "agents": ("bot.app.cli.arena:agents", "List the agents."),
    "formats": ("bot.app.cli.formats:formats", "List the formats."),
    "train": ("bot.app.cli.train:train", "Train an agent that learns."),
    "selfplay": ("bot.app.cli.selfplay:selfplay", "Write self-play data for your own training code."),
    "papers": ("bot.app.cli.papers:papers", "Rerun the experiments of the papers that our agents come from."),
    "ladder": ("bot.app.cli.online:ladder", "Play rated games."),
    "accept": ("bot.app.cli.online:accept", "Play whoever challenges the bot."),
    "challenge": ("bot.app.cli.online:challenge", "Challenge one user."),
    "run": ("bot.app.cli.online:run", "Ladder and accept challenges, as a configuration file says."),
    "stdio": ("bot.app.cli.stdio:stdio", "Play over standard input and output, for the pkmn.ai Arena."),
    "init": ("bot.app.cli.configure:init", "Write a commented configuration file."),
    "doctor": (
        "bot.app.cli.configure:doctor",
        "Check the install, the configuration, the teams and the server.",
    ),
    "stats": ("bot.app.cli.records:stats", "Show the record and rating by format, team and opponent."),
    "export": ("bot.app.cli.records:export", "Write the stored games as CSV and replay files."),
    "server": ("bot.app.cli.server:server", "Run a private Showdown server on this machine."),
    "review": ("bot.app.cli.review:review", "Go over finished games, turn by turn."),
    "analyse": ("bot.app.cli.analyse:analyse", "Search one position in depth, and try other moves."),
    "sets": ("bot.app.cli.sets:sets", "Show, download or import the sets that foes are expected to have."),
    "verify": ("bot.app.cli.verify:verify", "Check the engine or the beliefs against Showdown's simulator."),
    "bench": ("bot.app.cli.bench:bench", "Measure the speed and memory of the engine and the search."),
    "team": ("bot.app.cli.team:team", "Check, test or build a team."),
}

_USER_ERRORS = (ForewarnError, UnsupportedFormatError, SetsError)


def _show_version(wanted: bool) -> None:
    if wanted:
        from forewarn import __version__

        print(f"forewarn {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """A Pokémon Showdown singles bot.

    Example: forewarn demo
    """


def _not_loaded() -> None:
    """Stands in the list of commands for one that was not asked for."""


def build_app(wanted: str | None) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        # Plain help, since importing Rich would double the wait for it.
        rich_markup_mode=None,
        # The rich form of a traceback can show local variables, which may hold a password.
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback()(_root)
    for name, (target, summary) in COMMANDS.items():
        module, attribute = target.split(":")
        command = getattr(import_module(module), attribute) if name == wanted else _not_loaded
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, short_help=summary)
        else:
            app.command(name, short_help=summary)(command)
    return app


def run(args: Sequence[str] | None = None) -> int:
    """Run one command line, by default this process's, and return its exit status."""
    words = sys.argv[1:] if args is None else args
    wanted = next((word for word in words if not word.startswith("-")), None)
    try:
        # Given None, Typer expands `~` and `*` on Windows, whose shells leave that to the program.
        status = build_app(wanted)(args if words else ["--help"], prog_name="forewarn", standalone_mode=False)
    except typer.TyperException as error:
        message = error.format_message()
        # A group that is given no command has its help for a message.
        if message.startswith("Usage:"):
            print(message)
        else:
            where = getattr(getattr(error, "ctx", None), "command_path", "forewarn")
            _complain(f"{message.rstrip('.')} (see {where} --help)")
        return 2
    except _USER_ERRORS as error:
        _complain(str(error))
        return 1
    except (typer.Abort, KeyboardInterrupt):
        return 130
    return status if isinstance(status, int) else 0


def _complain(message: str) -> None:
    print("forewarn:", *message.split(), file=sys.stderr)


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        # A console or pipe that cannot show a name must not end the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    sys.exit(run())
