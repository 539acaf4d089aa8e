"""Keeping NumPy to one core: a batch is too small to share out, and other cores have their own searches."""

from contextlib import AbstractContextManager
from functools import cache

from threadpoolctl import ThreadpoolController

# The controller finds only the libraries that are loaded.
import numpy  # noqa: F401  # isort: skip


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def one_blas_thread() -> AbstractContextManager[object]:
    limit: AbstractContextManager[object] = _controller().limit(limits=1, user_api="blas")
    return limit
