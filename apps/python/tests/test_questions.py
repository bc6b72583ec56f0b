"""The answers, against brute force, for each kind of table."""

from __future__ import annotations

import datetime
import inspect
import logging
from pathlib import Path

import anndata
import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely
from conftest import distances, foreign, make_cells

import crcp


def test_nearest_gives_positions_and_the_neighbors_own_values() -> None:
    cells = make_cells(300, side=12)
    near, lengths = crcp.nearest(cells, add=["level"]), foreign(cells)
    neighbors = cells.iloc[lengths.argmin(axis=1)]
    assert near["nearest_row"].tolist() == neighbors.index.tolist()
    assert near["nearest_distance"].tolist() == lengths.min(axis=1).tolist()
    for new, own in {"id": "cell_id", "color": "cell_type", "level": "level"}.items():
        assert near[f"nearest_{new}"].tolist() == neighbors[own].tolist()


def test_count_has_a_column_for_each_radius_and_color(cells: pd.DataFrame) -> None:
    counts, lengths = crcp.count(cells, within=[7.5, 20]), distances(cells)
    for radius in (7.5, 20):
        for color in ("T", "B", "Tumor"):
            expected = (lengths[:, cells["cell_type"] == color] <= radius).sum(axis=1)
            assert counts[f"count_{radius}_{color}"].tolist() == expected.tolist()


def test_query_lists_the_closest_pairs(cells: pd.DataFrame) -> None:
    lengths = foreign(cells) + np.tril(np.full((200, 200), np.inf))
    a, b = np.unravel_index(np.argsort(lengths, axis=None)[:5], lengths.shape)
    pairs = crcp.query(cells, top=5)
    assert (pairs["a_row"].tolist(), pairs["b_row"].tolist()) == (a.tolist(), b.tolist())
    assert pairs["b_id"].tolist() == cells["cell_id"][b].tolist()
    assert len(crcp.query(cells, top="all", max_distance=3)) == (lengths <= 3).sum()
    assert crcp.query(cells, box=[-np.inf, -np.inf, -1, np.inf])["a_row"].isna().tolist() == [True]
    assert set(crcp.query(cells, between="T", and_="B", ordered=True, top=9)["a_color"]) == {"T"}


def test_encounters_happen_between_fixes() -> None:
    start = pd.Timestamp("2031-03-04 10:00", tz="Europe/Oslo")
    times = pd.DatetimeIndex([start, start + pd.Timedelta("10min")] * 2, name="time")
    fixes = pd.DataFrame({"x": [0, 10, 10, 0], "y": [0, 0, 3, 3], "animal": [7, 7, 8, 8]}, times)
    (spell,) = crcp.encounters(fixes, max_gap={"time": datetime.timedelta(minutes=10)}, max_distance=5).itertuples()
    assert (spell.a_color, spell.b_color, spell.distance, spell.b_row_before) == (7, 8, 3, 2)
    assert [(time - start).seconds for time in (spell.start, spell.time, spell.end)] == [180, 300, 420]


def test_pandas_keeps_its_index_types_and_attributes(cells: pd.DataFrame) -> None:
    levels = pd.CategoricalDtype(["Tumor", "unseen", "T", "B"], ordered=True)
    cells = cells.assign(cell_id=np.arange(200) + 2**60 + 1, things=[{1}, "a"] * 100).astype({"cell_type": levels})
    cells.index = pd.MultiIndex.from_arrays([np.arange(200) % 3, ["same"] * 200])
    cells.attrs["stain"] = "DAPI"
    before = cells.copy()
    near = crcp.nearest(cells, max_distance=3)
    pd.testing.assert_frame_equal(cells, before)
    pd.testing.assert_frame_equal(near[cells.columns], cells)
    assert (near.attrs, near["nearest_color"].dtype, near["nearest_row"].dtype) == (cells.attrs, levels, "Int64")
    found = near.dropna(subset="nearest_row")
    assert 0 < len(found) < 200
    assert (found["nearest_id"] - (2**60 + 1)).tolist() == found["nearest_row"].tolist()


