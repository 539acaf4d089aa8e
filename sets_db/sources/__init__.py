"""Current data from outside the Showdown package: reading it, downloading it and folding it into a prior."""
