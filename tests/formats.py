"""The formats that a slow test goes through, since going through them all would take too long."""

from engine.formats import FORMATS


def _only(names):
    return {name: FORMATS[name] for name in names.split()}


# The random battle and the OU of each generation that has a network of its own.
MAIN_FORMATS = _only("gen9randombattle gen9ou gen8randombattle gen8ou gen1randombattle gen1ou")
# One of each kind that differs from those in its teams, its preview, its levels or its clauses.
ODD_FORMATS = _only(
    "gen9monotyperandombattle gen9babyrandombattle gen9battlefactory gen9lc gen9monotype gen91v1 gen9bssregi "
    "gen9customgame gen8anythinggoes gen11v1 gen1customgame"
)
# One format for each of the other sets of rules.
OTHER_GENERATIONS = _only(
    "gen9nationaldex gen9championsou gen8nationaldex gen7ou gen6ou gen5ou gen4ou gen3ou gen2ou"
)
