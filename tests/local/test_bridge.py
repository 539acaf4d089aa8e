import json
import pickle
from pathlib import Path

import pytest

import bot.client.local
from bot.client.local.bridge import Bridge, BridgeError
from bot.client.local.install import SHOWDOWN_VERSION

SERVE = json.dumps(str(Path(bot.client.local.__file__).with_name("serve.js")))


def script(tmp_path, handler):
    path = tmp_path / "script.js"
    path.write_text(f"require({SERVE})({handler});")
    return path


def test_a_script_reaches_the_pinned_showdown_and_any_text_survives(tmp_path):
    handler = "text => [require(process.argv[2] + '/package.json').version, text]"
    text = "Flabébé\n" * 50_000
    with Bridge(script(tmp_path, handler)) as bridge:
        assert bridge.call(text) == [SHOWDOWN_VERSION, text]


def test_a_throw_is_one_line_and_the_bridge_carries_on(tmp_path):
    with Bridge(script(tmp_path, "n => { if (!n) throw new RangeError('zero'); return 1 / n; }")) as bridge:
        with pytest.raises(BridgeError) as caught:
            bridge.call(0)
        assert bridge.call(4) == 0.25
    assert str(caught.value) == "script.js failed: RangeError: zero"
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_script_that_dies_gives_its_last_words(tmp_path):
    with Bridge(script(tmp_path, "() => { console.error('out of luck'); process.exit(3); }")) as bridge:
        for _ in range(2):
            with pytest.raises(BridgeError, match="out of luck"):
                bridge.call(None)
