"""What a popup means. The server gives no code, so its wording is all there is to go by."""

import html
import re
from dataclasses import dataclass
from enum import Enum, auto

from bot.client.showdown.protocol import one_line


class Meaning(Enum):
    # The account may not play here.
    BARRED = auto()
    TEAM_REJECTED = auto()
    # Asking again in the same way will fail again.
    REFUSED = auto()
    # We went over one of the server's rate limits.
    TOO_FAST = auto()
    NOT_NOW = auto()
    # The other player is away or will not play.
    NO_OPPONENT = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Popup:
    text: str
    meaning: Meaning
    wait_seconds: float = 0.0


PROXY_ADVICE = (
    "Showdown takes the addresses of rented servers and VPNs for proxies, and locks them. Run the bot from a "
    "home connection, or ask the server's staff (/ht) to trust the account."
)
_PROXY_LOCK = re.compile(
    r"Your IP \S+ is currently locked due to being a proxy|You are locked.* which is a proxy"
)

# Matched from the first letter, since some popups quote a user, who may be called "You are banned".
_RULES = (
    # Despite its words this is a semi-lock, which limits chat and not games.
    (r"You are locked because someone using your IP has spammed", Meaning.OTHER, 0),
    (r"You are (locked|namelocked|banned|barred)|Your IP \S+ is currently locked", Meaning.BARRED, 0),
    (r"Your username .* is banned|Due to persistent spam and abuse", Meaning.BARRED, 0),
    (r"Your team was rejected", Meaning.TEAM_REJECTED, 0),
    (r"Your selected format is invalid|Error: Your format", Meaning.REFUSED, 0),
    (r"Since you have reached .* you must register|This server requires you", Meaning.REFUSED, 0),
    (r"You can't battle yourself", Meaning.REFUSED, 0),
    (r"Due to high load, you are limited to \d+ battles", Meaning.TOO_FAST, 60),
    (r"You challenged less than", Meaning.TOO_FAST, 10),
    (r"Due to high load, you are limited to \d+ games", Meaning.NOT_NOW, 15),
    (r"The server (is restarting|is under attack|will be restarting)", Meaning.NOT_NOW, 60),
    (r"Couldn't search: You are already searching", Meaning.NOT_NOW, 1),
    (r"You are already challenging|There's already a challenge", Meaning.NOT_NOW, 10),
    (r"This user already has \d+ pending", Meaning.NOT_NOW, 30),
    (r"\w+ is not challenging you|User \".*\" not found", Meaning.NO_OPPONENT, 0),
    (r"The user '.*' (was not found|is not accepting)", Meaning.NO_OPPONENT, 0),
)


def read_popup(body: str) -> Popup:
    body = re.sub(r"^(\|(modal|wide))*\|", "", body)
    if body.startswith("html|"):
        body = html.unescape(re.sub(r"<[^<>]*>", " ", body.removeprefix("html|")))
    text = one_line(body.replace("||", " "))
    if lock := _PROXY_LOCK.match(text):
        return Popup(f"{lock[0]}. {PROXY_ADVICE}", Meaning.BARRED)
    for pattern, meaning, wait_seconds in _RULES:
        if re.match(pattern, text):
            return Popup(text, meaning, wait_seconds)
    return Popup(text, Meaning.OTHER)
