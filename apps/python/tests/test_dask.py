"""A Dask frame gets the answer that the same table gets in one piece."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from conftest import make_cells
from distributed import Client, LocalCluster, WorkerPlugin

import crcp


@pytest.fixture(autouse=True)
def one_thread(request: pytest.FixtureRequest) -> Iterator[None]:
    with dask.config.set({} if "client" in request.fixturenames else {"scheduler": "sync"}):
        yield


@pytest.fixture
def client() -> Iterator[Client]:
    os.environ["PYTHONPATH"] = os.pathsep.join([str(Path(crcp.__file__).parents[1]), str(Path(__file__).parent)])
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster) as client,
    ):
        yield client


def parted(table: pd.DataFrame) -> Any:
    """Partitions of very different sizes, of which the first and one more are empty."""
    cuts = [0, 0, 3, len(table) // 5, len(table) // 5, len(table)]
    return dd.from_map(lambda start, end: table.iloc[start:end], cuts[:-1], cuts[1:], meta=table.iloc[:0])


def assert_same(ask: Any, table: pd.DataFrame, **options: Any) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", crcp.CrcpWarning)
        frame = parted(table)
        expected, answer = ask(frame.compute(), **options), ask(frame, **options)
    assert isinstance(answer, dd.DataFrame)
    assert len(expected) > 0
    pd.testing.assert_frame_equal(answer.compute(), expected, check_exact=True)


def skewed() -> pd.DataFrame:
    """A crowded grid full of ties, a few far points, a rare color at one end, and some faulty rows."""
    cells = make_cells(400, side=14)
    cells.loc[::40, "x"] *= 1000
    cells.loc[[17, 390], ["x", "cell_type"]] = [-5.0, "rare"]
    cells.loc[[0, 1, 2, 77], "y"] = np.nan
    return cells.set_axis(np.arange(400)[::-1] * 3)


BOXES = pd.DataFrame({"xmin": [0, 3, 50_000], "ymin": [0, 2, 0], "xmax": [9, 5000, 50_001], "ymax": [6, 4, 1]})


@pytest.mark.parametrize(
    ("ask", "options"),
    [
        (crcp.nearest, {"to": "rare", "add": "level"}),
        (crcp.nearest, {"k": 3, "to_each": True, "where_b": "level=1..", "metric": "l1", "weights": [0.5, 2]}),
        (crcp.nearest, {"max_distance": 1, "min_distance": 0.5, "where": "level!=2", "boxes": BOXES, "keep": ["x"]}),
        (crcp.nearest, {"by": ["level", "y:5"], "periodic": [20_000, 14]}),
        (crcp.nearest, {"against": make_cells(30, 5, side=14)}),
        (crcp.count, {"within": [1, 5], "where_a": "level=..3"}),
        (crcp.count, {"within": 2, "by": "level", "summary": True}),
        (crcp.query, {"min_distance": 0.5}),
        (crcp.query, {"top": 30, "between": "rare", "ordered": True}),
        (crcp.query, {"top": "all", "max_distance": 1, "boxes": BOXES}),
        (crcp.query, {"per": "color", "max_distance": 6}),
        (crcp.query, {"per": "level", "top": 4}),
        (crcp.query, {"by": "level", "top": 2, "between": "rare"}),
        (crcp.query, {"against": make_cells(30, 5, side=14), "top": 7}),
    ],
)
def test_tiles_give_the_same_answer_ties_included(ask: Any, options: dict[str, Any]) -> None:
    assert_same(ask, skewed(), **options)


def test_groups_too_large_for_a_tile_are_cut_into_strips(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("crcp._dask.plan.TILE_ROWS", 45)
    cells = skewed().assign(image=pd.array(["a", "a", None, "b", "a"] * 80))
    assert_same(crcp.nearest, cells)
    assert_same(crcp.query, cells, top=3, min_distance=1)


@pytest.mark.parametrize("metric", ["geo", "wgs84"])
def test_pairs_may_cross_the_antimeridian_and_the_pole(metric: str) -> None:
    random = np.random.default_rng(2)
    longitudes = np.concatenate([random.uniform(-180, 180, 60), (random.normal(0, 1, 60) + 360) % 360 - 180])
    latitudes = np.concatenate([random.uniform(88, 90, 60), random.normal(0, 1, 60)])
    towns = pd.DataFrame({"lon": longitudes, "lat": latitudes, "country": pd.Categorical(list("abc") * 40)})
    assert_same(crcp.nearest, towns, metric=metric)
    assert_same(crcp.count, towns, metric=metric, within="90km")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"max_distance": 6},
        {"max_distance": 9, "by": "time:30min", "top": 3},
        {"max_distance": 6, "by": "yard", "summary": True},
    ],
)
def test_encounters_go_by_spans_of_time_or_by_groups(fixes: pd.DataFrame, options: dict[str, Any]) -> None:
    assert_same(crcp.encounters, fixes, max_gap={"time": "2min"}, **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"periodic": [200]}, "a periodic cell needs `by`"),
        ({"summary": True}, "`summary` needs `by`"),
        ({"to": "Tumour"}, "did you mean"),
    ],
)
def test_what_tiles_cannot_answer_is_refused(cells: pd.DataFrame, options: dict[str, Any], words: str) -> None:
    with pytest.raises(crcp.CrcpError, match=words):
        crcp.nearest(parted(cells), **options)


def test_a_frame_whose_order_changes_is_refused(cells: pd.DataFrame) -> None:
    shuffled = dd.from_pandas(cells, npartitions=2).map_partitions(lambda part: part.sample(frac=1))
    with pytest.raises(crcp.CrcpError, match="persist it first"):
        crcp.nearest(shuffled).compute()


class DieOnce(WorkerPlugin):
    """Ends the first worker that finishes a visit to another strip."""

    def __init__(self, mark: Path) -> None:
        self.mark = mark

    def transition(self, key: Any, start: str, finish: str, **_: Any) -> None:
        if finish == "memory" and str(key).startswith("_visit") and not self.mark.exists():
            self.mark.touch()
            os._exit(1)


def test_a_cluster_gives_the_same_answer_though_it_loses_a_worker(client: Client, tmp_path: Path) -> None:
    client.register_plugin(DieOnce(tmp_path / "died"))
    assert_same(crcp.nearest, skewed(), k=2)
    assert (tmp_path / "died").exists()
    assert_same(crcp.count, skewed(), within=3)
    assert_same(crcp.query, skewed(), top=20, min_distance=1)
