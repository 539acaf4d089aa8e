"""Formats and teams that differ from six against six, on Showdown's simulator."""

import json
import logging
import random
from dataclasses import replace
from pathlib import Path

import pytest

from bot.client.local.bridge import Bridge
from bot.play.belief.observer import Observer
from bot.play.belief.spectator import spectate
from bot.play.tracker.request import legal_choices, parse_request
from engine.build import build_battle
from engine.chance import Chance
from engine.choices import choices_in
from engine.formats import get_format
from engine.sets import PokemonSet, set_from_showdown
from sets_db.priors import builtin_prior

SIX = ("Mew", "Snorlax", "Garchomp", "Blissey", "Corviknight", "Gengar")


def member(species, moves="splash", **fields):
    return {"species": species, "moves": moves.split(), **fields}


class Game:
    """A battle that both players observe."""

    def __init__(self, bridge, format_id, teams, prior):
        self.format, self.log, self._bridge = get_format(format_id), [], bridge
        self._observers = [Observer(self.format, "test", prior=prior) for _ in teams]
        self._take(bridge.call({"format": format_id, "teams": teams}))

    def _take(self, views):
        self.log += views[0]["lines"]
        self.seen = []
        for observer, view in zip(self._observers, views, strict=True):
            for line in view["lines"]:
                observer.feed(line)
            request = parse_request(view["request"])
            self.seen.append(observer.observe(request) if request and not request.wait else None)

    def play(self, *turns):
        """Each turn is both commands, joined by a slash."""
        for turn in turns:
            self._take(self._bridge.call({"commands": [it.strip() for it in turn.split("/")]}))
        return self

    def worlds(self, count=1, side=0):
        return self.seen[side].sample_worlds(count, random.Random(0))

    def play_out(self, rng, most_steps=150):
        """Random choices, each of which the simulator must accept and each world must offer."""
        for _ in range(most_steps):
            if not any(self.seen):
                return
            commands = []
            for seen in self.seen:
                choices = legal_choices(seen.request, self.format) if seen else []
                for world in seen.sample_worlds(2, rng) if seen else ():
                    assert all(len(it.set.moves) <= 4 for side in world.sides for it in side.team)
                    assert set(choices_in(build_battle(world, Chance(0)).legal(0))) & {
                        it.code for it in choices
                    }
                attacks = [it for it in choices if it.command.startswith("move") and rng.random() < 0.8]
                commands.append(rng.choice(attacks or choices).command if choices else "")
            self.play("/".join(commands))


@pytest.fixture(scope="module")
def bridge():
    with Bridge(Path(__file__).with_name("simulator.js")) as started:
        yield started


@pytest.fixture
def game(bridge, caplog):
    yield lambda format_id, *teams, prior=None: Game(bridge, format_id, teams, prior)
    records = caplog.get_records("call")
    assert [
        it.message for it in records if it.name == "forewarn.belief" and it.levelno >= logging.WARNING
    ] == []


def species_of(side):
    return [it.set.species for it in side.team]


def test_after_picks_a_world_holds_ours_and_draws_the_foes_from_its_preview(game):
    team = [member(it, level=50) for it in SIX]
    battle = game("gen9bssregi", team, team)
    [world] = battle.worlds()
    assert (world.turn, [len(side.team) for side in world.sides]) == (0, [6, 6])
    [ours] = [it for it in legal_choices(battle.seen[0].request, battle.format) if it.picks == (4, 0, 2)]
    worlds = battle.play(f"{ours.command} / team 246").worlds(60)
    assert {tuple(species_of(it.sides[0])) for it in worlds} == {("corviknight", "mew", "garchomp")}
    assert {(species_of(it.sides[1])[0], len(it.sides[1].team)) for it in worlds} == {("snorlax", 3)}
    assert len({name for it in worlds for name in species_of(it.sides[1])}) == 6
    assert {member.set.level for it in worlds for member in it.sides[1].team} == {50}
    worlds = battle.play("move 1 / switch 2", "move 1 / switch 3").worlds(5)
    assert {tuple(species_of(it.sides[1])) for it in worlds} == {("gengar", "snorlax", "blissey")}
    assert [it.species for it in battle.seen[0].beliefs.pokemon] == ["Snorlax", "Blissey", "Gengar"]


@pytest.mark.parametrize("format_id", ["gen91v1", "gen11v1"])
def test_one_against_one_is_played_and_read_back(format_id, game):
    team = [member(it, "bodyslam") for it in ("Mew", "Snorlax", "Gengar")]
    battle = game(format_id, team, team).play("team 2 / team 1")
    assert [species_of(side) for side in battle.worlds()[0].sides] == [["snorlax"], ["mew"]]
    battle.play_out(random.Random(0))
    seen = [[it.species for it in view.request.team] for view in spectate(battle.format, battle.log, 0)]
    assert seen[:2] == [["Mew", "Snorlax", "Gengar"], ["Snorlax"]]


