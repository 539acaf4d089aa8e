import pytest

from bot.lab.teams.box_score import box_score

START = """
|switch|p1a: Gliscor|Gliscor, M|100/100
|switch|p2a: Slowking|Slowking-Galar, F|100/100
"""


def damage(log):
    sides = box_score((START + log).splitlines())
    return {name: pytest.approx(work.damage) for side in sides for name, work in side.items() if work.damage}


def test_a_hit_counts_what_it_took_after_healing_and_its_knockout():
    log = """
|move|p1a: Gliscor|Earthquake|p2a: Slowking
|-damage|p2a: Slowking|30/100
|-heal|p2a: Slowking|40/100|[from] item: Leftovers
|-heal|p2: Blissey|50/100|[from] move: Revival Blessing
|move|p1a: Gliscor|Earthquake|p2a: Slowking
|-damage|p2a: Slowking|0 fnt
|faint|p2a: Slowking
"""
    ours, theirs = box_score((START + log).splitlines())
    assert vars(ours["Gliscor"]) == {"damage": pytest.approx(1.1), "knockouts": 1, "faints": 0}
    assert vars(theirs["Slowking-Galar"]) == {"damage": 0, "knockouts": 0, "faints": 1}


def test_hazards_poison_and_future_sight_count_for_whoever_left_them():
    log = """
|move|p1a: Gliscor|Spikes|p2a: Slowking
|-sidestart|p2: B|Spikes
|move|p2a: Slowking|Future Sight|p1a: Gliscor
|-start|p2a: Slowking|move: Future Sight
|move|p1a: Gliscor|Toxic|p2a: Slowking
|-status|p2a: Slowking|tox
|switch|p1a: Blissey|Blissey, F|100/100
|-damage|p2a: Slowking|94/100 tox|[from] psn
|switch|p2a: Kyurem|Kyurem|100/100
|-damage|p2a: Kyurem|88/100|[from] Spikes
|move|p2a: Kyurem|Protect|p2a: Kyurem
|-end|p1a: Blissey|move: Future Sight
|-damage|p1a: Blissey|75/100
"""
    assert damage(log) == {"Gliscor": 0.18, "Slowking-Galar": 0.25}


def test_harm_that_a_pokemon_does_itself_is_nobodys_work_but_a_helmet_is_its_holders():
    log = """
|move|p2a: Slowking|Slack Off|p2a: Slowking
|-status|p1a: Gliscor|tox|[from] item: Toxic Orb
|-damage|p1a: Gliscor|94/100 tox|[from] psn
|move|p1a: Gliscor|Substitute|p1a: Gliscor
|-damage|p1a: Gliscor|69/100 tox
|-damage|p1a: Gliscor|59/100 tox|[from] item: Life Orb
|-damage|p1a: Gliscor|49/100 tox|[from] Recoil|[of] p2a: Slowking
|-damage|p1a: Gliscor|33/100 tox|[from] item: Rocky Helmet|[of] p2a: Slowking
"""
    assert damage(log) == {"Slowking-Galar": 0.16}


def test_an_unmasked_zoroark_takes_back_the_work_of_its_stay():
    log = """
|move|p1a: Gliscor|Night Daze|p2a: Slowking
|-damage|p2a: Slowking|197/394
|replace|p1a: Zoroark|Zoroark, M
"""
    assert damage(log) == {"Zoroark": 0.5}
