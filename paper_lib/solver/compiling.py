"""Compile a kernel, and keep the result for next time if there is anywhere to keep it."""

import inspect
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FunctionType
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache
from numba.extending import overload

# Helpers of a kernel need no cache, and no wrappers for Python to call. They make no arrays, and so
# need no reference counts (`_nrt`) either.
HELPER: Any = {
    "error_model": "numpy",
    "_nrt": False,
    "forceinline": False,  # or else it is inherited from the caller
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}
# Numba's cache notices no edit outside a kernel's own file. A kernel that uses this package takes
# the stamp as a default argument or in its name, which makes it part of the cache's key.
STAMP = zlib.crc32(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))


class _MendingCache(FunctionCache):
    """Numba's cache, but a damaged file is written again, and does not stop the run.

    Numba does not flush its files, so a power cut can leave one empty or cut off. Unpickling such
    a file can raise almost any error.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            return None  # Numba then compiles the kernel, and saves it over a damaged data file.

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception:  # Saving reads the index first.
            self.flush()  # Numba's word for writing an empty index
            super().save_overload(signature, compiled)


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`njit` for code that runs on threads. It divides by zero as NumPy does."""
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

    def decorate(function: Callable[..., Any]) -> Any:
        compiled = njit(**options)(function)
        with suppress(RuntimeError):  # Neither the install nor the user's cache can be written.
            compiled._cache = _MendingCache(function)  # as `cache=True` does
        return compiled

    return decorate


def method(name: str, inline: bool = False) -> Any:
    """A function by which compiled code calls that method of a NamedTuple, its first argument."""

    def call(*arguments: Any) -> Any:
        raise TypeError(f"{name} runs only in compiled code")

    def choose(*arguments: Any) -> Any:
        return getattr(arguments[0].instance_class, name)

    overload(call, HELPER | {"forceinline": inline}, strict=False)(choose)
    return call


def stamp(model: type) -> str:
    """Changes with any edit to this package, or to the file of the model or of a base class."""
    files = [Path(inspect.getfile(part)) for part in model.__mro__ if part.__module__ != "builtins"]
    return f"{zlib.crc32(b''.join(map(Path.read_bytes, files)), STAMP):08x}"


def kernel_named(function: Any, label: str) -> Any:
    """A copy of a function as a kernel, which shares a cache only with those of the same label.

    The label has to hold a stamp, and the workspace's size, which Numba's symbols leave out.
    """
    copy = FunctionType(function.__code__, function.__globals__)
    copy.__qualname__ = f"{function.__name__}_{label}"
    return kernel(_nrt=False)(copy)
