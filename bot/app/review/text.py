"""A review as lines for a terminal."""

from collections.abc import Iterator
from typing import Final

from bot.app.review.analysis import GameReview, InPlay, TurnReview
from bot.play.belief.summary import PokemonBelief

_SHOWN: Final = 3
_WORTH_SHOWING: Final = 0.05


def review_lines(review: GameReview) -> Iterator[str]:
    """Names come from the replay, so nothing that a terminal would act on is let through."""
    for line in _lines(review):
        yield "".join(filter(str.isprintable, line))


def _lines(review: GameReview) -> Iterator[str]:
    player = review.players[review.side == "p2"]
    view = f"as seen by {player} ({review.side}, {review.result})"
    yield f"{' v '.join(review.players)}, {review.format}, {view}"
    for turn in review.turns:
        yield ""
        yield from _turn_lines(turn)
    yield ""
    yield "Biggest swings" if review.swings else "No big swings"
    by_number = {turn.turn: turn for turn in review.turns}
    for swing in review.swings:
        turn = by_number[swing.turn]
        yield f"  {_title(turn)}: {swing.before:.0%} -> {swing.after:.0%}  {_choices(turn)}"


def _turn_lines(turn: TurnReview) -> Iterator[str]:
    facing = f"  {_pokemon(turn.active)} v {_pokemon(turn.foe_active)}" if turn.turn else ""
    chance = "" if turn.win_chance is None else f"  win chance {turn.win_chance:.0%}"
    yield f"{_title(turn)}{facing}{chance}"
    yield f"  {_choices(turn)}"
    for belief in turn.beliefs.pokemon:
        if belief.active or not turn.turn:
            yield f"  {belief.species}: {_belief(belief)}"
            yield from (f"    {reason}" for reason in belief.evidence[-2:])


def _title(turn: TurnReview) -> str:
    return f"Turn {turn.turn}" if turn.turn else "Team preview"


def _choices(turn: TurnReview) -> str:
    advice = f"prefers {turn.preferred}" if turn.preferred else f"no advice ({turn.fallback})"
    acts = (("played", turn.played), ("foe played", turn.foe_played))
    return "; ".join([advice, *(f"{who} {what}" for who, what in acts if what)])


def _pokemon(pokemon: InPlay | None) -> str:
    return f"{pokemon.species} {pokemon.hp:.0%} {pokemon.status}".strip() if pokemon else "?"


def _belief(belief: PokemonBelief) -> str:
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
