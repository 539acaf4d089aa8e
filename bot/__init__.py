"""Everything that talks to Showdown or to a person. Internal: the public names are in `forewarn`."""
