"""Every configuration key, with its default. template.toml explains them."""

import math
from operator import attrgetter
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import urlsplit

import platformdirs
from pydantic import BaseModel, ConfigDict, Field, field_validator

from bot.app.service.values import (
    ANY_CASE,
    ChatText,
    Count,
    FilePath,
    Formats,
    Positive,
    Retention,
    RoomIds,
    Seconds,
    ServerUrl,
    UserIds,
    UserName,
)
from bot.client.showdown.address import LOCAL_URL, is_loopback
from bot.client.showdown.clock import DEFAULT_THINK_MS
from engine.formats import FORMATS

MOST_GAMES = 100
# What a running bot cannot take up.
NEED_A_RESTART = (
    *("server", "username", "password_file", "login_url", "avatar", "throttle", "give_up_after"),
    *("play.agent", "play.workers", "store.path", "web.enabled", "web.host", "web.port", "log.style"),
)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class PlaySettings(Section):
    agent: str = "forewarn"
    think_ms: Positive = DEFAULT_THINK_MS
    workers: Positive | None = None
    max_games: Annotated[Positive, Field(le=MOST_GAMES)] = 1
    start_timer: bool = True
    greeting: ChatText = ""
    sign_off: ChatText = ""


class LadderSettings(Section):
    enabled: bool = True
    formats: Formats = ("gen9randombattle",)
    games: Count = 0
    pause: Seconds = 0.0
    stop_at_rating: Count = 0
    stop_after_losses: Count = 0


class ChallengeSettings(Section):
    enabled: bool = True
    formats: Formats = tuple(FORMATS)
    games: Count = 0
    allow: UserIds = ()
    block: UserIds = ()
    queue: Count = 5
    per_user_at_once: Count = 0
    per_user_per_hour: Count = 0


class CommunitySettings(Section):
    commands: bool = True
    levels: bool = True
    rooms: RoomIds = ()
    tournaments: bool = False


class SetsSettings(Section):
    refresh: bool | None = None


class TeamSettings(Section):
    """Every other key is the id of a format in which players bring teams."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, FilePath | None] = Field(init=False)

    rotation: Annotated[Literal["cycle", "random", "fixed"], ANY_CASE] = "cycle"

    def path_for(self, format_id: str) -> Path | None:
        """None stands for the built-in teams."""
        return self.__pydantic_extra__.get(format_id)


def _default_store() -> Path:
    return platformdirs.user_data_path("forewarn", False) / "forewarn.db"


class StoreSettings(Section):
    path: FilePath = Field(default_factory=_default_store)
    keep_games: Retention = math.inf
    keep_decisions: Retention = math.inf


class WebSettings(Section):
    enabled: bool = True
    # An empty host would mean every interface.
    host: Annotated[str, Field(min_length=1), ANY_CASE] = "127.0.0.1"
    port: Annotated[Count, Field(le=65535)] = 8377


class LogSettings(Section):
    level: Annotated[Literal["debug", "info", "warning", "error"], ANY_CASE] = "info"
    style: Annotated[Literal["auto", "text", "json"], ANY_CASE] = "auto"


class Settings(Section):
    server: ServerUrl = LOCAL_URL
    username: UserName = "Forewarn"
    password_file: FilePath | None = None
    login_url: str = ""
    registered_bot: bool = False
    avatar: ChatText = ""
    throttle: bool | None = None
    give_up_after: Seconds = 86400.0
    play: PlaySettings = PlaySettings()
    ladder: LadderSettings = LadderSettings()
    challenges: ChallengeSettings = ChallengeSettings()
    community: CommunitySettings = CommunitySettings()
    teams: TeamSettings = TeamSettings()
    sets: SetsSettings = SetsSettings()
    store: StoreSettings = Field(default_factory=StoreSettings)
    web: WebSettings = WebSettings()
    log: LogSettings = LogSettings()

    @field_validator("login_url")
    @classmethod
    def _safe_for_a_password(cls, url: str) -> str:
        url = url.strip()
        parts = urlsplit(url)
        if parts.username is not None:
            raise ValueError("a login address takes no name or password")
        if url and not (
            parts.hostname and parts.scheme in ("https", "http" if is_loopback(url) else "https")
        ):
            raise ValueError(
                "write an https:// address; plain http:// would show the password to the network"
            )
        return url

    @property
    def formats(self) -> tuple[str, ...]:
        """Those in which it looks for games or takes them."""
        sections = (self.ladder, self.challenges)
        return tuple(dict.fromkeys(name for each in sections if each.enabled for name in each.formats))

    @property
    def is_throttled(self) -> bool:
        return not is_loopback(self.server) if self.throttle is None else self.throttle

    @property
    def refreshes_sets(self) -> bool:
        return not is_loopback(self.server) if self.sets.refresh is None else self.sets.refresh

    def changed_to(self, new: "Settings") -> tuple["Settings", list[str]]:
        """`new`, but with our values for what needs a restart; and the keys that were kept so."""
        kept = [key for key in NEED_A_RESTART if attrgetter(key)(new) != attrgetter(key)(self)]
        for key in kept:
            section, _, name = key.rpartition(".")
            update = {name: attrgetter(key)(self)}
            if section:
                update = {section: getattr(new, section).model_copy(update=update)}
            new = new.model_copy(update=update)
        return new, kept