@pytest.mark.parametrize("convert", [pl.from_pandas, pa.Table.from_pandas])
def test_each_kind_of_table_comes_back_as_that_kind(cells: pd.DataFrame, convert: object) -> None:
    cells = cells.astype({"cell_type": "category"})
    table = convert(cells)
    for ask, options in (
        (crcp.nearest, {"k": 2, "box": [0, 0, 50, 50]}),
        (crcp.count, {"within": 9}),
        (crcp.query, {}),
    ):
        answer = ask(table, **options)
        assert type(answer) is type(table)
        assert pa.table(answer).to_pydict() == ask(cells, **options).to_dict("list")


def test_rows_that_are_rejected_go_and_faulty_ones_stay(cells: pd.DataFrame) -> None:
    cells.loc[cells.index[cells["level"] == 1][0], "x"] = np.nan
    cells.loc[cells.index[cells["level"] == 2][0], "x"] = np.nan
    with pytest.warns(crcp.CrcpWarning, match="left out 1 row") as caught:
        near = crcp.nearest(cells, where="level=1", keep=["x"])
    assert caught[0].filename == __file__
    assert near.index.tolist() == cells.index[cells["level"] == 1].tolist()
    assert near["nearest_row"].isna().tolist() == near["x"].isna().tolist()
    assert set(cells["level"][near["nearest_row"].dropna()]) == {1}
    assert near.columns[:2].tolist() == ["x", "nearest_distance"]


def test_a_second_answer_does_not_overwrite_the_first(cells: pd.DataFrame) -> None:
    first = crcp.nearest(cells, to="T")
    with pytest.warns(crcp.CrcpWarning, match="_new"):
        second = crcp.nearest(first, to="B", color="cell_type")
    assert (set(second["nearest_color"]), set(second["nearest_color_new"])) == ({"T"}, {"B"})


def test_a_geodataframe_brings_its_reference_system(tmp_path: Path) -> None:
    points = shapely.points([[0.5, 0], [0.5, 1], [179.5, 0], [-179.9, 0]])
    towns = geopandas.GeoDataFrame({"country": list("abab")}, geometry=points, crs=4326)
    near = crcp.nearest(towns)
    assert (type(near), near.crs, near.geometry.equals(towns.geometry)) == (type(towns), towns.crs, True)
    assert near["nearest_distance"].round().tolist() == [111_195, 111_195, 66_717, 66_717]

    feet = towns.set_crs(2263, allow_override=True)
    assert crcp.query(feet, top="all", max_distance="0.31m")["distance"].tolist() == [1]
    with pytest.raises(crcp.CrcpError, match="2263"):
        crcp.nearest(towns, against=feet)

    lakes = geopandas.GeoDataFrame({"name": ["Round"], "depth": [9]}, geometry=[shapely.box(-1, -1, 1, 0.5)], crs=4326)
    shore = crcp.nearest(towns[:2], against=lakes, add="depth")
    assert (shore["nearest_distance"].round().tolist(), shore["nearest_depth"].tolist()) == ([0, 55_598], [9, 9])
    lakes.to_parquet(tmp_path / "lakes.parquet")
    for regions in (lakes, tmp_path / "lakes.parquet"):
        assert crcp.nearest(towns, regions=regions)["region"].tolist() == ["Round"]
    assert crcp.nearest(towns, regions=lakes.geometry[0]).index.tolist() == [0]


def test_the_second_table_may_be_a_file(cells: pd.DataFrame, tmp_path: Path) -> None:
    first, second = cells[:100], cells[100:]
    second.to_csv(tmp_path / "second.csv", index=False)
    a, b = divmod(distances(cells)[:100, 100:].argmin(), 100)
    for against in (second, tmp_path / "second.csv"):
        pair = crcp.query(first, against=against).iloc[0]
        assert pair[["a_row", "b_row", "a_id", "b_id"]].tolist() == [a, b, f"c{a}", f"c{100 + b}"]


