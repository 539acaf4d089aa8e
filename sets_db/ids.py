"""Sets of Showdown ids for tables in the source, which read better as words than as quoted lists."""


def ids(words: str) -> frozenset[str]:
    return frozenset(words.split())
