"""`query` and `encounters`. Their answers are small, so those of the tiles are merged in one place."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .plan import Plan
from .tiles import Question, band, to_pandas, union

_PLACE = "\0place"


def concatenated(plan: Plan) -> Any:
    """For tiles of whole groups, which come in the order of the groups."""
    return _as_dask(
        plan, _compute(plan, [dask.delayed(Question.answer)(plan.shared, tile) for tile in plan.tiles(plan.located())])
    )


def closest_pairs(plan: Plan) -> Any:
    """A pair that is not within one strip is near an edge of both, no farther than the pairs that were found."""
    per, top = "per" in plan.question.keywords, plan.facts["top"]
    # The counts of `per` are sums, so no tile may leave any out.
    more = {"top": None} if per and not plan.by_groups else {}
    tiles = plan.tiles(plan.located())
    if not plan.whole:
        (tiles,) = dask.persist(tiles)
    places = _places(plan)
    found = _compute(plan, [dask.delayed(Question.answer)(plan.shared, tile, **more) for tile in tiles])
    found = found.dropna(subset="distance").merge(places, how="left")
    wanted = math.inf if plan.by_groups or (per and top is None) else top or 1
    if not plan.whole:
        last = _in_order(plan, found).groupby(_PLACE).nth(int(min(wanted, len(found) + 1)) - 1)
        bound = last["distance"].max() if len(last) == len(places) > 0 and not per else math.inf
        span = plan.scale.span(min(bound, plan.scale.limit))
        visits = [
            dask.delayed(_across)(
                plan.shared,
                dask.delayed(band)(tiles[i], plan.edges[j] - span, math.inf),
                dask.delayed(band)(tiles[j], -math.inf, plan.edges[i + 1] + span),
                more,
            )
            for i, j in itertools.combinations(range(len(tiles)), 2)
            if plan.edges[j] - plan.edges[i + 1] <= span
        ]
        found = pd.concat([found, _compute(plan, visits).dropna(subset="distance").merge(places, how="left")])
    if not plan.by_groups:
        found = _in_order(plan, found)
        same = [_PLACE, *(["per_a", "per_b"] if per else ["a_row", "b_row"])]
        if "count" in found:
            found["count"] = found.groupby(same, dropna=False)["count"].transform("sum")
        found = found.drop_duplicates(same)
    found = _firsts(found, [_PLACE], wanted)
    unanswered = places[~places[_PLACE].isin(found[_PLACE])]
    return _as_dask(plan, pd.concat([found, unanswered]).sort_values(_PLACE, kind="stable"))


def _places(plan: Plan) -> pd.DataFrame:
    """Each group and region, numbered in order. The digest's answer has a row for each."""
    places = to_pandas(plan.example.select(_place_names(plan))).drop_duplicates()
    return places.assign(**{_PLACE: np.arange(len(places))})


def _place_names(plan: Plan) -> list[str]:
    return list(
        itertools.takewhile(lambda name: name not in ("per_a", "a_color", "distance"), plan.example.column_names)
    )


def _in_order(plan: Plan, pairs: pd.DataFrame) -> pd.DataFrame:
    """By distance, then the earlier row, then the later. The rows of `against` come after all others."""
    a, b = (pairs[name].to_numpy(np.int64) for name in ("a_row", "b_row"))
    if "against" in plan.question.keywords:
        b = b + plan.starts[-1]
    return pairs.iloc[
        np.lexsort((np.maximum(a, b), np.minimum(a, b), pairs["distance"].to_numpy(np.float64)))
    ].reset_index(drop=True)


def _firsts(rows: pd.DataFrame, place: list[str], count: float) -> pd.DataFrame:
    return rows.groupby(place).head(int(min(count, len(rows))))


def _across(question: Question, first: pa.Table, second: pa.Table, more: dict[str, Any]) -> pa.Table | None:
    if len(first) == 0 or len(second) == 0:
        return None
    both = question.answer(union([first, second]), **more)
    if "count" not in both.column_names:
        return both
    # The pairs within either band were counted with their own strip.
    at = both.schema.get_field_index("count")
    alone = [question.answer(table, **more) for table in (first, second)]
    return pa.concat_tables([both, *(table.set_column(at, "count", pc.negate(table["count"])) for table in alone)])


