"""Seeded damage to a sample, for testing that a parser gives a result or a clear error."""

import copy
import json
import re

_NUMBERS = ("0", "-1", "0.0", "1e-320", "1e999", "NaN", "256", "9" * 12, "9" * 400, "9" * 5000, "²", "٣")
_SCRAPS = (
    *"|[]{}()@:/-,.%+*#\"'\\ \n\r\t\0\x1b\x85\u2028\ufeff\ud800éß",
    *("", "null", "===", "[from] ", "-" * 1500, "a-" * 1500, "(" * 1500, "[" * 3000, "</script>"),
)
_VALUES = (None, True, 0, -1, 1.5, 1e-320, 1e14, 10**400, float("nan"), float("inf"), "", "x", [], [[]], {})
_ENCODINGS = ("utf-8",) * 6 + ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "shift_jis")


def mutate_text(text, rng):
    start = rng.randrange(len(text) + 1)
    kind = rng.randrange(5)
    if kind == 0 and (number := re.compile(r"[0-9.]+").search(text, start)):
        return text[: number.start()] + rng.choice(_NUMBERS) + text[number.end() :]
    if kind == 1:
        other = rng.randrange(len(text) + 1)
        return text[:start] + text[other : other + rng.randrange(80)] * rng.choice((1, 1, 40)) + text[start:]
    if kind == 2:
        return text[:start] + text[start + rng.randrange(40) :]
    return text[:start] + rng.choice(_SCRAPS) + text[start + rng.randrange(4) :]


def mutate_lines(lines, rng, share):
    """Drops, repeats or damages that share of the protocol lines, or gives them a field of another."""
    changed = []
    for line in lines:
        kind = rng.randrange(5) if rng.random() < share else None
        if kind is None:
            changed.append(line)
        elif kind == 0:
            changed += [rng.choice(lines)] * rng.choice((0, 1, 1, 30))
        elif kind == 1:
            changed.append(mutate_text(line, rng))
        elif kind == 2:
            changed.append(re.sub(r"(?<!p)[0-9]+", lambda old: rng.choice((old[0], *_NUMBERS)), line))
        else:
            fields, others = line.split("|"), rng.choice(lines).split("|")
            place = rng.randrange(len(fields))
            fields[place] = others[place] if kind == 3 and place < len(others) else rng.choice(others)
            changed.append("|".join(fields))
    return changed


def mutate_json(text, rng):
    """Still JSON, but with one value removed, of another type, or under another key."""
    document = json.loads(text)
    places = list(_places(document))
    holder, key = rng.choice(places)
    kind = rng.randrange(5)
    if kind == 0:
        del holder[key]
    elif kind == 1 and isinstance(holder, dict):
        holder[mutate_text(key, rng)] = holder.pop(key)
    elif kind == 2 and isinstance(holder[key], str):
        holder[key] = mutate_text(holder[key], rng)
    else:
        other, other_key = rng.choice(places)
        holder[key] = copy.deepcopy(other[other_key] if kind == 3 else rng.choice(_VALUES))
    return json.dumps(document)


def _places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from _places(value[key])


def saved(text, rng):
    """The text in some encoding, now and then cut short."""
    data = text.encode(rng.choice(_ENCODINGS), errors="replace")
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.05 else data
