"""Draws the shares between 0 and 1 that become a study's samples, chunk by chunk."""

import hashlib
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from flowcost.results.calculation import Array
from flowcost.studies.shared.chunks import chunk_size, whole_number
from flowcost.units.errors import FlowcostError, suggest

METHODS = {"random": "Monte Carlo", "lhs": "Latin hypercube", "sobol": "Sobol sequence"}
_SOBOL_BITS = 30
_SOBOL_DIMENSIONS = 21201


def check_method(method: str, known: Sequence[str]) -> str:
    """Return a method's name, if it is a known one."""
    if method not in known:
        hint = f"{suggest(str(method), known, listed=0)} Choose from: {', '.join(known)}."
        raise FlowcostError(f"'{method}' is not a method. {hint.strip()}")
    return method


def check_seed(seed: int) -> int:
    """Return a seed that NumPy takes."""
    return whole_number("seed", seed, 0, 2**64 - 1)


class SobolPoints:
    """A scrambled Sobol sequence, with a row for each dimension and no share of exactly 0."""

    def __init__(self, dimensions: int, seed: int) -> None:
        from scipy.stats import qmc

        if dimensions > _SOBOL_DIMENSIONS:
            raise FlowcostError("there are too many inputs for a Sobol sequence. Vary fewer.")
        self._engine: Any = qmc.Sobol(dimensions, bits=_SOBOL_BITS, rng=seed)

    def take(self, count: int) -> Array:
        """Return the next points."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The balance properties")
            points = self._engine.random(count)
        return np.ascontiguousarray(points.T) + 0.5 ** (_SOBOL_BITS + 1)


@frozen(eq=False)
class Chunk:
    """One of a design's chunks. Sobol `points` come in sequence, so they are drawn beforehand."""

    index: int
    size: int
    points: Array | None


@frozen
class Design:
    """`count` samples of some variables."""

    method: str
    count: int
    seed: int
    names: Sequence[str]

    @property
    def _chunks(self) -> int:
        return -(-self.count // chunk_size(self.count))

    def chunks(self, *, is_quick: bool) -> Iterator[tuple[list[Chunk], int]]:
        """Yield the chunks to compute together, with their size. The draws are the same anyhow."""
        sequence = SobolPoints(len(self.names), self.seed) if self.method == "sobol" else None
        together = chunk_size(self.count, is_quick=is_quick) // chunk_size(self.count)
        for first in range(0, self._chunks, together):
            chunks = []
            for index in range(first, min(first + together, self._chunks)):
                size = len(range(index, self.count, self._chunks))
                chunks.append(Chunk(index, size, sequence.take(size) if sequence else None))
            yield chunks, sum(chunk.size for chunk in chunks)

    def shares(self, chunk: Chunk) -> dict[str, Array]:
        """Return a chunk's shares for each variable."""
        if chunk.points is not None:
            return dict(zip(self.names, chunk.points, strict=True))
        return {name: self._draw(name, chunk) for name in self.names}

    def _draw(self, name: str, chunk: Chunk) -> Array:
        # A stream of its own for each name: a new variable leaves the others' samples as they are.
        key = int.from_bytes(hashlib.sha256(name.encode(errors="replace")).digest()[:8])
        stream = np.random.default_rng(
            np.random.SeedSequence(self.seed, spawn_key=(key, chunk.index))
        )
        shares = stream.random(chunk.size)
        if self.method == "lhs":
            # Of n chunks, each takes every nth stratum, so together they use each stratum once.
            strata = chunk.index + self._chunks * stream.permutation(chunk.size)
            shares = (strata + shares) / self.count
        return shares
