"""The small integers that the state is packed into."""

from hypothesis import given, settings
from hypothesis import strategies as st

from engine.chance import Chance
from engine.pokemon import VOLATILE_KEYS, volatile_key
from engine.rules.conditions import volatiles
from engine.rules.field import counted_down
from engine.rules.names import Rare, Vol
from engine.terms import BOOST_NAMES, TYPE_NAMES, drops_in, pack_boosts, pack_types, stage_of, type_names

quickly = settings(derandomize=True, deadline=None, max_examples=60)
boost_tables = st.dictionaries(st.sampled_from(BOOST_NAMES), st.integers(-12, 12))


@quickly
@given(boost_tables, boost_tables)
def test_stages_add_stat_by_stat(first, second):
    total = pack_boosts(first) + pack_boosts(second)
    expected = [first.get(name, 0) + second.get(name, 0) for name in BOOST_NAMES]
    assert [stage_of(total, stat) for stat in range(7)] == expected
    assert [stage_of(drops_in(total), stat) for stat in range(7)] == [min(stage, 0) for stage in expected]


@quickly
@given(st.lists(st.sampled_from(TYPE_NAMES[1:]), max_size=3).map(tuple))
def test_types_come_back_in_order(names):
    assert type_names(pack_types(names)) == names


@quickly
@given(st.lists(st.integers(0, 15), max_size=15))
def test_each_timer_counts_down_alone_and_stops_at_zero(timers):
    def packed(values):
        return sum(value << 4 * place for place, value in enumerate(values))

    assert counted_down(packed(timers)) == packed(max(timer - 1, 0) for timer in timers)


def test_every_volatile_has_a_rule_and_a_key_of_its_own():
    bits = [getattr(word, name) for word in (Vol, Rare) for name in dir(word) if name.isupper()]
    assert sorted(bits) == sorted(volatiles())
    assert len({volatile_key(bit) for bit in bits}) == len(bits) > 0


def test_both_words_of_volatiles_have_a_key_for_every_bit():
    keys = {volatile_key(sign << place) for sign in (1, -1) for place in range(62)}
    assert len(keys) == 124
    assert keys <= set(range(VOLATILE_KEYS))


def test_chance_is_even_and_follows_its_seed():
    chance, twin = Chance(7), Chance(7)
    draws = [chance.below(6) for _ in range(6000)]
    assert draws == [twin.below(6) for _ in range(6000)]
    assert all(900 < draws.count(face) < 1100 for face in range(6))
