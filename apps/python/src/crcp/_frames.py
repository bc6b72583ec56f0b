"""The kinds of table that users have, behind one interface. None of their libraries is imported here."""

from __future__ import annotations

import json
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ._errors import CrcpError


class Frame(ABC):
    """A user's table. Its columns become Arrow one at a time, when they are needed."""

    #: What the kind of table itself says of its columns, as a file's format would: `native` and `serial`.
    roles: Mapping[str, Any] = {}

    @abstractmethod
    def schema(self) -> pa.Schema: ...

    @abstractmethod
    def column(self, index: int) -> pa.Array | pa.ChunkedArray: ...

    @abstractmethod
    def from_arrow(self, values: pa.Array | pa.ChunkedArray) -> Any:
        """A column as this kind of table holds it."""

    @abstractmethod
    def build(self, columns: dict[str, Any]) -> Any:
        """A new table of this kind."""

    @abstractmethod
    def extend(self, columns: dict[str, Any], kept: Sequence[int] | None, rows: pa.ChunkedArray | None) -> Any:
        """The `kept` columns of the table, at the positions `rows`, and then the new ones. None stands for all."""

    def borrow(self, source: Frame, index: int, rows: pa.ChunkedArray) -> Any:
        """The values that a column of `source` has at some positions, which may be null."""
        return self.from_arrow(_take(source.column(index), rows))


def _take(values: pa.Array | pa.ChunkedArray, rows: pa.ChunkedArray) -> pa.ChunkedArray:
    # Arrow cannot take from views.
    large = {pa.string_view(): pa.large_string(), pa.binary_view(): pa.large_binary()}.get(values.type)
    return pc.take(values, rows) if large is None else pc.take(values.cast(large), rows).cast(values.type)


class ArrowFrame(Frame):
    def __init__(self, table: pa.Table) -> None:
        self.table = table

    def schema(self) -> pa.Schema:
        return self.table.schema

    def column(self, index: int) -> pa.ChunkedArray:
        return self.table.column(index)

    def from_arrow(self, values: pa.Array | pa.ChunkedArray) -> Any:
        return values

    def build(self, columns: dict[str, Any]) -> Any:
        return pa.table(columns)

    def extend(self, columns: dict[str, Any], kept: Sequence[int] | None, rows: pa.ChunkedArray | None) -> Any:
        table = self.table if kept is None else self.table.select(kept)
        own = table.columns if rows is None else [_take(column, rows) for column in table.columns]
        fields = [*table.schema, *(pa.field(name, values.type) for name, values in columns.items())]
        return pa.table([*own, *columns.values()], pa.schema(fields, table.schema.metadata))


class Excerpt(ArrowFrame):
    """The columns of a table that a question needs, under the schema of the whole, whose names settle the defaults."""

    def __init__(self, schema: pa.Schema, columns: Mapping[int, pa.Array | pa.ChunkedArray]) -> None:
        self._schema, self._columns = schema, columns

    def schema(self) -> pa.Schema:
        return self._schema

    def column(self, index: int) -> pa.ChunkedArray:
        return self._columns[index]


class PolarsFrame(Frame):
    def __init__(self, table: Any) -> None:
        self.table = table
        self.polars = sys.modules["polars"]

    def schema(self) -> pa.Schema:
        return self.table.head(0).to_arrow().schema

    def column(self, index: int) -> pa.Array:
        return self.table.to_series(index).to_arrow()

    def from_arrow(self, values: pa.Array | pa.ChunkedArray) -> Any:
        return self.polars.Series(values)

    def borrow(self, source: Frame, index: int, rows: pa.ChunkedArray) -> Any:
        if isinstance(source, PolarsFrame):
            return source.table.to_series(index).gather(self.from_arrow(rows))
        return super().borrow(source, index, rows)

    def build(self, columns: dict[str, Any]) -> Any:
        return self.polars.DataFrame([values.alias(name) for name, values in columns.items()])

    def extend(self, columns: dict[str, Any], kept: Sequence[int] | None, rows: pa.ChunkedArray | None) -> Any:
        table = self.table if kept is None else self.table[:, list(kept)]
        return (table if rows is None else table[self.from_arrow(rows)]).hstack(self.build(columns))


