"""The questions about a whole table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._calls import ask
from ._keywords import takes
from ._options import CountOptions, EncountersOptions, NearestOptions, QueryOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


@takes(NearestOptions)
def nearest(table: Any, **options: Unpack[NearestOptions]) -> Any:
    """The table, with `nearest_distance`, `nearest_row`, `nearest_id` and `nearest_color` for each row.

    `nearest_row` is the neighbor's position, from 0. The new cells are null where there is no neighbor.
    Rows outside the range, or that a condition rejects, are dropped. An AnnData gives its `obs`.
    """
    return ask("nearest", table, options)


@takes(CountOptions)
def count(table: Any, **options: Unpack[CountOptions]) -> Any:
    """The table, with `count_R_COLOR`: how many other points of each color lie within each radius R of `within`."""
    return ask("count", table, options)


@takes(QueryOptions)
def query(table: Any, **options: Unpack[QueryOptions]) -> Any:
    """The closest pair of different colors in each group and region, as a table of the same kind.

    `a_row` and `b_row` are the positions of its ends, from 0. A region with no pair has a row of nulls.
    """
    return ask("query", table, options)


@takes(EncountersOptions)
def encounters(table: Any, **options: Unpack[EncountersOptions]) -> Any:
    """When each two tracks came closest or, with `max_distance`, each spell that they were that close.

    Each color is a track that moves evenly between its fixes. `max_gap` names the time, and the longest step that is
    still joined: `max_gap={"timestamp": "30min"}`.
    """
    return ask("encounters", table, options)
