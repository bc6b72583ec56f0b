"""An index that stays in the child, for many questions about one table."""

from __future__ import annotations

import itertools
import weakref
from array import array as array_of
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pyarrow as pa

from ._calls import Reply, Request, in_memory, plain
from ._child import Child, Header, conversation, result_of
from ._errors import CrcpError
from ._frames import Excerpt
from ._keywords import takes
from ._options import ClosestOptions, IndexOptions
from ._progress import Progress

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

_numbers = itertools.count()
#: Indexes that were closed or dropped. The child is told with the next request, since a finalizer may not wait for it.
_forgotten: list[int] = []


class Pair(NamedTuple):
    """Two rows, by their positions from 0, and their distance."""

    a: int
    b: int
    distance: float


class Index:
    """An index of a table's points, which answers a box in microseconds.

    A box is its low sides and then its high sides, in the order of the coordinates. On the globe that is west, south,
    east, north. Sides are closed, and an infinite one is open.
    """

    @takes(IndexOptions)
    def __init__(self, table: Any, **options: Unpack[IndexOptions]) -> None:
        """Reads the points and indexes them. Later changes to the table do not reach the index."""
        self._request = Request("Index", in_memory(table), options)
        self._number = next(_numbers)
        self._child: Child | None = None
        self._release = weakref.finalize(self, _forgotten.append, self._number)
        self._like = frame = self._request.frames["table"]
        self._request.tell(self._ask({"call": "forget"}).notices)
        # A new child, after Ctrl-C or a fork, indexes a copy of the same columns.
        copies = {index: _copy(frame.column(index)) for index in self._request.used}
        self._request.frames["table"] = Excerpt(frame.schema(), copies)

    @takes(ClosestOptions)
    def closest_pair(self, box: Sequence[float] | None = None, **options: Unpack[ClosestOptions]) -> Pair | None:
        """The closest pair of different colors in a box, or anywhere. None if there is no pair."""
        header = {"call": "closestPair", "box": plain(box), "keywords": _given(options)}
        found = self._ask(header, shown=False).done
        return None if found is None else Pair(found[0], found[1], float(found[2]))

    @takes(ClosestOptions)
    def closest_pairs(self, boxes: Any, **options: Unpack[ClosestOptions]) -> Any:
        """For each row of an array of boxes, `a`, `b` and `distance` or nulls, in a table of the indexed kind."""
        width, sides = _sides_of(boxes)
        reply = self._ask({"call": "closestPairs", "width": width, "keywords": _given(options)}, sides)
        return self._like.build(self._request.columns_of(reply, self._like))

    def close(self) -> None:
        """Frees the index's memory."""
        if self._release.alive:
            self._release()
            self._request.frames.clear()
        if _forgotten and self._child and self._child.is_alive():
            with conversation() as child:
                child.send({"call": "forget", "forget": _drain()})
                child.receive()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _ask(self, header: Header, body: bytes = b"", shown: bool = True) -> Reply:
        if not self._release.alive:
            raise CrcpError("the index is closed")
        request, notices = self._request, []
        with Progress(shown and not request.quiet) as progress, conversation() as child:
            last: Header = {}
            if child is not self._child:
                last, opened = request.exchange(
                    child, {**request.header, "call": "openIndex", "index": self._number}, progress
                )
                notices = opened.notices
            if "error" not in last:
                self._child = child
                last, reply = request.exchange(
                    child, {**header, "index": self._number, "forget": _drain()}, progress, body
                )
        done = result_of(last)
        request.tell(reply.notices)
        return Reply(done, reply.table, notices)


def _drain() -> list[int]:
    return [_forgotten.pop() for _ in range(len(_forgotten))]


def _given(options: Any) -> dict[str, Any]:
    return {name: plain(value) for name, value in options.items() if value is not None}


def _copy(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    return pa.concat_arrays(values.chunks or [pa.nulls(0)] if isinstance(values, pa.ChunkedArray) else [values])


def _sides_of(boxes: Any) -> tuple[int, bytes]:
    """The number of sides of each box, and all of them as doubles."""
    try:
        if hasattr(boxes, "__array__"):
            import numpy as np

            array = np.asarray(boxes, dtype=np.float64)
            (_, width), sides = array.shape, array.tobytes()
            return width, sides
        rows = [array_of("d", box) for box in boxes]
        (width,) = {len(row) for row in rows} or {0}
        return width, b"".join(rows)
    except (TypeError, ValueError) as error:
        raise CrcpError("boxes must be rows of numbers, all of one length") from error
