"""Looks at the whole frame once, to settle the defaults and to cut it into tiles.

A *digest* stands for the frame: an even sample, and the *witnesses*, which are the first rows of each color and group.
So it has the frame's colors and groups in their order, and gives the same columns and the same errors.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
from dask.dataframe.utils import UNKNOWN_CATEGORIES

from .._calls import Request, in_memory
from .._errors import CrcpError
from .._frames import PandasFrame, frame_of
from .tiles import IDLE, KEY, POINT, ROW, WITNESS, Question, numbers, to_pandas, to_tile

#: Tiles are cut to about this many rows, and a group of up to four times as many is kept whole.
TILE_ROWS = 2_000_000
#: A smaller frame still has a tile for each partition, up to this many.
FEW_TILES = 8
SAMPLE_ROWS = 50_000
_TILE = "\0tile"


@dataclass
class Scale:
    """How distances bound differences of keys."""

    #: The least distance between points whose keys differ by 1.
    unit: float
    #: The greatest distance that the question asks about, or for tracks the longest step.
    limit: float
    #: The rounding error of a key near an edge.
    slack: float

    def span(self, distance: Any) -> Any:
        return distance / self.unit * (1 + 1e-9) + self.slack


@dataclass
class Types:
    """The columns of an answer, and for those that are taken from the frame, the types that they have there."""

    dtypes: dict[str, Any]
    kept: list[int] | None

    @staticmethod
    def of(frame: Any, against: Any, layout: Mapping[str, Any]) -> Types:
        like, no_rows = PandasFrame(frame._meta), pa.chunked_array([], pa.int64())
        dtypes = {}
        for column in layout["columns"]:
            dtype = None
            if "source" in column:
                source = like if column["source"] == "table" else frame_of(against)
                dtype = like.borrow(source, column["index"], no_rows).dtype
            is_unknown = isinstance(dtype, pd.CategoricalDtype) and UNKNOWN_CATEGORIES in dtype.categories
            dtypes[column["name"]] = pd.CategoricalDtype() if is_unknown else dtype
        return Types(dtypes, layout.get("kept"))

    def restore(self, table: pa.Table) -> dict[str, Any]:
        columns = {}
        for name, dtype in self.dtypes.items():
            if dtype is None:
                columns[name] = PandasFrame.from_arrow(table[name])
            else:
                mapper = None if isinstance(dtype, pd.CategoricalDtype) else pd.ArrowDtype
                columns[name] = table[name].to_pandas(types_mapper=mapper).astype(dtype).array
        return columns


@dataclass
class Plan:
    question: Question
    frame: Any
    digest: pa.Table
    #: What the child's survey says of the digest.
    facts: dict[str, Any]
    #: The answer for the digest, and the columns of the child's reply.
    example: pa.Table
    layout: dict[str, Any]
    #: Where each partition starts, and where the last ends.
    starts: list[int]
    #: Tile `i` has the keys from `edges[i]` up to `edges[i + 1]`.
    edges: list[float]
    scale: Scale
    #: Whether each tile's answer is final, since the tiles are whole groups or each is given all of `against`.
    whole: bool
    by_groups: bool

    @cached_property
    def types(self) -> Types:
        return Types.of(self.frame, self.question.keywords.get("against"), self.layout)

    @cached_property
    def shared(self) -> Any:
        """The question as one task, so that the graph holds it once."""
        return dask.delayed(self.question, traverse=False)

    def located(self) -> list[Any]:
        """For each partition, its points with their tiles, and then its idle rows with its checksum."""
        locate = dask.delayed(_locate, nout=2)
        usable = self.digest.filter(self.facts["usable"]).drop_columns([ROW, KEY])
        usable = usable.take(np.arange(min(len(usable), 1)))
        return [
            locate(self.shared, part, start, usable, self.edges, self.by_groups)
            for part, start in zip(_slim(self.question, self.frame), self.starts, strict=False)
        ]

    def tiles(self, located: list[Any]) -> list[Any]:
        schema = self.digest.schema
        meta = to_pandas(schema.empty_table()).assign(**{_TILE: np.int64(0)})
        parts = shuffle([points for points, _ in located], meta, _TILE, len(self.edges) - 1)
        return [dask.delayed(to_tile)(part, schema) for part in parts]


def shuffle(parts: list[Any], meta: pd.DataFrame, column: str, count: int) -> list[Any]:
    """Part `i` of the result has the rows whose column is `i`."""
    frame = dd.from_delayed(parts, meta=meta, verify_meta=False)
    return list(frame.set_index(column, divisions=list(range(count + 1))).to_delayed())


def plan_of(name: str, frame: Any, given: Mapping[str, Any]) -> Plan:
    keywords = {keyword: in_memory(value) for keyword, value in given.items() if value is not None}
    question = _question_of(name, frame, keywords)
    share = math.ceil(SAMPLE_ROWS / frame.npartitions)
    shared = dask.delayed(question, traverse=False)
    looks = dask.compute(*(dask.delayed(_look)(shared, part, share) for part in _slim(question, frame)))
    starts = [0, *np.cumsum([length for length, *_ in looks]).tolist()]
    digest = pa.concat_tables([table for _, _, table, _ in looks], promote_options="permissive")
    rows = np.concatenate([start + rows for start, (_, rows, _, _) in zip(starts, looks, strict=False)])
    # Each row of the digest stands for an equal share of its partition.
    weights = np.concatenate([np.full(len(rows), length / max(len(rows), 1)) for length, rows, _, _ in looks])

    request = question.request(digest)
    survey = request.send("survey")
    facts = {
        **survey.done,
        "top": float(survey.done["top"]) if "top" in survey.done else None,
        "usable": numbers(survey.table["role"], 0) >= POINT,
    }
    layout = question.request(digest).send("answer")
    request.tell([notice for notice in layout.notices if notice["level"] == "choice"])
    faulty = sum(count for *_, count in looks)
    if faulty:
        request.tell(
            [{"level": "doubt", "text": f"left out {faulty:,} of {starts[-1]:,} rows for a missing or faulty value"}]
        )

    question = replace(question, keywords={**keywords, **facts["keywords"]}, whole=facts["whole"])
    groups, keys = (numbers(survey.table[column])[facts["usable"]] for column in ("group", "key"))
    weights = weights[facts["usable"]]
    lacking = _needs_whole_groups(name, keywords, facts)
    largest = np.bincount(groups.astype(np.int64), weights, 1).max()
    by_groups = facts["grouped"] and (lacking is not None or name == "encounters" or largest <= 4 * TILE_ROWS)
    if keywords.get("grid") is not None:
        raise CrcpError("on a Dask frame, `grid` is not answered; give its tiles as `boxes`")
    if lacking and not by_groups:
        raise CrcpError(f"on a Dask frame, {lacking} needs `by`, so that each group can be answered in one piece")

    count = max(min(frame.npartitions, FEW_TILES), math.ceil(starts[-1] / TILE_ROWS))
    edges = [-math.inf, *_quantiles(groups if by_groups else keys, weights, count), math.inf]
    slack = 4 * float(np.spacing(np.abs([0.0, *edges[1:-1]]).max()))
    scale = Scale(facts["scale"], math.inf if facts.get("limit") is None else facts["limit"], slack)
    digest = digest.append_column(ROW, pa.array(rows, pa.int64())).append_column(KEY, survey.table["key"])
    whole = by_groups or (keywords.get("against") is not None and name != "encounters")
    return Plan(
        question, frame, digest, facts, question.answer(digest), layout.done, starts, edges, scale, whole, by_groups
    )


def _needs_whole_groups(name: str, keywords: Mapping[str, Any], facts: Mapping[str, Any]) -> str | None:
    """The part of a question, if any, whose answer cannot be put together from strips."""
    has = {keyword for keyword, value in keywords.items() if value is not False}
    if facts["periodic"]:
        return "a periodic cell"
    if facts["scale"] is None:
        return "a distance in which no axis counts"
    if "per" in has and has & {"ordered", "where_a", "where_b", "against"}:
        return "`per` with ordered ends"
    return next(
        (f"`{one}`" for one in ("summary", "nearest", "against")[: 3 if name == "encounters" else 2] if one in has),
        None,
    )


def _quantiles(keys: Any, weights: Any, count: int) -> list[float]:
    """Where to cut into about equal parts. Equal keys stay together."""
    if len(keys) == 0:
        return []
    order = np.argsort(keys)
    sums = np.cumsum(weights[order])
    cuts = np.unique(keys[order][np.searchsorted(sums, sums[-1] * np.arange(1, count) / count)])
    return [float(cut) for cut in cuts if cut > keys.min()]


def _question_of(name: str, frame: Any, keywords: dict[str, Any]) -> Question:
    """It needs the columns that the child asks for in the first rows. Dask then reads and moves no others."""
    first = PandasFrame(frame.partitions[0].map_partitions(_first_rows).compute())
    request = Request(name, first, {**keywords, "quiet": True})
    try:
        request.used.update(request.send("survey", whole={}).done["carried"])
    except CrcpError as error:
        if error.code != "no-usable-row":
            raise
        # A table with no rows has no faulty ones.
        request = Request(name, first.table.head(0), {**keywords, "quiet": True})
        request.used.update(request.send("survey", whole={}).done["carried"])
    return Question(name, keywords, first.schema(), {index: first.names[index] for index in sorted(request.used)})


def _first_rows(partition: pd.DataFrame) -> pd.DataFrame:
    return partition.head(1000)


def _slim(question: Question, frame: Any) -> list[Any]:
    return list(frame[[name for name in frame.columns if str(name) in question.needed.values()]].to_delayed())


def checksum(question: Question, partition: pd.DataFrame) -> int:
    """Tells whether a partition that is computed again has its rows in the same order."""
    needed = partition[[name for name in partition.columns if str(name) in question.needed.values()]]
    floats = needed.loc[:, [dtype.kind == "f" for dtype in needed.dtypes]]
    return zlib.crc32(
        pd.util.hash_pandas_object(floats if floats.shape[1] else needed, index=False).to_numpy().tobytes()
    )


def _look(question: Question, partition: pd.DataFrame, share: int) -> tuple[int, Any, pa.Table, int]:
    """A partition's length, its rows for the digest by position and as a table, and how many of its rows are idle."""
    table = question.select(partition)
    try:
        roles = numbers(question.survey(table).table["role"], 0)
    except CrcpError as error:
        if error.code != "no-usable-row":
            raise
        roles = np.full(len(table), IDLE)
    sample = np.random.default_rng(0).choice(len(table), min(share, len(table)), replace=False)
    rows = np.union1d(sample, np.flatnonzero(roles == WITNESS)).astype(np.int64)
    return len(table), rows, table.take(rows), int(np.sum(roles == IDLE))


def _locate(
    question: Question, partition: pd.DataFrame, start: int, usable: pa.Table, edges: list[float], by_groups: bool
) -> tuple[pd.DataFrame, Any]:
    # With one usable row more, a partition that has none of its own is no error.
    table = question.select(partition).cast(usable.schema)
    survey = question.survey(pa.concat_tables([table, usable])).table.slice(0, len(table))
    roles = numbers(survey["role"], 0)
    tiles = np.searchsorted(edges[1:-1], numbers(survey["group" if by_groups else "key"]), "right")
    for name, values in ((ROW, start + np.arange(len(table))), (KEY, survey["key"])):
        table = table.append_column(name, pa.chunked_array([values]) if isinstance(values, np.ndarray) else values)
    points = roles >= POINT
    return to_pandas(table.filter(points)).assign(**{_TILE: tiles[points]}), (
        np.flatnonzero(roles == IDLE),
        checksum(question, partition),
    )