def test_anndata_gives_its_observations(cells: pd.DataFrame) -> None:
    obs = cells[["cell_type"]].set_axis(cells["cell_id"].to_numpy()).assign(x=0, y=0)
    data = anndata.AnnData(obs=obs, obsm={"spatial": cells[["x", "y"]].to_numpy()})
    near, expected = crcp.nearest(data), crcp.nearest(cells)
    assert near.index.equals(data.obs_names)
    assert near.columns.tolist()[:4] == ["cell_type", "x", "y", "nearest_distance"]
    assert near["nearest_id"].tolist() == expected["nearest_id"].tolist()


def test_defaults_that_change_the_answer_are_logged(cells: pd.DataFrame, caplog: pytest.LogCaptureFixture) -> None:
    with caplog.at_level(logging.INFO, "crcp"):
        pairs = crcp.query(cells.assign(image=cells["level"] % 2))
    assert sorted(pairs["group"]) == ["0", "1"]
    assert any(level == logging.WARNING and 'by="none"' in text for _, level, text in caplog.record_tuples)
    assert any(level == logging.INFO and "200 points" in text for _, level, text in caplog.record_tuples)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"max_distanse": 3}, "did you mean `max_distance`"),
        ({"to": "Tumour"}, 'did you mean "Tumor"'),
        ({"k": -1}, "`k` must be"),
        ({"output": "near.csv"}, "no option"),
        ({"to": object()}, "the type object"),
    ],
)
def test_a_bad_keyword_is_refused_in_pythons_spelling(cells: pd.DataFrame, options: dict, words: str) -> None:
    with pytest.raises(crcp.CrcpError, match=words):
        crcp.nearest(cells, **options)


def test_an_empty_table_gives_an_empty_answer(cells: pd.DataFrame, recwarn: pytest.WarningsRecorder) -> None:
    near = crcp.nearest(cells[:0])
    assert (len(near), near.columns.tolist()) == (0, crcp.nearest(cells).columns.tolist())


def test_keywords_are_in_the_signature_and_the_help() -> None:
    assert {"max_distance", "where_a", "to_each"} <= inspect.signature(crcp.nearest).parameters.keys()
    assert "the K nearest neighbors" in crcp.nearest.__doc__


def test_an_index_answers_boxes(cells: pd.DataFrame) -> None:
    corners = np.random.default_rng(1).uniform(0, 90, (40, 2))
    boxes = np.hstack([corners, corners + 12])
    expected = []
    for box in boxes:
        inside = cells["x"].between(box[0], box[2]) & cells["y"].between(box[1], box[3])
        lengths = np.where(np.outer(inside, inside), foreign(cells), np.inf)
        expected.append((*divmod(lengths.argmin(), 200), lengths.min()) if lengths.min() < np.inf else None)
    assert None in expected
    with crcp.Index(cells) as index:
        assert [index.closest_pair(box) for box in boxes] == expected
        pairs = index.closest_pairs(boxes)
        assert [None if pd.isna(pair.a) else pair for pair in pairs.itertuples(index=False)] == expected
        assert index.closest_pairs(boxes.tolist()).equals(pairs)
        assert len(index.closest_pairs([])) == 0
        chosen = crcp.query(cells, between="T", and_="B", min_distance=2, ordered=True).iloc[0]
        assert index.closest_pair(between="T", and_="B", min_distance=2, ordered=True) == tuple(
            chosen[["a_row", "b_row", "distance"]]
        )
        with pytest.raises(crcp.CrcpError, match="needs 4 numbers"):
            index.closest_pair([1, 2, 3])
    with pytest.raises(crcp.CrcpError, match="closed"):
        index.closest_pair()


def test_an_index_on_the_globe_takes_west_south_east_north() -> None:
    towns = pa.table({"lat": [None, 10, 10, 50], "lon": [0, 179.5, -179.5, 3], "country": list("aabb")})
    with pytest.warns(crcp.CrcpWarning):
        index = crcp.Index(towns)
    assert index.closest_pair([170, 0, -170, 20])[:2] == (1, 2)
