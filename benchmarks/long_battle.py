"""The CPU time to update beliefs and draw worlds, early and late in gen9ou battles between walls.

python benchmarks/long_battle.py
"""

from bot.lab.verify.beliefs import check_beliefs
from bot.lab.verify.scenarios import Scenario
from bot.lab.verify.traces import Showdown

_WALLS = (
    "toxapex regenerator @heavydutyboots: recover haze poisonjab banefulbunker",
    "slowbro regenerator @heavydutyboots: slackoff bodypress thunderwave irondefense",
    "alomomola regenerator @rockyhelmet: wish protect aquajet tickle",
    "amoonguss regenerator @leftovers: synthesis clearsmog gigadrain protect",
    "slowking regenerator @heavydutyboots: slackoff chillyreception thunderwave surf",
    "tornadustherian regenerator @heavydutyboots: knockoff uturn taunt protect",
)
_BATTLES, _STEPS = 12, 380
_SPANS = (range(5, 55), range(300, 350))


def main() -> None:
    team = " / ".join(_WALLS)
    with Showdown() as showdown:
        traces = list(Scenario("gen9ou", team, "", team, "", _STEPS).traces(showdown, _BATTLES, views=True))
    timings = [check_beliefs([trace]).seconds for trace in traces]
    for span in _SPANS:
        ranked = sorted(1000 * it for seconds in timings for it in seconds[span.start : span.stop])
        median, tail = ranked[len(ranked) // 2], ranked[int(0.99 * len(ranked))]
        print(f"Decisions {span.start} to {span.stop}, {len(ranked)} of them:", end=" ")
        print(f"{median:.1f} ms at the median, {tail:.1f} ms at the 99th percentile")


if __name__ == "__main__":
    main()
