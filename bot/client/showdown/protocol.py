"""The shapes of Showdown's frames, names and room ids."""

import re
import textwrap

BOT_TAG = "[bot]"
INTRODUCTION = "I am a bot. Good luck!"
# Some servers cut chat at 300 characters.
LONGEST_CHAT = 280
_BATTLE_ROOM = re.compile(r"(battle-([a-z0-9]+)-\d+)(?:-[a-z0-9]+pw)?")
_SERIES_ROOM = re.compile(r"(game-bestof\d+-[a-z0-9]+-\d+)(?:-[a-z0-9]+pw)?")
_CHAT = ("|c|", "|c:|", "|chat|")
# What `str.splitlines` and JavaScript would break a stored log at.
_OTHER_LINE_BREAKS = re.compile("[\r\v\f\x1c-\x1e\x85\u2028\u2029]")


def split_frame(frame: str) -> tuple[str, list[str]]:
    """The room ("" for none) and the lines of one websocket frame."""
    lines = _OTHER_LINE_BREAKS.sub(" ", frame).split("\n")
    room = lines.pop(0)[1:] if frame.startswith(">") else ""
    lines = [line for line in lines if line]
    if room and lines and not lines[0].startswith("|init|"):
        # In a battle the server turns U+2028 in chat into a real line break, so a foe could write `|win|` or
        # `|request|`. It sends chat the moment it is said, so all that follows in the frame is chat too.
        chat = next((index for index, line in enumerate(lines) if line.startswith(_CHAT)), None)
        if chat is not None:
            lines[chat:] = [" ".join(lines[chat:])]
    return room, lines


def split_line(line: str) -> tuple[str, str]:
    """The kind of a line and all that follows it. Plain text has the kind ""."""
    if not line.startswith("|"):
        return "", line
    kind, _, rest = line[1:].partition("|")
    return kind, rest


def user_id(name: str) -> str:
    """A name as the server compares it: without rank, status, case or punctuation."""
    return re.sub(r"[^a-z0-9]", "", (name[:1] + name[1:].partition("@")[0]).lower())


def battle_key(room: str) -> str | None:
    """What stays of a battle's room id when a player hides it; None for any other room."""
    match = _BATTLE_ROOM.fullmatch(room)
    return match[1] if match else None


def series_key(room: str) -> str | None:
    """The same for the room of a best-of series."""
    match = _SERIES_ROOM.fullmatch(room)
    return match[1] if match else None


def battle_format(room: str) -> str:
    return room.split("-")[1]


def split_rules(text: str) -> tuple[str, str]:
    """A format as a challenge names it, without and then only its custom rules."""
    name, _, rules = text.partition("@@@")
    return name.strip(), one_line(rules)


def with_rules(format_id: str, rules: str) -> str:
    return f"{format_id}@@@{rules}" if rules else format_id


def one_line(text: str) -> str:
    """Text that is safe to put on one protocol line or one line of a terminal."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def chat_line(text: str) -> str:
    """Chat that says who is speaking. The tag also keeps it from being read as a command."""
    return f"{BOT_TAG} {one_line(text)}"


def chat_lines(text: str) -> list[str]:
    """The same for text of any length."""
    return [chat_line(piece) for piece in textwrap.wrap(one_line(text), LONGEST_CHAT)]
