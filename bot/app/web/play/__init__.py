"""A person against the bot, on a private Showdown server."""
