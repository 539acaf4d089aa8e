"""The greeting, which tells every opponent that this is a bot, and the sign-off."""

from bot.app.service.settings import PlaySettings
from bot.client.showdown.battle import Battle
from bot.client.showdown.listener import BattleListener
from bot.client.showdown.protocol import INTRODUCTION


class Manners(BattleListener):
    def __init__(self, settings: PlaySettings) -> None:
        self.settings = settings

    def began(self, battle: Battle, resumed: bool) -> None:
        if not resumed:
            _say(battle, self.settings.greeting or INTRODUCTION)

    def closed(self, battle: Battle) -> None:
        _say(battle, self.settings.sign_off)


def _say(battle: Battle, text: str) -> None:
    if text:
        battle.say(text.replace("{user}", battle.transcript.opponent))
