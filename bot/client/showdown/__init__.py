"""A Showdown client: connection, send queue, clock and battle rooms."""
