"""The errors that a user can cause."""

import difflib
from collections.abc import Iterable


class FlowcostError(Exception):
    """Base of every error a user can cause. Its text names the place, the cause and the fix.

    Examples
    --------
    >>> import flowcost
    >>> try:
    ...     flowcost.load("igcc").run({"coal.prize": "2 $/GJ"})
    ... except flowcost.FlowcostError as error:
    ...     print("Did you mean" in str(error))
    True
    """


class UnitError(FlowcostError):
    """A quantity cannot be read, or two units do not agree."""


def suggest(word: str, known: Iterable[str], *, listed: int = 12) -> str:
    """Return a sentence that offers the nearest known word, or the whole list if it is short."""
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f"Did you mean '{by_folded[nearest[0]]}'?"
    if 0 < len(by_folded) <= listed:
        return f"Choose from: {', '.join(by_folded.values())}."
    return ""
