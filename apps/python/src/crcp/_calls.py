"""One request to the child: from a user's table and keywords to Arrow, and from the answer to their kind of table."""

from __future__ import annotations

import base64
import datetime
import json
import logging
import math
import os
import sys
import warnings
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from ._child import Child, Header, conversation, result_of
from ._errors import CrcpError, CrcpWarning
from ._frames import Frame, frame_of, is_instance
from ._progress import Progress

_log = logging.getLogger("crcp")

#: The keywords that take a table, or the path of a file.
_TABLES = ("against", "regions", "boxes")
_MANY_ROWS = 100_000
#: The column of an answer that says which of the table's rows it is for, if not for all.
POSITION = "\0position"


def plain(value: Any) -> Any:
    """A keyword's value as JSON."""
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()}s"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if hasattr(value, "tolist"):
        is_time = getattr(value, "ndim", 1) == 0 and value.dtype.kind in "mM"
        return plain((value.astype(f"{value.dtype.kind}8[us]") if is_time else value).tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return {"$number": str(value).replace("inf", "Infinity")}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "__iter__"):
        return [plain(item) for item in (sorted(value, key=str) if isinstance(value, set | frozenset) else value)]
    raise CrcpError(f"no keyword takes a value of the type {type(value).__name__}")


def _geojson(value: Any) -> str | None:
    """The text of regions that are given as GeoJSON, or as one Shapely geometry."""
    if is_instance(value, "shapely", "Geometry"):
        value = value.__geo_interface__
    if isinstance(value, Mapping):
        return json.dumps(plain(value))
    return value if isinstance(value, str) and value.lstrip().startswith("{") else None


def in_memory(table: Any) -> Any:
    if is_instance(table, "dask.dataframe", "DataFrame"):
        return table.compute()
    return table.collect() if is_instance(table, "polars", "LazyFrame") else table


@dataclass
class Reply:
    done: Any
    table: pa.Table
    notices: list[Header] = field(default_factory=list)


class Request:
    """The tables of a question, and its keywords as JSON."""

    def __init__(self, question: str, table: Any, keywords: Mapping[str, Any]) -> None:
        self.frames = {"table": frame_of(table, keywords.get("layer"))}
        self.quiet = bool(keywords.get("quiet"))
        given = {}
        for name, value in keywords.items():
            if name == "regions" and (text := _geojson(value)):
                given[name] = text
            elif name in _TABLES and isinstance(value, str | os.PathLike):
                # The child keeps the folder in which it was started.
                given[name] = os.path.abspath(os.path.expanduser(value))
            elif name in _TABLES and value is not None:
                self.frames[name] = frame_of(in_memory(value))
            elif value is not None:
                given[name] = plain(value)
        tables = {
            name: {"schema": base64.b64encode(frame.schema().serialize()).decode(), **frame.roles}
            for name, frame in self.frames.items()
        }
        self.header = {"question": question, "keywords": given, "tables": tables}
        #: The columns of the first table that the child has asked for.
        self.used: set[int] = set()

    def send(self, call: str, **more: Any) -> Reply:
        with Progress(not self.quiet) as progress, conversation() as child:
            last, reply = self.exchange(child, {**self.header, "call": call, **more}, progress)
        reply.done = result_of(last)
        return reply

    def exchange(self, child: Child, header: Header, progress: Progress, body: bytes = b"") -> tuple[Header, Reply]:
        """Gives the child's last frame, and what came before it."""
        child.send(header, body)
        batches, notices = [], []
        while True:
            frame, rows = child.receive()
            if "need" in frame:
                columns = [_coded(self.frames[frame["need"]].column(index)) for index in frame["columns"]]
                child.send_table(pa.table(columns, names=[""] * len(columns)))
                self.used.update(frame["columns"] if frame["need"] == "table" else ())
            elif "progress" in frame:
                progress.update(frame["progress"], frame["share"])
            elif "level" in frame:
                notices.append(frame)
            elif rows is not None:
                batches.append(pa.ipc.open_stream(rows).read_all())
            else:
                table = pa.concat_tables(batches or [pa.table({})], promote_options="permissive")
                return frame, Reply(None, table, notices)

    def tell(self, notices: list[Header]) -> None:
        """A default that changes the answer is logged as a warning, which logging shows by default."""
        for notice in notices:
            if notice["level"] == "doubt":
                warnings.warn(notice["text"], CrcpWarning, stacklevel=_callers_level())
            elif notice["level"] == "choice":
                _log.warning("%s", notice["text"])
            elif not self.quiet:
                _log.info("%s", notice["text"])

    def columns_of(self, reply: Reply, like: Frame) -> dict[str, Any]:
        """The answer's columns as `like` holds them. Those that are the user's own keep their types."""

        def convert(column: Header) -> Any:
            values = _mended(reply.table[column["field"]])
            if "rowOf" in column or "source" in column:
                values = pc.subtract(values, 1)
            if "source" in column:
                return like.borrow(self.frames[column["source"]], column["index"], values)
            return like.from_arrow(values)

        planned = reply.done["columns"]
        with ThreadPoolExecutor() as threads:
            converted = threads.map(convert, planned) if len(reply.table) >= _MANY_ROWS else map(convert, planned)
            return {column["name"]: values for column, values in zip(planned, converted, strict=True)}


def _coded(values: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    """Text that repeats is sent as codes, which is quicker at both ends."""
    is_text = pa.types.is_string(values.type) or pa.types.is_large_string(values.type)
    repeats = is_text and len(values) >= _MANY_ROWS and pc.count_distinct(values[:1000]).as_py() < 500
    return values.dictionary_encode() if repeats else values


def _mended(sent: pa.ChunkedArray) -> pa.ChunkedArray:
    """Text is sent as codes, integers in 32 bits, and a null among numbers as -1 or NaN."""
    if pa.types.is_dictionary(sent.type):
        return sent.cast(sent.type.value_type)
    if sent.type not in (pa.int32(), pa.float64()):
        return sent
    is_whole = sent.type == pa.int32()
    missing = pc.less(sent, pa.scalar(0, sent.type)) if is_whole else pc.is_nan(sent)
    values = pc.if_else(missing, None, sent) if pc.any(missing).as_py() else sent
    return values.cast(pa.int64()) if is_whole else values


def _callers_level() -> int:
    """The depth of the first frame outside this package, to which a warning should point."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


def ask(question: str, table: Any, keywords: Mapping[str, Any]) -> Any:
    if is_instance(table, "dask.dataframe", "DataFrame"):
        from ._dask import ask_dask

        return ask_dask(question, table, keywords)
    request = Request(question, in_memory(table), keywords)
    reply = request.send("answer")
    request.tell(reply.notices)
    frame = request.frames["table"]
    columns = request.columns_of(reply, frame)
    if not reply.done["extends"]:
        return frame.build(columns)
    rows = reply.table[POSITION] if POSITION in reply.table.column_names else None
    return frame.extend(columns, reply.done.get("kept"), rows)
