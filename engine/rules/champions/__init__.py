"""What Pokémon Champions does otherwise than gen 9."""
