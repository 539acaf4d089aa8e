"""The bot's results against people, by the experience that they reported."""

from bot.app.store.store import Store
from bot.app.web.play.setup import EXPERIENCES
from bot.app.web.site import Json
from bot.lab.arena.stats import ci95

_QUERY = """
    SELECT agent, format, json_extract(notes, '$.experience') AS experience, count(*) AS games,
        sum(result = 'win') AS wins, sum(result = 'loss') AS losses, sum(result = 'tie') AS ties,
        sum(ending = 'forfeit') AS forfeits,
        CAST(avg(json_extract(notes, '$.think_ms')) AS INTEGER) AS think_ms
    FROM games WHERE source = 'play' AND result IN ('win', 'loss', 'tie')
    GROUP BY agent, format, experience
"""


def results_against_people(store: Store) -> list[Json]:
    rows = [dict(row) for row in store.database.execute(_QUERY)]
    for row in rows:
        points = row["wins"] + row["ties"] / 2
        row.update(score=points / row["games"], ci95=ci95(points, row["games"]))
    order = {name: place for place, name in enumerate(EXPERIENCES)}
    return sorted(
        rows, key=lambda row: (row["agent"], row["format"], order.get(row["experience"], len(order)))
    )
