"""Keeps results apart from their callers: what goes in or out, and can be changed, is copied."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any, Generic, TypeVar

import numpy as np
import pint
from attrs import evolve

from flowcost.flowsheet.draft import Setting

T = TypeVar("T")
_PLAIN = {str, float, int, bool}


def copied(item: T) -> T:
    """Return an item with each array, quantity, list and dictionary in it made anew."""
    found: Any = item
    if isinstance(item, np.ndarray):
        found = item.copy()
    elif isinstance(item, pint.Quantity):
        found = type(item)(copied(item.magnitude), item.units)
    elif isinstance(item, Setting):
        found = evolve(item, typed=copied(item.typed))
    elif isinstance(item, dict):
        found = {key: copied(each) for key, each in item.items()}
    elif type(item) in (list, tuple):
        found = type(found)(_each_copied(found))
    return found  # type: ignore[no-any-return]


def _each_copied(items: Sequence[Any]) -> Iterable[Any]:
    """Return copies of some items, quickly if they are a fleet's many texts or lists of them."""
    kinds = set(map(type, items))
    if kinds <= _PLAIN:
        return items
    if kinds == {list} and set(map(type, itertools.chain.from_iterable(items))) <= _PLAIN:
        return map(list.copy, items)
    return map(copied, items)


class Copied(Generic[T]):
    """An attribute that gives a new copy each time it is read, which the reader may change."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, holder: object, item: T) -> None:
        vars(holder)[self._name] = item

    def __get__(self, holder: object, owner: type | None = None) -> T:
        if holder is None:
            return self  # type: ignore[return-value]
        item: T = vars(holder)[self._name]
        return copied(item)
