"""Lines that a generation words in its own way. Each table maps the newest wording to its own."""

from typing import Final

from engine.lines import Gen1Line, Line

FRISKS: Final = "-item|{it}|{item}|[from] ability: Frisk|[of] {foe}"
FOREWARNS: Final = "-activate|{it}|ability: Forewarn|{that_move}|[of] {foe}"
PUT_TO_SLEEP_BY_ABILITY: Final = "-status|{it}|slp|[from] ability: {foe_ability}|[of] {foe}"

_GEN5: Final = {
    FRISKS: "-item||{item}|[from] ability: Frisk|[of] {foe}",
    Line.SUBSTITUTE_HIT: Gen1Line.SUBSTITUTE_HIT,
}
_GEN4: Final = _GEN5 | {
    FOREWARNS: "-activate|{it}|ability: Forewarn|{that_move}",
    PUT_TO_SLEEP_BY_ABILITY: Line.AFFLICTED,
    Line.PROTECTED: "-activate|{it}|Protect",
    Line.SWAPS_ABILITIES: "-activate|{it}|Skill Swap|||[of] {foe}",
}
_GEN3: Final = _GEN4 | {"-end|{it}|move: Taunt": "-end|{it}|move: Taunt|[silent]"}
_GEN2: Final = _GEN3 | {"-start|{it}|confusion|[fatigue]": Gen1Line.TIRES}
_CHAMPIONS: Final = {Line.FORME_BY_ABILITY: Line.NEW_FORME}

WORDINGS: Final = {"gen5": _GEN5, "gen4": _GEN4, "gen3": _GEN3, "gen2": _GEN2, "champions": _CHAMPIONS}