def test_a_replay_takes_the_players_real_team_with_its_picks_first(game):
    team = [member(it, "splash tackle", level=50) for it in SIX]
    battle = game("gen9bssregi", team, team).play("team 536 / team 123")
    given = [set_from_showdown(team[place]) for place in (4, 2, 5, 0, 1, 3)]
    *_, last = spectate(battle.format, battle.log, 0, team=given)
    assert [it.set for it in last.sample_worlds(1, random.Random(0))[0].sides[0].team] == given[:3]


def test_item_clause_keeps_two_foes_from_holding_one_item(game, prior_of):
    names = ("mew", "snorlax", "gengar")
    items = ("leftovers", "shedshell", "ringtarget", "floatstone", "bigroot")
    sets = [PokemonSet(name, ("splash",), 50, item=item) for name in names for item in items]
    team = [
        member(name, "seismictoss", level=50, item=item) for name, item in zip(names, items, strict=False)
    ]
    battle = game("gen9bssregi", team, team, prior=prior_of("gen9bssregi", sets))
    battle.play("team 123 / team 123", "move 1 / move 1")
    assert [it.items.get("Leftovers", 0) > 0.01 for it in battle.seen[0].beliefs.pokemon] == [
        True,
        False,
        False,
    ]
    assert all(len({it.set.item for it in world.sides[1].team}) == 3 for world in battle.worlds(30))


@pytest.mark.parametrize("format_id", ["gen9ou", "gen1ou"])
def test_a_foe_with_two_pokemon_is_believed_to_have_two(format_id, game):
    battle = game(format_id, [member("Mew")], [member("Snorlax"), member("Gengar")])
    assert len(battle.worlds()[0].sides[1].team) == 2
    assert len(battle.seen[0].beliefs.pokemon) + battle.seen[0].beliefs.unseen == 2


@pytest.mark.parametrize("format_id", ["gen9anythinggoes", "gen1customgame"])
def test_two_of_one_name_are_told_apart_by_both_players(format_id, game):
    twins = [member("Mew", "growl"), member("Mew", "harden"), member("Snorlax")]
    battle = game(format_id, [member("Chansey", "seismictoss splash")], twins)
    if battle.format.team_preview:
        battle.play("team 1 / team 1")
    battle.play("move 1 / move 1", "move 2 / switch 2", "move 2 / move 1", "move 2 / switch 3")
    battle.play("move 2 / switch 2")
    mews = [it for it in battle.seen[0].beliefs.pokemon if it.species == "Mew"]
    assert [(it.revealed_moves, it.hp < 1, it.active) for it in mews] == [
        (["Growl"], True, True),
        (["Harden"], False, False),
    ]
    own = battle.worlds(side=1)[0].sides[0].team
    assert [it.set.moves for it in own] == [it.moves for it in battle.seen[1].request.team]


def test_nicknames_tell_unhurt_twins_apart(game):
    twins = [
        member("Mew", "growl", name="Mew"),
        member("Mew", "harden", name="Other"),
        member("Snorlax", name="Mew"),
    ]
    battle = game("gen9customgame", [member("Chansey")], twins).play("team 1 / team 2", "move 1 / move 1")
    battle.play("move 1 / switch 3", "move 1 / move 1", "move 1 / switch 2", "move 1 / move 1")
    seen = sorted((it.species, it.revealed_moves) for it in battle.seen[0].beliefs.pokemon)
    assert seen == [("Mew", ["Growl"]), ("Mew", ["Harden"]), ("Snorlax", ["Splash"])]


def test_our_unhurt_twins_are_told_apart_by_the_request(game):
    twins = [member("Snorlax"), member("Mew", "growl"), member("Mew", "harden")]
    battle = game("gen9anythinggoes", twins, [member("Chansey")]).play("team 1 / team 1", "switch 3 / move 1")
    ours = battle.worlds()[0].sides[0]
    assert ([it.set.moves for it in ours.team], ours.active.illusion) == (
        [("harden",), ("growl",), ("splash",)],
        None,
    )


def test_without_illusion_level_mod_the_level_gives_a_disguise_away(game):
    foes = [member("Zoroark", ability="Illusion", level=90), member("Snorlax")]
    worlds = game("gen9ou", [member("Mew")], foes).play("team 1 / team 1").worlds(20)
    assert {tuple((it.set.species, it.set.level) for it in world.sides[1].team) for world in worlds} == {
        (("zoroark", 90), ("snorlax", 100))
    }


