"""Training the network: self-play, fitting and gating, round after round."""
