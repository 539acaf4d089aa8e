"""The ladder's stopping rules and the live feed, which need no server."""

from bot.app.service import live
from bot.app.service.ladder import LadderRules
from bot.app.service.live import Began, Closed, Decided, Heard, LiveFeed, Reset
from bot.app.service.settings import LadderSettings
from bot.app.service.tally import Tally
from tests.store.helpers import decision, game

NOT_SEARCHING = frozenset()


def rules_for(**settings):
    tally = Tally()
    return LadderRules(LadderSettings(**settings), tally), tally


def test_a_losing_streak_counts_only_ladder_losses_in_a_row():
    rules, tally = rules_for(stop_after_losses=2)
    for result, source in (("loss", "ladder"), ("win", "ladder"), ("loss", "ladder"), ("loss", "challenge")):
        tally.closed(game(result=result, source=source))
        assert not rules.stop_reason()
    for result in ("loss", "win"):
        tally.closed(game(result=result))
        assert "2 games in a row" in rules.stop_reason()


def test_open_searches_count_towards_the_number_of_games():
    rules, tally = rules_for(games=2, formats=["gen9ou", "gen8ou"])
    tally.began(game())
    assert rules.next_format(NOT_SEARCHING) == "gen9ou"
    assert rules.next_format({"gen9ou"}) is None


def test_formats_take_turns_until_each_reaches_the_rating():
    rules, tally = rules_for(stop_at_rating=1500, formats=["gen9ou", "gen8ou"])
    rules.searched("gen9ou")
    assert rules.next_format(NOT_SEARCHING) == "gen8ou"
    tally.rated("gen8ou", 1500)
    assert rules.next_format(NOT_SEARCHING) == "gen9ou"
    tally.rated("gen9ou", 1510)
    assert rules.unwanted_search({"gen9ou"}) == "gen9ou"
    assert "1500" in rules.stop_reason()


def test_the_pause_follows_a_ladder_game():
    rules, tally = rules_for(pause="1h")
    tally.closed(game(source="challenge"))
    assert rules.next_format(NOT_SEARCHING)
    tally.closed(game())
    assert rules.next_format(NOT_SEARCHING) is None


async def test_a_late_watcher_is_told_the_running_games_from_their_start():
    feed, over, going = LiveFeed(), game(1), game(2)
    decided, log = Decided(going.battle, decision()), Heard(going.battle, ("|turn|1",), 150)
    for event in (Began(over), Began(going), log, decided, Closed(over), Began(going), log):
        feed.publish(event)
    with feed.watch() as watcher:
        assert await watcher.take() == [Reset(), Began(going), decided, log]
        feed.publish(Closed(going))
        assert await watcher.take() == [Closed(going)]


async def test_a_stuck_watcher_holds_no_backlog():
    feed = LiveFeed()
    with feed.watch() as watcher:
        await watcher.take()
        for number in range(live.MOST_WAITING):
            feed.publish(Began(game(number)))
            feed.publish(Closed(game(number)))
        feed.publish(Began(game()))
        assert await watcher.take() == [Reset(), Began(game())]
