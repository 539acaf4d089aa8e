"""The trading card game and its players. Nothing that plays on Showdown imports it.

Uhlenkamp and Chenhall, "Monte Carlo Tree Search for the Pokemon Trading Card Game". docs/card-game.md has
the rules and the notation.
"""
