"""The greeting and the sign-off."""

from bot.app.service.settings import PlaySettings
from bot.client.showdown.battle import Battle
from bot.client.showdown.listener import BattleListener


class Manners(BattleListener):
    def __init__(self, settings: PlaySettings) -> None:
        self._settings = settings

    def began(self, battle: Battle, resumed: bool) -> None:
        if self._settings.greeting and not resumed:
            battle.say(self._settings.greeting)

    def closed(self, battle: Battle) -> None:
        if self._settings.sign_off:
            battle.say(self._settings.sign_off)
