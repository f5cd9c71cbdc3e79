"""A disk cache of compiled kernels that cannot break them.

It builds on private classes of numba. Where those differ, importing or using it may raise anything.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize


class _CheckedFiles(caching.IndexDataCacheFile):
    """Cache files with a checksum: damaged machine code would crash the process, not raise.

    Each also says what it was compiled for. After a failed write, or two machines writing at
    once, the index can point to the code of an older source or of another processor.
    """

    def save(self, key: Any, data: Any) -> None:
        content = serialize.dumps((self._version, self._source_stamp, key, data))
        super().save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        stored = super().load(key)
        if stored is None:
            return None
        checksum, content = stored
        if hashlib.sha256(content).digest() != checksum:
            return None
        *compiled_for, data = pickle.loads(content)
        return data if compiled_for == [self._version, self._source_stamp, key] else None


class ForgivingCache(caching.FunctionCache):
    """Where numba's cache would raise, this one misses."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        if not isinstance(self._cache_file, caching.IndexDataCacheFile):
            raise TypeError("numba keeps its cache in files that cannot be checked.")
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().load_overload(*arguments, **options)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(Exception):
                self.flush()  # an empty index, so that the new code can be saved
            return None

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        with suppress(Exception):
            super().save_overload(*arguments, **options)
