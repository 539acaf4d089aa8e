"""Testing a team against a field of others, and improving it. See docs/team-lab.md."""
