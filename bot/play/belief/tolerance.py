"""How far evidence is believed."""

from dataclasses import dataclass

from engine.formats import Format


@dataclass(frozen=True)
class Tolerance:
    """A floor is the likelihood that is left to a set which the evidence contradicts."""

    announcement_floor: float
    # Of what follows from an item's or an ability's silence.
    inference_floor: float
    # Of damage and move order, which also rest on stats.
    stat_floor: float
    # Damage or speed that misses by less than this share may come from a spread that the prior lacks.
    stat_margin: float
    own_sets_known: bool = True
    # What is left to a set that misses by more, but that some legal spread would make fit.
    far_miss: float = 0.0
    # How many times as likely a set that the prior lacks is as a mistake in reading the evidence.
    variant_odds: float = 2.0


def tolerance_for(format: Format, own_sets_known: bool) -> Tolerance:
    """The sets that a server deals are all but fully counted; people's are not."""
    counted = format.random_teams
    announced = 3e-4 if counted else 2e-2
    if not own_sets_known:
        return Tolerance(announced, 2e-2, 0.03, 0.15, own_sets_known=False)
    if counted:
        return Tolerance(announced, 1e-3, 3e-4, 0.0)
    return Tolerance(announced, 2e-3, 3e-4, 0.08, far_miss=3e-3, variant_odds=20.0)
