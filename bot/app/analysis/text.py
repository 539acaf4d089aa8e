"""An analysis as lines for a terminal."""

from collections.abc import Iterator, Sequence

from bot.app.analysis.main_line import Step
from bot.app.analysis.position import Analysis
from bot.app.review.text import GUESS, belief_text, harmless, pokemon_text
from bot.play.agents.base import Candidate


def analysis_lines(analysis: Analysis) -> Iterator[str]:
    return map(harmless, _lines(analysis))


def _lines(analysis: Analysis) -> Iterator[str]:
    facing = f"{pokemon_text(analysis.active)} v {pokemon_text(analysis.foe_active)}"
    title = f"Turn {analysis.turn}  {facing}" if analysis.turn else "Team preview"
    yield title + ("" if analysis.win_chance is None else f"  win chance {analysis.win_chance:.0%}")
    for belief in analysis.beliefs.pokemon:
        yield f"  {belief.species}: {belief_text(belief)}"
    yield from _table("Your choices", "win chance", analysis.choices, analysis.guesses)
    yield from _table("The foe's likely replies", "its win chance", analysis.replies, ())
    if analysis.line:
        yield ""
        yield "One line of play, against the foe's likeliest sets and under one draw of luck"
        yield from map(_step, analysis.line)


def _table(title: str, value: str, rows: Sequence[Candidate], guesses: Sequence[str]) -> Iterator[str]:
    if rows:
        yield ""
        yield f"{title} (share of the search, {value})"
    for row in rows:
        yield f"  {row.share:4.0%}  {row.value:4.0%}  {row.label}{GUESS * (row.label in guesses)}"


def _step(step: Step) -> str:
    acts = "; ".join(
        f"{who} {what}" for who, what in (("you:", step.choice), ("foe:", step.foe_choice)) if what
    )
    after = f"{pokemon_text(step.active)} v {pokemon_text(step.foe_active)}"
    return f"  Turn {step.turn}  {acts}  ->  {after}  win chance {step.win_chance:.0%}"