def meetings(plan: Plan) -> Any:
    """By spans of time. Two legs that overlap lie within one span, or within two gaps of an edge between spans."""
    keywords, margin = plan.question.keywords, plan.scale.span(2 * plan.scale.limit)
    spells = "max_distance" in keywords
    tiles = plan.tiles(plan.located())
    seams = [
        dask.delayed(union)(
            [
                dask.delayed(band)(tile, edge - margin, edge + margin)
                for tile, low, high in zip(tiles, plan.edges, plan.edges[1:], strict=False)
                if low <= edge + margin and high >= edge - margin
            ]
        )
        for edge in plan.edges[1:-1]
    ]
    more = {"top": None} if spells else {}
    found = _compute(plan, [dask.delayed(Question.answer)(plan.shared, tile, **more) for tile in tiles + seams])

    # A tile puts first the track that it sees first, and so does the whole frame.
    names = _track_names(plan)

    def rank_of(colors: pd.Series[Any]) -> Any:
        return pc.index_in(pa.array(colors).cast(names.type), names).to_numpy(zero_copy_only=False)

    if not keywords.get("ordered") and not keywords.keys() & {"where_a", "where_b"}:
        reverse = rank_of(found["a_color"]) > rank_of(found["b_color"])
        other = {name: {"a_": "b_", "b_": "a_"}.get(name[:2], name[:2]) + name[2:] for name in found.columns}
        found = pd.concat([found[~reverse], found[reverse].rename(columns=other)], ignore_index=True)
    places = _place_names(plan)
    pair = [*places, "a_color", "b_color"]
    if spells:
        # Pieces of one spell overlap or touch.
        found = found.sort_values([*pair, "start"], ignore_index=True)
        start, end = (
            found[name].astype("int64[pyarrow]" if found[name].dtype.kind == "M" else "float64").to_numpy()
            for name in ("start", "end")
        )
        number = found.groupby(pair, sort=False).ngroup()
        reached = pd.Series(end).groupby(number).cummax().groupby(number).shift()
        found["\0spell"] = (~(start <= reached)).cumsum()
        pair = ["\0spell"]
        pieces = found.groupby(pair)
        found = found.assign(start=pieces["start"].transform("min"), end=pieces["end"].transform("max"))
    found["\0bin"] = found.groupby("group")["time"].transform("min") if "group" in places else 0
    tracks = np.sort([rank_of(found[f"{end}_color"]) for end in "ab"], axis=0)
    found = found.assign(**{"\0a": tracks[0], "\0b": tracks[1]})
    found = found.sort_values(
        ["\0bin", *(["box"] if "box" in places else []), "distance", "\0a", "\0b", "time"]
    ).drop_duplicates(pair)
    return _as_dask(plan, _firsts(found, ["\0bin", *places], plan.facts["top"] or math.inf))


def _track_names(plan: Plan) -> pa.Array:
    """The tracks in order of appearance, as the column `a_color` has them."""
    (column,) = (column for column in plan.layout["columns"] if column["name"] == "a_color")
    if "source" not in column:
        return pa.array(plan.facts["whole"]["labels"], pa.string())
    return plan.digest.filter(plan.facts["usable"])[plan.question.needed[column["index"]]].unique()


def _compute(plan: Plan, answers: Sequence[Any]) -> pd.DataFrame:
    schema = plan.example.schema
    tables = [table.cast(schema) for table in dask.compute(*answers) if table is not None and len(table) > 0]
    return to_pandas(pa.concat_tables([schema.empty_table(), *tables]))


def _as_dask(plan: Plan, answer: pd.DataFrame) -> Any:
    schema = plan.example.schema
    table = pa.table([pa.array(answer[field.name], field.type, from_pandas=True) for field in schema], schema=schema)
    return dd.from_pandas(pd.DataFrame(plan.types.restore(table)), npartitions=1)
