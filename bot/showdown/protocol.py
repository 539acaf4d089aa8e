"""The shapes of Showdown's frames, names and room ids."""

import re

_BATTLE_ROOM = re.compile(r"(battle-([a-z0-9]+)-\d+)(?:-[a-z0-9]+pw)?")


def split_frame(frame: str) -> tuple[str, list[str]]:
    """The room ("" for none) and the lines of one websocket frame."""
    # Not `splitlines`: chat and nicknames may hold U+2028 and its kin, which would start a forged line.
    lines = frame.split("\n")
    room = lines.pop(0)[1:] if frame.startswith(">") else ""
    return room, [line for line in lines if line]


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


def battle_format(room: str) -> str:
    return room.split("-")[1]


def one_line(text: str) -> str:
    """Text that is safe to put on one protocol line or one line of a terminal."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def chat_line(text: str) -> str:
    """Chat that says who is speaking. The tag also keeps it from being read as a command."""
    return f"[bot] {one_line(text)}"
