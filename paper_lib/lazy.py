"""Let a package offer names that it imports only at their first use.

The command reads every study's parameters, and must not wait for pandas and Numba to do so.
"""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

import lazy_loader


def attach(
    package: str, *modules: str, **names_by_module: list[str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A `__getattr__` and a `__dir__` that offer these modules and names of `package`."""
    find_offered, list_offered, offered = lazy_loader.attach(package, modules, names_by_module)

    def find(name: str) -> Any:
        if name in offered:
            return find_offered(name)
        # Released programs also reach inner modules, and old paths, which Tab must not list.
        if name.isidentifier() and name[0] != "_" and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find, list_offered


def retired(module: str) -> Callable[[str], Any]:
    """A `__getattr__` for `module`, which finds what only released notebooks still ask of it.

    That is in the module of `released` that has the study's name.
    """

    def find(name: str) -> Any:
        if name[0] != "_":
            old = import_module(f"paper_lib.released.{module.split('.')[1]}")
            if name in old.__all__:
                return getattr(old, name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


def also_a_module(function: Callable[..., Any], module: ModuleType) -> None:
    """Give a public function the members of the module that had its name in a release.

    Then a program that says `fit.ed(1)` keeps working, beside one that says `fit()`.
    """
    for name, value in vars(module).items():
        if not name.startswith("_"):
            setattr(function, name, value)
