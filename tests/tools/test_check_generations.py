import pytest

from tools.check_generations import offending_lines


@pytest.mark.parametrize(
    ("name", "code", "offends"),
    [
        ("a.py", "dex.gen == 1", True),
        ("a.py", "2 < gen", True),
        ("a.py", "format.gen in (8, 9)", True),
        ("a.py", "state.dex.gen >= FIRST_WITH_TERA", True),
        ("a.py", "match gen:\n    case 1: pass", True),
        ("a.py", "network.gen == gen", False),
        ("a.py", "gender == 1", False),
        ("a.js", "if (battle.gen === 1) {}", True),
        ("a.js", "2 < dex.gen", True),
        ("a.js", "entry.gen <= dex.gen", False),
    ],
)
def test_comparing_a_generation_with_a_number_is_found(tmp_path, name, code, offends):
    (tmp_path / name).write_text(code, encoding="utf-8")
    assert list(offending_lines(tmp_path / name)) == [1] * offends
