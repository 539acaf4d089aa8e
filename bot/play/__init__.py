"""Lines and a request in, a decision out. There are no sockets here."""
