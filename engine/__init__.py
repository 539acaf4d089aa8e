"""Dex data, battle state, rules, evaluation and search. No network and no asyncio.

The same modules run compiled or interpreted. `SLOW_REASON` says why they are not compiled, if they are not.
"""

from engine._loader import use_compiled_build

SLOW_REASON: str = use_compiled_build()
COMPILED: bool = not SLOW_REASON
