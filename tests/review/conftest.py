import pytest

LOG = """\
|player|p1|Ánn|1|
|player|p2|Bob|2|
|teamsize|p1|2
|teamsize|p2|2
|gametype|singles
|gen|1
|tier|[Gen 1] OU
|start
|switch|p1a: Zapdos|Zapdos|100/100
|switch|p2a: <b>Bull</b>|Tauros|100/100
|turn|1
|move|p2a: <b>Bull</b>|Body Slam|p1a: Zapdos
|-damage|p1a: Zapdos|71/100
|move|p1a: Zapdos|Thunderbolt|p2a: <b>Bull</b>
|-crit|p2a: <b>Bull</b>
|-damage|p2a: <b>Bull</b>|10/100
|upkeep
|turn|2
|move|p2a: <b>Bull</b>|Leer|p1a: Zapdos
|-unboost|p1a: Zapdos|def|1
|move|p1a: Zapdos|Thunderbolt|p2a: <b>Bull</b>
|-damage|p2a: <b>Bull</b>|0 fnt
|faint|p2a: <b>Bull</b>
|switch|p2a: Magikarp|Magikarp|100/100
|turn|3
|move|p1a: Zapdos|Thunderbolt|p2a: Magikarp
|-supereffective|p2a: Magikarp
|-damage|p2a: Magikarp|0 fnt
|faint|p2a: Magikarp
|win|Ánn
"""


@pytest.fixture
def log():
    """A short made-up game."""
    return LOG


@pytest.fixture
def log_file(tmp_path):
    (tmp_path / "game.log").write_text(LOG, encoding="utf-8")
    return tmp_path / "game.log"
