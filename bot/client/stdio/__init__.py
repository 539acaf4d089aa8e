"""Playing over standard input and output, as the pkmn.ai Arena runs a bot."""
