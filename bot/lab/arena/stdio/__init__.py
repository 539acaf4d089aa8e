"""Bots that play over standard input and output, refereed under the limits of the pkmn.ai Arena."""
