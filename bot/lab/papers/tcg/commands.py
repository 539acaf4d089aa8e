"""The text of an action, which is the same for people and agents."""

from typing import Final

from bot.errors import ForewarnError
from bot.lab.papers.tcg import state
from bot.lab.papers.tcg.files import key_of
from bot.lab.papers.tcg.state import Action

# For each verb, its form and the rule that allows it.
SYNTAX: Final = {
    state.ACTIVE: ("active CARD", "Begin the game with this Basic Pokémon."),
    state.BENCH: ("bench CARD", "Put a Basic Pokémon on the bench, which holds five."),
    state.EVOLVE: ("evolve CARD PLACE", "Evolve a Pokémon that was there when the turn began, from turn 3."),
    state.ATTACH: ("attach CARD PLACE", "Attach an Energy card, once a turn."),
    state.PLAY: ("play CARD", "Play a Trainer card that could have an effect, and one Supporter a turn."),
    state.RETREAT: ("retreat PLACE", "Pay the retreat cost, once a turn, unless asleep or paralyzed."),
    state.ATTACK: ("attack NAME", "Use an attack that is paid for, from turn 2, unless asleep or paralyzed."),
    state.END: ("end", "End the set-up, or the turn without attacking."),
    state.CHOOSE: ("choose PLACE", "Pick a Pokémon, when a card or a knockout asks for one."),
    state.TAKE: ("take CARD", "Pick a card, when a search asks for one."),
}


def command_of(action: Action) -> str:
    verb, card, place = action
    name = "" if card is None else card.attacks[place].name if verb == state.ATTACK else card.name
    return SYNTAX[verb][0].replace("PLACE", str(place + 1)).replace("CARD", "NAME").replace("NAME", name)


def parse_command(text: str, legal: list[Action]) -> Action:
    """Words may be cut short or left out, as long as only one legal action fits."""
    commands = {command_of(action): action for action in legal}
    typed = _words(text)
    exact = [it for it in commands if _words(it) == typed]
    fitting = exact or [it for it in commands if typed and _abbreviates(typed, _words(it))]
    if len(fitting) == 1:
        return commands[fitting[0]]
    if fitting:
        raise ForewarnError(f"That could mean: {', '.join(fitting)}.")
    if typed and typed[0] in SYNTAX:
        raise ForewarnError("That is not possible now. {}: {}".format(*SYNTAX[typed[0]]))
    raise ForewarnError("That is not a command. Type help to list them.")


def _words(text: str) -> list[str]:
    return [key for word in text.split() if (key := key_of(word))]


def _abbreviates(typed: list[str], words: list[str]) -> bool:
    rest = iter(words[1:])
    return words[0].startswith(typed[0]) and all(
        any(it.startswith(part) for it in rest) for part in typed[1:]
    )
