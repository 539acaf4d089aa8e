import io
import json
import random
from dataclasses import replace

import numpy as np
import pytest

from bot.errors import ForewarnError
from bot.play.agents.registry import parse_spec
from bot.play.network.network import SHIPPED, choose_network, network_from


def rewritten(network, change):
    with np.load(io.BytesIO(network.to_bytes())) as file:
        arrays = dict(file)
    about = json.loads(arrays.pop("about").tobytes())
    change(about, arrays)
    data = io.BytesIO()
    np.savez(data, about=np.frombuffer(json.dumps(about).encode(), np.uint8), **arrays)
    return data.getvalue()


@pytest.fixture
def network():
    return choose_network("on", 9)


@pytest.mark.parametrize("gen", [1, 8, 9])
def test_each_generation_ships_a_small_network_of_its_own(gen):
    assert choose_network("on", gen).training["format"] == f"gen{gen}randombattle"
    assert (SHIPPED / f"gen{gen}.npz").stat().st_size < 1_000_000


def test_a_file_holds_the_whole_network(network):
    again = network_from(network.to_bytes(), "copy")
    assert (again.gen, again.traits, again.training) == (network.gen, network.traits, network.training)
    np.testing.assert_equal(again.parameters, network.parameters)


def test_a_file_from_before_an_input_was_added_still_opens(network):
    def forget_the_first(about, arrays):
        about["members"], arrays["member"] = about["members"][1:], arrays["member"][1:]

    member = network_from(rewritten(network, forget_the_first), "old").parameters["member"]
    assert not member[0].any()
    np.testing.assert_equal(member[1:], network.parameters["member"][1:])


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda about, arrays: about.update(forewarn_network=2), "later Forewarn"),
        (lambda about, arrays: arrays.pop("head"), "not a network"),
        (lambda about, arrays: arrays.update(head=arrays["head"][1:]), "not a network"),
        (lambda about, arrays: arrays.update(value=arrays["value"] * np.nan), "not a network"),
        (lambda about, arrays: arrays.update(value=np.array([print], object)), "not a network"),
    ],
)
def test_a_wrong_file_is_refused(network, change, said):
    with pytest.raises(ForewarnError, match=said):
        network_from(rewritten(network, change), "wrong")


def test_a_damaged_file_is_refused(network):
    data, rng = network.to_bytes(), random.Random(1)
    lone_array = io.BytesIO()
    np.save(lone_array, np.zeros(3))
    cuts = [data[: rng.randrange(len(data))] for _ in range(20)]
    for damaged in [b"", b"text", lone_array.getvalue(), data[:5000] + bytes(50) + data[5050:], *cuts]:
        with pytest.raises(ForewarnError, match="not a network"):
            network_from(damaged, "damaged")


def test_a_file_stands_in_for_its_own_generation_only(network, tmp_path):
    path = tmp_path / "mine.npz"
    path.write_bytes(replace(network, training={"by": "me"}).to_bytes())
    assert choose_network(str(path), 9).training == {"by": "me"}
    assert choose_network(str(path), 1) is choose_network("on", 1)
    assert choose_network("on", 3) is choose_network("on", 8)
    assert choose_network("OFF", 9) is None


def test_a_missing_file_is_named_before_any_game(tmp_path):
    with pytest.raises(ForewarnError, match=r"cannot read the network .*none\.npz"):
        parse_spec(f"forewarn:network={tmp_path / 'none.npz'}")
