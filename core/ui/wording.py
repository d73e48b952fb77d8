"""Names as the page writes them."""

import functools
import re

from flowcost.hooks.registry import Registry

_ACRONYM = re.compile(r"\b[A-Z][A-Z\d]+x?\b")


@functools.lru_cache(maxsize=4)
def _acronyms(registry: Registry) -> dict[str, str]:
    """Return the words that the installed units' own descriptions write in capitals."""
    docs = " ".join(each.item.doc for each in registry.registrations("type"))
    return {word.lower(): word for word in _ACRONYM.findall(docs) if not _is_word(word, docs)}


def _is_word(acronym: str, docs: str) -> bool:
    return len(re.findall(rf" {acronym.lower()} ", docs)) > docs.count(acronym)


def spelt(name: str, registry: Registry) -> str:
    """Return a name in words, such as 'CO2 compressor' for co2_compressor."""
    known = _acronyms(registry)
    return " ".join(
        known.get(word) or (word if re.search("[aeiouy]", word) else word.upper())
        for word in name.split("_")
    )


def titled(name: str, registry: Registry) -> str:
    """Return a name in words, with a capital."""
    text = spelt(name, registry)
    return text[:1].upper() + text[1:]