class PandasFrame(Frame):
    """Its columns, and then the named levels of its index. Geometries are described as in GeoParquet."""

    def __init__(self, table: Any, more: dict[str, Any] | None = None) -> None:
        self.table = table
        self.pandas = sys.modules["pandas"]
        levels = {
            str(name): table.index.get_level_values(i) for i, name in enumerate(table.index.names) if name is not None
        }
        own = [str(name) for name in table.columns]
        self.more = {name: values for name, values in {**levels, **(more or {})}.items() if name not in own}
        self.names = [*own, *self.more]

    def _series(self, index: int) -> Any:
        if index < self.table.shape[1]:
            return self.table.iloc[:, index]
        return self.pandas.Series(self.more[self.names[index]], copy=False)

    def schema(self) -> pa.Schema:
        types: dict[Any, pa.DataType] = {}
        fields, geometries = [], {}
        dtypes = [*self.table.dtypes, *(values.dtype for values in self.more.values())]
        for index, (name, dtype) in enumerate(zip(self.names, dtypes, strict=True)):
            if dtype.name == "geometry":
                crs = self._series(index).crs
                geometries[name] = {"encoding": "WKB", "crs": crs and crs.to_json_dict()}
            if dtype.kind == "O" or dtype not in types:
                types[dtype] = _to_arrow(self._series(index).iloc[:100]).type
            fields.append(pa.field(name, pa.string() if types[dtype] == pa.null() else types[dtype]))
        if not geometries:
            return pa.schema(fields)
        primary = str(getattr(self.table, "active_geometry_name", None) or next(iter(geometries)))
        return pa.schema(fields, {"geo": json.dumps({"primary_column": primary, "columns": geometries})})

    def column(self, index: int) -> pa.Array | pa.ChunkedArray:
        return _to_arrow(self._series(index))

    @staticmethod
    def from_arrow(values: pa.Array | pa.ChunkedArray) -> Any:
        pandas = sys.modules["pandas"]
        series = values.to_pandas(types_mapper={pa.int64(): pandas.Int64Dtype()}.get)
        # Text with no values must get the type that this version of pandas gives all text.
        return (series.astype(pandas.Series([""]).dtype) if values.type == pa.string() else series).array

    def borrow(self, source: Frame, index: int, rows: pa.ChunkedArray) -> Any:
        if not isinstance(source, PandasFrame):
            return super().borrow(source, index, rows)
        values = source._series(index).array
        # NumPy's integers and booleans have no missing value, and would turn into floats.
        if isinstance(values, self.pandas.arrays.NumpyExtensionArray) and values.dtype.kind in "iub":
            values = self.pandas.array(values.to_numpy())
        return values.take(rows.fill_null(-1).to_numpy(), allow_fill=True)

    def build(self, columns: dict[str, Any]) -> Any:
        return self.pandas.DataFrame(columns, copy=False)

    def extend(self, columns: dict[str, Any], kept: Sequence[int] | None, rows: pa.ChunkedArray | None) -> Any:
        table = self.table if kept is None else self.table.iloc[:, [i for i in kept if i < self.table.shape[1]]]
        if rows is not None:
            table = table.take(rows.to_numpy())
        added = self.build(columns).set_axis(table.index)
        extended = self.pandas.concat([table, added], axis=1)
        extended.attrs = dict(self.table.attrs)
        return extended


def _to_arrow(series: Any) -> pa.Array | pa.ChunkedArray:
    if series.dtype.name == "geometry":
        return pa.array(sys.modules["shapely"].to_wkb(series.to_numpy()), pa.binary())
    try:
        return pa.array(series, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        # Mixed or foreign objects can still be labels.
        return pa.array(
            [None if missing else str(value) for value, missing in zip(series, series.isna(), strict=True)], pa.string()
        )


def _observations(data: Any, layer: str | None) -> PandasFrame:
    """AnnData's `obs`, with an entry of `obsm` and the names of the observations as further columns."""
    key = layer or next((key for key in ("spatial", "X_spatial") if key in data.obsm), None)
    more = {}
    if key is not None:
        if key not in data.obsm:
            raise CrcpError(f"obsm has no entry {key!r}; it has {', '.join(map(repr, data.obsm)) or 'none'}")
        place = data.obsm[key]
        if hasattr(place, "columns"):
            more = {str(name): place[name].array for name in place.columns}
        else:
            more = {"xyz"[i] if place.shape[1] <= 3 else f"{key}.{i}": place[:, i] for i in range(place.shape[1])}
        if any(name in data.obs for name in more):
            more = {f"{key}.{name}": values for name, values in more.items()}
    frame = PandasFrame(data.obs, {**more, "obs_names": data.obs_names.array})
    roles: dict[str, Any] = {"serial": frame.names.index("obs_names")}
    if key is not None and not hasattr(data.obsm[key], "columns"):
        roles["native"] = {"coords": [frame.names.index(name) for name in more], "geographic": False}
    frame.roles = roles
    return frame


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def frame_of(table: object, layer: str | None = None) -> Frame:
    if isinstance(table, Frame):
        return table
    if is_instance(table, "pandas", "DataFrame"):
        return PandasFrame(table)
    if is_instance(table, "polars", "DataFrame"):
        return PolarsFrame(table)
    if is_instance(table, "anndata", "AnnData"):
        return _observations(table, layer)
    if isinstance(table, pa.Table) or hasattr(table, "__arrow_c_stream__"):
        return ArrowFrame(table if isinstance(table, pa.Table) else pa.table(table))
    raise CrcpError(
        f"crcp takes a pandas, GeoPandas, polars, pyarrow, Dask or AnnData table, not {type(table).__name__}"
    )
