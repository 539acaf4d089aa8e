"""A review as lines for a terminal."""

from collections.abc import Iterator
from typing import Final

from bot.app.review.analysis import GameReview, InPlay, TurnReview
from bot.play.belief.summary import PokemonBelief

GUESS: Final = " (a guess)"
_SHOWN: Final = 3
_WORTH_SHOWING: Final = 0.05


def review_lines(review: GameReview) -> Iterator[str]:
    return map(harmless, _lines(review))


def harmless(line: str) -> str:
    """Names come from the replay, so nothing that a terminal would act on is let through."""
    return "".join(filter(str.isprintable, line))


def _lines(review: GameReview) -> Iterator[str]:
    player = review.players[review.side == "p2"]
    view = f"as seen by {player} ({review.side}, {review.result})"
    yield f"{' v '.join(review.players)}, {review.format}, {view}"
    for turn in review.turns:
        yield ""
        yield from _turn_lines(turn)
    yield ""
    by_number = {turn.turn: turn for turn in review.turns}
    yield "Costliest choices" if review.mistakes else "No costly choices"
    for number in review.mistakes:
        yield f"  {_title(by_number[number])}: {_choices(by_number[number])}"
    others = [swing for swing in review.swings if swing.turn not in review.mistakes]
    yield ""
    yield "Biggest swings from luck, news or the foe's choice" if others else "No other big swings"
    for swing in others:
        turn = by_number[swing.turn]
        yield f"  {_title(turn)}: {swing.before:.0%} -> {swing.after:.0%}  {_choices(turn)}"
    if any(turn.preferred in turn.guesses for turn in review.turns):
        yield ""
        yield "A guess is a move, Tera type or teammate that the game never showed. --team gives yours."


def _turn_lines(turn: TurnReview) -> Iterator[str]:
    facing = f"  {pokemon_text(turn.active)} v {pokemon_text(turn.foe_active)}" if turn.turn else ""
    chance = "" if turn.win_chance is None else f"  win chance {turn.win_chance:.0%}"
    yield f"{_title(turn)}{facing}{chance}"
    yield f"  {_choices(turn)}"
    for belief in turn.beliefs.pokemon:
        if belief.active or not turn.turn:
            yield f"  {belief.species}: {belief_text(belief)}"
            yield from (f"    {reason}" for reason in belief.evidence[-2:])


def _title(turn: TurnReview) -> str:
    return f"Turn {turn.turn}" if turn.turn else "Team preview"


def _choices(turn: TurnReview) -> str:
    preferred = turn.preferred + GUESS * (turn.preferred in turn.guesses)
    advice = f"prefers {preferred}" if preferred else f"no advice ({turn.fallback})"
    points = round(100 * (turn.cost or 0))
    cost = f", which costs {points} point{'s' * (points != 1)}" if points else ""
    acts = (("played", turn.played + cost), ("foe played", turn.foe_played))
    return "; ".join([advice, *(f"{who} {what}" for who, what in acts if what)])


def pokemon_text(pokemon: InPlay | None) -> str:
    return f"{pokemon.species} {pokemon.hp:.0%} {pokemon.status}".strip() if pokemon else "?"


def belief_text(belief: PokemonBelief) -> str:
    hidden = {move: chance for move, chance in belief.moves.items() if move not in belief.revealed_moves}
    tera_types = {f"Tera {name}": chance for name, chance in belief.tera_types.items()}
    parts = (
        [*belief.revealed_moves, *_likeliest(hidden, _SHOWN + 1)],
        *(_likeliest(table, _SHOWN - 1) for table in (belief.items, belief.abilities, tera_types)),
    )
    return " | ".join(", ".join(part) for part in parts if part)


def _likeliest(table: dict[str, float], count: int) -> list[str]:
    return [
        f"{name} {chance:.0%}" for name, chance in list(table.items())[:count] if chance >= _WORTH_SHOWING
    ]
