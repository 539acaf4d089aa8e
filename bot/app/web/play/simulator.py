"""One battle on Showdown's simulator, which is started again if it dies."""

import contextlib
from pathlib import Path

from bot.app.web.play.setup import Plan
from bot.client.local.bridge import Bridge, BridgeError
from bot.lab.arena import referees
from bot.logs import get_logger

log = get_logger(__name__)

_SCRIPT = Path(referees.__file__).with_name("js") / "simulator.js"


class Simulator:
    """Every call blocks, and gives the new lines for p1 and for p2."""

    def __init__(self, plan: Plan, names: tuple[str, str]) -> None:
        teams = plan.packed_teams if all(plan.packed_teams) else None
        luck, *team_seeds = plan.seeds
        self._deal = {
            "format": plan.format,
            "seed": luck,
            "teamSeeds": team_seeds,
            "teams": teams,
            "names": names,
        }
        self._sent: list[object] = []
        self._bridge: Bridge | None = None
        self._running = contextlib.ExitStack()

    def start(self) -> list[list[str]]:
        return self._send({"start": self._deal})

    def choose(self, side: int, command: str) -> list[list[str]]:
        return self._send({"choices": ["", command] if side else [command, ""]})

    def close(self) -> None:
        self._bridge = None
        self._running.close()

    def _send(self, message: object) -> list[list[str]]:
        try:
            reply = self._connected().call(message)
        except BridgeError as error:
            log.warning("starting the simulator again", cause=str(error))
            self.close()
            reply = self._connected().call(message)
        self._sent.append(message)
        return list(reply["lines"])

    def _connected(self) -> Bridge:
        if self._bridge is None:
            self._bridge = self._running.enter_context(Bridge(_SCRIPT))
            for message in self._sent:
                self._bridge.call(message)
        return self._bridge
