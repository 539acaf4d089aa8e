"""A battle on our engine, told in Showdown's protocol: each player's lines and requests, and its choices."""
