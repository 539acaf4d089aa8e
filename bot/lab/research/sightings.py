"""What a player has seen of the foe, read off the engine after each step without writing any protocol."""

from dataclasses import replace

from bot.lab.research.encoding import Sighting
from engine.dex import to_id
from engine.pokemon import Pokemon
from engine.protocol.battle import previewed_forme
from engine.protocol.names import percent_shown, public_forme, seen_as
from engine.state import Side


class Sightings:
    """It knows no more than the protocol tells. It may know less, as of a Pokémon that was dragged out."""

    def __init__(self, foes: Side) -> None:
        # By the identity of the set that is shown, which outlasts the new battle after a preview that picks.
        self._seen: dict[int, Sighting] = {}
        # The Pokémon in play, the teammate that it poses as, and what was known of that one before.
        self._disguise: tuple[Pokemon, int, Sighting | None] | None = None
        self._in_order: list[Sighting] = []
        rules = foes.battle.rules
        for pokemon in foes.team if rules.format.team_preview else ():
            species = rules.species(to_id(previewed_forme(pokemon)))
            self._seen[id(pokemon.build.set)] = Sighting(species, species.types)

    def look(self, foes: Side) -> list[Sighting]:
        """The one in play comes first."""
        actual = foes.active
        if not foes.battle.turn:
            return list(self._seen.values())
        shown = seen_as(actual)
        key = id(shown.build.set)
        if is_deceiving := self._disguise is not None or shown is not actual:
            self._note_disguise(actual, shown, key)
        species = public_forme(shown)
        sighting = self._seen.get(key) or self._seen.setdefault(key, Sighting(species, species.types))
        types = actual.live_types if shown is actual or actual.tera else species.types
        sighting.update(species, types, percent_shown(actual), actual.status)
        if actual.last_move and len(sighting.moves) < 4:
            move = foes.battle.rules.moves[actual.last_move]
            if move not in sighting.moves:
                sighting.moves += (move,)
        if is_deceiving or not self._in_order or sighting is not self._in_order[0]:
            self._in_order = [sighting, *(it for it in self._seen.values() if it is not sighting)]
        return self._in_order

    def _note_disguise(self, actual: Pokemon, shown: Pokemon, key: int) -> None:
        if self._disguise:
            poser, posed_as, before = self._disguise
            if poser is actual and shown is not actual:
                return
            self._disguise = None
            # Only an Illusion that breaks in play is known to have been one.
            if poser is actual and before:
                self._seen[posed_as] = before
            elif poser is actual:
                del self._seen[posed_as]
        if shown is not actual:
            known = self._seen.get(key)
            self._disguise = (actual, key, known and replace(known))
