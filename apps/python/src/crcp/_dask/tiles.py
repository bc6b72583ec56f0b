"""What workers do with one partition or tile. A tile is Arrow, and pandas only for Dask's shuffle."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .._calls import POSITION, Reply, Request
from .._frames import Excerpt, PandasFrame

#: A row's position in the whole frame, and where it lies along the axis of the strips.
ROW, KEY = "\0row", "\0key"
#: Where one strip visits another, whether a row asks or answers.
SIDE = "crcp side"
#: What the child's survey says of a row. An idle one gives no point, but comes back with nulls.
DROPPED, IDLE, POINT, WITNESS = range(4)


@dataclass
class Question:
    name: str
    keywords: dict[str, Any]
    #: The frame's columns, and by their positions the names of those that are needed.
    schema: pa.Schema
    needed: dict[int, str]
    #: What the child must know of the whole frame to read a part of it in the same way.
    whole: dict[str, Any] = field(default_factory=dict)

    def select(self, partition: pd.DataFrame) -> pa.Table:
        frame = PandasFrame(partition)
        return pa.table({name: _plain(frame.column(frame.names.index(name))) for name in self.needed.values()})

    def request(self, tile: pa.Table, **more: Any) -> Request:
        schema, columns = self.schema, {index: tile[name] for index, name in self.needed.items()}
        if SIDE in tile.column_names:
            schema, columns = schema.append(tile.field(SIDE)), {**columns, len(schema): tile[SIDE]}
        return Request(self.name, Excerpt(schema, columns), {**self.keywords, "quiet": True, **more})

    def survey(self, table: pa.Table) -> Reply:
        return self.request(table).send("survey", whole=self.whole)

    def answer(self, tile: pa.Table, **more: Any) -> pa.Table:
        """With rows by their positions in the whole frame. Added columns come with `ROW` and `KEY`."""
        request = self.request(tile, **more)
        reply = request.send("answer", whole=self.whole)
        columns = request.columns_of(reply, request.frames["table"])
        for column in reply.done["columns"]:
            if column.get("source") == "against":
                columns[column["name"]] = _plain(columns[column["name"]])
            elif column.get("rowOf") == "table":
                columns[column["name"]] = tile[ROW].take(columns[column["name"]])
        if reply.done["extends"]:
            rows = tile.select([ROW, KEY])
            rows = rows.take(reply.table[POSITION]) if POSITION in reply.table.column_names else rows
            columns = {ROW: rows[ROW], KEY: rows[KEY], **columns}
        return pa.table(columns)


def _plain(values: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    """Categories become their values, since each partition may have its own."""
    kind = values.type.value_type if pa.types.is_dictionary(values.type) else values.type
    return values.cast(pa.large_string() if pa.types.is_string(kind) or pa.types.is_null(kind) else kind)


def to_pandas(table: pa.Table) -> pd.DataFrame:
    frame: pd.DataFrame = table.to_pandas(types_mapper=pd.ArrowDtype, ignore_metadata=True)
    return frame


def to_tile(frame: pd.DataFrame, schema: pa.Schema) -> pa.Table:
    """In the order of the whole frame, by which ties are broken."""
    return pa.table([pa.array(frame[name]) for name in schema.names], names=schema.names).cast(schema).sort_by(ROW)


def band(tile: pa.Table, low: float, high: float) -> pa.Table:
    return tile.filter((pc.field(KEY) >= low) & (pc.field(KEY) <= high))


def union(tiles: Sequence[pa.Table]) -> pa.Table:
    return pa.concat_tables(tiles).sort_by(ROW)


def numbers(values: pa.ChunkedArray, missing: float = np.inf) -> np.ndarray[Any, Any]:
    array: np.ndarray[Any, Any] = (values.fill_null(missing) if values.null_count else values).to_numpy()
    return array