def test_exact_hp_tells_the_foes_training(game, prior_of):
    frail = PokemonSet("mew", ("splash",))
    sturdy = replace(frail, evs=(252, 0, 0, 0, 0, 0))
    teams = [member("Snorlax")], [member("Mew", evs={"hp": 252})]
    battle = game("gen9customgame", *teams, prior=prior_of("gen9customgame", [frail, sturdy]))
    assert {it.sides[1].team[0].set.evs for it in battle.play("team 1 / team 1").worlds(10)} == {sturdy.evs}


def test_a_custom_game_may_have_megas_z_moves_and_any_ability(game):
    foes = [
        member("Charizard", "ember", item="Charizardite X", ability="Intimidate"),
        member("Mew", "swordsdance", item="Normalium Z"),
        member("Gengar", "lick", item="Ghostium Z"),
    ]
    for place, move, item in ((2, ["Swords Dance"], None), (3, [], "Ghostium Z")):
        battle = game("gen9customgame", [member("Shuckle")], foes)
        battle.play("team 1 / team 1", "move 1 / move 1 mega")
        assert battle.worlds()[0].sides[1].team[0].species == "charizardmegax"
        battle.play(f"move 1 / switch {place}", "move 1 / move 1 zmove")
        charizard, user = (battle.seen[0].beliefs.pokemon[it] for it in (0, place - 1))
        assert (charizard.items, charizard.abilities) == ({"Charizardite X": 1.0}, {"Intimidate": 1.0})
        assert user.revealed_moves == move
        assert item is None or user.items == {item: 1.0}


@pytest.mark.parametrize("format_id", ["gen9customgame", "gen1customgame"])
def test_an_oversized_custom_game_is_played_to_its_end(format_id, game):
    moves = "tackle surf thunderbolt psychic transform icebeam earthquake"
    names = ("Mew", "Mew", "Ditto", "Gengar", "Missingno.", "Garchomp", "Charizard-Mega-X", "Abra", "Onix")
    levels = (100, 9999, 1, 250, 100, 100, 100, 5, 100)
    team = [member(name, moves, level=level) for name, level in zip(names, levels, strict=True)]
    battle = game(format_id, team, team[::-1])
    battle.play_out(random.Random(1))
    assert battle.seen[0] is battle.seen[1] is None
    assert max(sum(line.startswith(f"|faint|{side}") for line in battle.log) for side in ("p1", "p2")) == 9
    for view in spectate(battle.format, battle.log, 0):
        assert build_battle(view.sample_worlds(1, random.Random(0))[0], Chance(0)).legal(0)


def test_a_move_past_the_fourth_is_used_when_the_others_cannot_be(game):
    ours = [member("Mew", "splash growl harden leer tackle", item="Assault Vest")]
    battle = game("gen9customgame", ours, [member("Snorlax")]).play("team 1 / team 1")
    assert legal_choices(battle.seen[0].request, battle.format)[0].command == "move 5"


def beliefs_at_level(format_id, species, level):
    observer = Observer(get_format(format_id), "test")
    stats = dict.fromkeys(("atk", "def", "spa", "spd", "spe"), 100)
    ours = {"ident": "p1: Mew", "details": "Mew", "condition": "99/99", "stats": stats, "moves": ["splash"]}
    observer.feed("|switch|p1a: Mew|Mew|99/99")
    observer.feed(f"|switch|p2a: It|{species}, L{level}|100/100")
    seen = observer.observe(parse_request(json.dumps({"side": {"id": "p1", "pokemon": [ours]}})))
    return seen.foes.posterior(seen.state.sides[1].team[0]).candidates


@pytest.mark.parametrize("format_id", ["gen9randombattle", "gen8randombattle"])
def test_a_level_that_has_drifted_keeps_every_set(format_id, shared_data):
    prior, drifted = builtin_prior(format_id), 0
    for species, rows in json.loads((shared_data / "randbats" / f"{format_id}.json").read_text()).items():
        level, known = int(next(iter(rows)).partition(",")[0]), prior.sets_for(species)
        if prior.knows(species) and all(it.set.level != level for it in known):
            drifted += 1
            before = beliefs_at_level(format_id, species, known[0].set.level)
            after = beliefs_at_level(format_id, species, level)
            assert {it.set for it in after} == {replace(it.set, level=level) for it in before}
    assert drifted >= 5


def test_a_new_level_keeps_the_weights_of_a_species_with_many_sets():
    prior = builtin_prior("gen9randombattle")
    species = max(prior.table.species, key=lambda it: len(prior.sets_for(it)))
    before = beliefs_at_level("gen9randombattle", species, prior.sets_for(species)[0].set.level)
    after = beliefs_at_level("gen9randombattle", species, 42)
    assert len(after) > 24
    assert {it.set: it.weight for it in after} == pytest.approx(
        {replace(it.set, level=42): it.weight for it in before}
    )
