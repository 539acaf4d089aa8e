"""The agents of five papers. docs/papers.md says where each departs from its paper."""
