"""Lint: outside engine/mechanics.py, no code decides anything by a generation's number."""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_FOLDERS = ("benchmarks", "bot", "engine", "forewarn", "sets_db")
_GENERATION = re.compile(r"(\w*_)?gen(eration)?")
_IN_JAVASCRIPT = re.compile(r"\bgen\s*([<>]=?|[=!]==?)\s*\d|\d\s*([<>]=?|[=!]==?)\s*[\w.]*\bgen\b")


def _is_generation(node: ast.expr) -> bool:
    name = node.attr if isinstance(node, ast.Attribute) else node.id if isinstance(node, ast.Name) else ""
    return bool(_GENERATION.fullmatch(name))


def _decides_by_generation(node: ast.AST) -> bool:
    """Asking whether two things are of the same generation is allowed, since that names none."""
    if isinstance(node, ast.Match):
        return _is_generation(node.subject)
    if not isinstance(node, ast.Compare):
        return False
    operands = [node.left, *node.comparators]
    is_sameness = all(isinstance(it, ast.Eq | ast.NotEq) for it in node.ops) and all(
        map(_is_generation, operands)
    )
    return any(map(_is_generation, operands)) and not is_sameness


def offending_lines(path: Path) -> Iterator[int]:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".js":
        yield from (number for number, line in enumerate(text.splitlines(), 1) if _IN_JAVASCRIPT.search(line))
    else:
        yield from (
            node.lineno
            for node in ast.walk(ast.parse(text))
            if isinstance(node, ast.stmt | ast.expr) and _decides_by_generation(node)
        )


def main() -> int:
    files = [it for folder in _FOLDERS for kind in ("py", "js") for it in (ROOT / folder).rglob(f"*.{kind}")]
    found = [f"{it.relative_to(ROOT)}:{line}" for it in sorted(files) for line in offending_lines(it)]
    for place in found:
        print(f"{place}: compares a generation's number; ask engine/mechanics.py for a named fact")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
