"""A battle as the page shows it: boards, a readable log and the reasons for each choice."""
