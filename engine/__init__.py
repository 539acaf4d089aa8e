"""Dex data, battle state, rules, evaluation and search. No network and no asyncio."""
