"""Battles as the page shows them: boards, sentences and the reasons for a choice."""
