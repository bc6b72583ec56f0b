"""Times one job of the Python package or of its peer, from frame to frame: frames.py JOB FILE.

The job `dask` takes a number of rows and a scratch folder. Each prints the seconds and a digest of the answer.
"""

from __future__ import annotations

import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

# The package as it is built in this checkout.
sys.path.insert(0, str(Path(__file__).parents[2] / "python" / "src"))

AXES, TO, RADIUS = ["x_centroid", "y_centroid"], "type 3", 20
BOXES, ROWS_IN_A_FILE = 100_000, 2_000_000

Finish = tuple[float, list[float]]


def timed(work: Callable[[], Any], runs: int = 3) -> tuple[float, Any]:
    """The median time, and the last answer."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), answer


def digest(table: pd.DataFrame, prefix: str) -> list[float]:
    weights = np.arange(len(table)) % 997 + 1
    names = sorted(name for name in table.columns if name.startswith(prefix))
    return [float(table[name].fillna(0).to_numpy(np.float64) @ weights) for name in names]


def nearest(cells: pd.DataFrame) -> Finish:
    import crcp

    seconds, near = timed(lambda: crcp.nearest(cells, to=TO))
    return seconds, digest(near, "nearest_distance")


def nearest_scipy(cells: pd.DataFrame) -> Finish:
    def work() -> pd.DataFrame:
        xy, own = cells[AXES].to_numpy(), (cells["cell_type"] == TO).to_numpy()
        tree = cKDTree(xy[own], balanced_tree=False)
        distance, found = np.empty(len(xy)), np.empty(len(xy), np.intp)
        distance[~own], found[~own] = tree.query(xy[~own], workers=-1)
        # A cell of that type finds itself first.
        distance[own], found[own] = (column[:, 0] for column in tree.query(xy[own], k=[2], workers=-1))
        row = np.flatnonzero(own)[found]
        ids, colors = (cells[name].array.take(row) for name in ("cell_id", "cell_type"))
        return cells.assign(nearest_distance=distance, nearest_row=row, nearest_id=ids, nearest_color=colors)

    seconds, near = timed(work)
    return seconds, digest(near, "nearest_distance")


def count(cells: pd.DataFrame) -> Finish:
    import crcp

    seconds, counts = timed(lambda: crcp.count(cells, within=RADIUS))
    return seconds, digest(counts, "count_")


def count_scipy(cells: pd.DataFrame) -> Finish:
    def work() -> pd.DataFrame:
        xy, counts = cells[AXES].to_numpy(), {}
        for to in cells["cell_type"].unique():
            own = (cells["cell_type"] == to).to_numpy()
            tree = cKDTree(xy[own], balanced_tree=False)
            counts[f"count_{RADIUS}_{to}"] = tree.query_ball_point(xy, RADIUS, return_length=True, workers=-1) - own
        return cells.assign(**counts)

    seconds, counts = timed(work, 1)
    return seconds, digest(counts, "count_")


def boxes() -> Any:
    """A tenth of the side each, spread evenly. The suite makes the same ones for the library."""
    low = 9000 * (np.outer(np.arange(BOXES), [0.7548776662466927, 0.5698402909980532]) % 1)
    return np.hstack([low, low + 1000])


def closest_pairs(cells: pd.DataFrame) -> Finish:
    import crcp

    index, sides = crcp.Index(cells, threads=1), boxes()
    seconds, pairs = timed(lambda: index.closest_pairs(sides))
    return seconds, digest(pairs, "distance")


def closest_pair(cells: pd.DataFrame) -> Finish:
    import crcp

    index, sides = crcp.Index(cells), boxes()[: BOXES // 10].tolist()
    seconds, pairs = timed(lambda: [index.closest_pair(box) for box in sides])
    return seconds / len(sides), digest(
        pd.DataFrame({"distance": [pair and pair.distance for pair in pairs]}), "distance"
    )


def first_call(cells: pd.DataFrame) -> Finish:
    def work() -> Any:
        import crcp

        return crcp.query(cells[:100])

    seconds, pairs = timed(work, 1)
    return seconds, digest(pairs, "distance")


def on_dask(rows: int, scratch: Path) -> Finish:
    """From Parquet to Parquet, on two workers of 4 GB. SciPy checks the first file's rows."""
    import dask.dataframe as dd
    import pyarrow.parquet
    from distributed import Client, LocalCluster
    from make_tables import cells

    import crcp

    files = [scratch / f"{i}.parquet" for i in range(max(2, math.ceil(rows / ROWS_IN_A_FILE)))]
    for seed, path in enumerate(files):
        pyarrow.parquet.write_table(cells(rows // len(files), seed), path)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": scratch}
    with LocalCluster(n_workers=2, threads_per_worker=1, memory_limit="4GB", **local) as cluster, Client(cluster):
        seconds, _ = timed(
            lambda: crcp.nearest(dd.read_parquet(files), to=TO, threads=1).to_parquet(scratch / "out"), 1
        )

    targets = pd.concat(pd.read_parquet(path, columns=AXES, filters=[("cell_type", "==", TO)]) for path in files)
    near = pd.read_parquet(scratch / "out" / "part.0.parquet").head(200_000)
    both = cKDTree(targets.to_numpy(), balanced_tree=False).query(near[AXES].to_numpy(), k=2, workers=-1)[0]
    np.testing.assert_allclose(near["nearest_distance"], np.where(near["cell_type"] == TO, both[:, 1], both[:, 0]))
    return seconds, []


if __name__ == "__main__":
    job, *words = sys.argv[1:]
    if job == "dask":
        seconds, numbers = on_dask(int(words[0]), Path(words[1]))
    else:
        seconds, numbers = globals()[job](pd.read_parquet(words[0]))
    print(json.dumps({"seconds": seconds, "digest": numbers}))
