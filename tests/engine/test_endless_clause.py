import pytest

from bot.lab.verify.scenarios import Scenario

# Each can heal the other, which is what makes a Pokémon stale.
HEALER = "chansey: healpulse seismictoss splash harden"
CYCLER = "chansey @leppaberry: healpulse seismictoss splash recycle"
OPENING = "switch 1, seismictoss, healpulse" + ", splash" * 55


@pytest.mark.parametrize(
    ("first", "script", "proof"),
    [(HEALER, ", harden" * 45, "|upkeep\n|tie"), (CYCLER, ", recycle" * 16 + ", healpulse" * 29, "|win|")],
)
def test_an_endless_battle_ends_after_turn_100(plays_as_showdown, first, script, proof):
    plays_as_showdown(Scenario("gen9ou", first, OPENING + script, HEALER, OPENING + ", harden" * 45), proof)
