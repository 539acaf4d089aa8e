"""Who logs in where. The password is read here and is no part of the settings."""

import codecs
import os
from pathlib import Path

from bot.app.service.settings import Settings
from bot.client.showdown.address import BOT_POLICY, is_loopback, is_public, own_login_url
from bot.client.showdown.login import Account
from bot.errors import ForewarnError
from sets_db.errors import SetsError
from sets_db.text import MEGABYTE, read_limited

PASSWORD_VARIABLE = "FOREWARN_PASSWORD"
# The UTF-32 marks begin like the UTF-16 ones, so they come first.
_ENCODINGS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}


def make_account(settings: Settings) -> Account:
    if not is_loopback(settings.server) and "username" not in settings.model_fields_set:
        raise ForewarnError("name the account to play as: --username, or username in the configuration")
    if is_public(settings.server) and settings.ladder.enabled and not settings.registered_bot:
        raise ForewarnError(
            f"{BOT_POLICY}; once this account is, set registered_bot = true or --registered-bot"
        )
    file = settings.password_file
    password = read_password(file) if file else os.environ.get(PASSWORD_VARIABLE, "").strip()
    if own_login_url(settings.server) and not password:
        raise ForewarnError(f"{settings.server} needs the account's password: set {PASSWORD_VARIABLE}")
    login_url = settings.login_url or own_login_url(settings.server)
    return Account(settings.server, settings.username, password, login_url, settings.avatar)


def read_password(path: Path) -> str:
    """Nothing is guessed, since each wrong password brings the account closer to being blocked."""
    where = f"the password file {path}"
    try:
        data = read_limited(path, MEGABYTE)
        encoding = next((name for marks, name in _ENCODINGS.items() if data.startswith(marks)), "utf-8-sig")
        password = data.decode(encoding).rstrip("\x1a\0").strip().strip("\ufeff")
    except SetsError as error:
        raise ForewarnError(f"{where}: {error}") from None
    except UnicodeDecodeError:
        password = "\0"
    if "\0" in password:
        raise ForewarnError(f"{where}: its encoding is unclear; save it as UTF-8")
    if len(password.splitlines()) != 1:
        raise ForewarnError(f"{where}: it should hold the password alone, on one line")
    return password
