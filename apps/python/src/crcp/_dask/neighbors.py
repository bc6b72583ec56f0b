"""`nearest` and `count`. Each row is answered in its own tile, and then visits the strips that its radius reaches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .._errors import CrcpError
from .._frames import PandasFrame
from .plan import Plan, Scale, Types, checksum, shuffle
from .tiles import KEY, ROW, SIDE, Question, band, numbers, to_pandas, to_tile, union

_PART = "\0part"


@dataclass
class Added:
    """The new columns, and how those of two strips combine."""

    schema: pa.Schema
    #: For each rank of neighbor, its columns. The distance is first, and the row second.
    ranks: list[list[str]]
    sums: list[str]
    minima: list[str]

    @staticmethod
    def of(plan: Plan) -> Added:
        ranks: dict[int, list[str]] = {}
        others = []
        for column in plan.layout["columns"]:
            if "rank" in column:
                ranks.setdefault(column["rank"], []).append(column["name"])
            elif column["field"] != "region":
                others.append(column["name"])
        return Added(plan.example.schema, list(ranks.values()), *(([], others) if ranks else (others, [])))

    def answer(self, question: Question, tile: pa.Table, **more: Any) -> pa.Table:
        """A tile lacks the column of a color that none of its neighbors has."""
        found = question.answer(tile, **more)
        absent = {name: pa.repeat(0, len(found)) for name in self.sums}
        columns = [
            found[field.name] if field.name in found.column_names else absent.get(field.name, pa.nulls(len(found)))
            for field in self.schema
        ]
        return pa.table(columns, names=self.schema.names).cast(self.schema)

    def reach(self, home: pa.Table, scale: Scale) -> tuple[Any, Any]:
        """For each row, the least and the greatest key of a point that could change its answer, or tie with it."""
        radius = np.full(len(home), scale.limit)
        if self.ranks:
            farthest = np.max([numbers(home[name]) for name in [self.ranks[-1][0], *self.minima]], axis=0)
            radius = np.minimum(radius, farthest)
        keys, span = numbers(home[KEY]), scale.span(radius)
        return keys - span, keys + span

    def merge(self, home: pa.Table, visits: Sequence[pa.Table]) -> pa.Table:
        if not any(map(len, visits)):
            return home
        away = pa.concat_tables(visits)
        at = np.searchsorted(numbers(home[ROW], 0), numbers(away[ROW], 0))
        merged = {}
        for names, combine, missing in ((self.sums, np.add, 0), (self.minima, np.minimum, np.inf)):
            for name in names:
                values = numbers(home[name], missing).copy()
                combine.at(values, at, numbers(away[name], missing))
                merged[name] = pa.array(values, mask=np.isinf(values))
        if self.ranks:
            merged.update(self._nearest(home, np.unique(at), away))
        return pa.table({name: merged.get(name, home[name]) for name in self.schema.names})

    def _nearest(self, home: pa.Table, visitors: Any, away: pa.Table) -> dict[str, pa.ChunkedArray]:
        """The neighbors of the rows that visited, by distance and then by position, from all that were found."""
        first = self.ranks[0]
        found = [table.select([ROW, *names]) for table in (home.take(visitors), away) for names in self.ranks]
        listed = pa.concat_tables([table.rename_columns([ROW, *first]) for table in found])
        # Nulls go last, and each row has at least one entry for each rank.
        listed = listed.sort_by([(name, "ascending") for name in (ROW, *first[:2])])
        starts = np.searchsorted(numbers(listed[ROW], 0), numbers(home[ROW], 0)[visitors])
        merged = {}
        for rank, names in enumerate(self.ranks):
            picks = np.arange(len(home))
            picks[visitors] = len(home) + starts + rank
            for name, source in zip(names, first, strict=True):
                merged[name] = pc.take(
                    pa.chunked_array(home[name].chunks + listed[source].chunks, home[name].type), picks
                )
        return merged


def with_neighbors(plan: Plan) -> Any:
    added = Added.of(plan)
    located = plan.located()
    tiles, notes = plan.tiles(located), [note for _, note in located]
    answers = [dask.delayed(added.answer)(plan.shared, tile) for tile in tiles]
    if not plan.whole:
        # Which strips visit which is known only once each has been answered.
        tiles, answers, notes = dask.persist(tiles, answers, notes)
        extents = dask.compute(*(dask.delayed(_extent)(added, home, plan.scale) for home in answers))
        answers = [
            dask.delayed(added.merge)(home, _visits(plan, added, tiles, own, home, extent))
            for own, (home, extent) in enumerate(zip(answers, extents, strict=True))
        ]

    addressed = [dask.delayed(_addressed)(answer, plan.starts) for answer in answers]
    empty = _addressed(added.schema.empty_table(), plan.starts)
    returned = shuffle(addressed, empty, _PART, plan.frame.npartitions)
    meta = _attach(plan.types, plan.frame._meta, added.schema.empty_table(), np.empty(0, np.int64))
    parts = [
        dask.delayed(_finish)(plan.shared, plan.types, added.schema, *parts)
        for parts in zip(plan.frame.to_delayed(), returned, notes, plan.starts, strict=False)
    ]
    return dd.from_delayed(parts, meta=meta, divisions=plan.frame.divisions, verify_meta=False)


def _extent(added: Added, home: pa.Table, scale: Scale) -> tuple[float, float]:
    low, high = added.reach(home, scale)
    return low.min(initial=np.inf), high.max(initial=-np.inf)


def _visits(
    plan: Plan, added: Added, tiles: Sequence[Any], own: int, home: Any, extent: tuple[float, float]
) -> list[Any]:
    visits = []
    for other, (low, high) in enumerate(zip(plan.edges, plan.edges[1:], strict=False)):
        if other != own and extent[0] < high and extent[1] >= low:
            askers, least, most = dask.delayed(_askers, nout=3)(added, tiles[own], home, plan.scale, low, high)
            visits.append(
                dask.delayed(_visit)(added, plan.shared, askers, dask.delayed(band)(tiles[other], least, most))
            )
    return visits


def _askers(
    added: Added, tile: pa.Table, home: pa.Table, scale: Scale, low: float, high: float
) -> tuple[pa.Table, float, float]:
    """The rows that reach a strip, and the keys between which their neighbors lie."""
    least, most = added.reach(home, scale)
    reaching = (least < high) & (most >= low)
    askers = tile.take(np.searchsorted(numbers(tile[ROW], 0), numbers(home[ROW], 0)[reaching]))
    return askers, least[reaching].min(initial=np.inf), most[reaching].max(initial=-np.inf)


def _visit(added: Added, question: Question, askers: pa.Table, hosts: pa.Table) -> pa.Table:
    if len(askers) == 0 or len(hosts) == 0:
        return added.schema.empty_table()
    sides = {"a": askers, "b": hosts}
    both = union([table.append_column(SIDE, pa.repeat(side, len(table))) for side, table in sides.items()])
    conditions = {}
    for side in sides:
        given = question.keywords.get(f"where_{side}", [])
        conditions[f"where_{side}"] = [*([given] if isinstance(given, str | dict) else given), f"{SIDE}={side}"]
    return added.answer(question, both, **conditions)


def _addressed(answer: pa.Table, starts: list[int]) -> pd.DataFrame:
    part = np.searchsorted(starts, numbers(answer[ROW], 0), "right") - 1
    return to_pandas(answer.drop_columns(KEY)).assign(**{_PART: part})


def _finish(
    question: Question,
    types: Types,
    schema: pa.Schema,
    partition: pd.DataFrame,
    returned: pd.DataFrame,
    note: tuple[Any, int],
    start: int,
) -> pd.DataFrame:
    idle, expected = note
    if checksum(question, partition) != expected:
        raise CrcpError("the Dask frame gave its rows in another order when it was computed again; persist it first")
    answer = to_tile(returned, schema.remove(schema.get_field_index(KEY)))
    return _attach(types, partition, answer.set_column(0, ROW, pc.subtract(answer[ROW], start)), idle)


def _attach(types: Types, partition: pd.DataFrame, answer: pa.Table, idle: Any) -> pd.DataFrame:
    if len(idle):
        answer = pa.concat_tables([answer, pa.table({ROW: idle})], promote_options="default").sort_by(ROW)
    rows = None if len(answer) == len(partition) else answer[ROW]
    extended: pd.DataFrame = PandasFrame(partition).extend(types.restore(answer), types.kept, rows)
    return extended
