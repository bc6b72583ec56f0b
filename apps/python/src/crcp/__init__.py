"""Closest pairs of different colors, nearest neighbors, counts and encounters, for data frames.

>>> cells = crcp.nearest(cells, color="cell_type", to="Tumor", by="image")

Keywords are the flags of the `crcp` command, with underscores. The work is done by one Node process.
"""

from ._errors import CrcpError, CrcpWarning
from ._index import Index, Pair
from ._questions import count, encounters, nearest, query

__all__ = ["CrcpError", "CrcpWarning", "Index", "Pair", "count", "encounters", "nearest", "query"]
