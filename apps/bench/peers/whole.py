"""The scripts that a user would write for a whole job, from file to file: whole.py JOB FILE…"""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path

import numpy as np
import polars as pl
from scipy.spatial import cKDTree

AXES = ["x_centroid", "y_centroid"]


def read(path: str, columns: list[str] | None = None) -> pl.DataFrame:
    return pl.read_csv(path, columns=columns) if path.endswith(".csv") else pl.read_parquet(path, columns=columns)


def write(table: pl.DataFrame, path: str) -> None:
    table.write_csv(path) if path.endswith(".csv") else table.write_parquet(path)


def nearest(path: str, output: str, to: str) -> None:
    cells = read(path)
    xy, own = cells.select(AXES).to_numpy(), (cells["cell_type"] == to).to_numpy()
    rows = np.flatnonzero(own)
    tree = cKDTree(xy[rows], balanced_tree=False)
    distance, found = np.empty(len(xy)), np.empty(len(xy), np.intp)
    distance[~own], found[~own] = tree.query(xy[~own], workers=-1)
    # A cell of that type finds itself first.
    distance[own], found[own] = (column[:, 0] for column in tree.query(xy[own], k=[2], workers=-1))
    neighbor = rows[found]
    named = {"nearest_id": cells["cell_id"].gather(neighbor)} if "cell_id" in cells.columns else {}
    added = {"nearest_distance": distance, "nearest_row": neighbor + 1, **named}
    write(cells.with_columns(**added, nearest_color=cells["cell_type"].gather(neighbor)), output)


def query(path: str) -> None:
    cells = read(path, [*AXES, "cell_type"])
    parts = [part.select(AXES).to_numpy() for part in cells.partition_by("cell_type")]
    best = np.inf
    for i, part in enumerate(parts[:-1]):
        tree = cKDTree(part, balanced_tree=False)
        for other in parts[i + 1 :]:
            best = min(best, tree.query(other, distance_upper_bound=best, workers=-1)[0].min())
    print(json.dumps({"distance": best}))


def count(path: str, output: str, within: str) -> None:
    cells = read(path)
    xy, counts = cells.select(AXES).to_numpy(), {}
    for to in cells["cell_type"].unique():
        own = (cells["cell_type"] == to).to_numpy()
        tree = cKDTree(xy[own], balanced_tree=False)
        found = tree.query_ball_point(xy, float(within), return_length=True, workers=-1)
        counts[f"count_{within}_{to}"] = found - own
    write(cells.with_columns(**counts), output)


def rivers(path: str, output: str, against: str) -> None:
    import shapely

    points = read(path)
    corners, river = shapely.get_coordinates(shapely.from_wkt(read(against)["wkt"].to_numpy()), return_index=True)
    starts = np.flatnonzero(river[:-1] == river[1:])
    tree = shapely.STRtree(shapely.linestrings(np.stack([corners[starts], corners[starts + 1]], axis=1)))
    places = shapely.points(points.select("x", "y").to_numpy())
    (_, edge), distance = tree.query_nearest(places, return_distance=True, all_matches=False)
    write(points.with_columns(nearest_distance=distance, nearest_row=river[starts[edge]] + 1), output)


def digest(path: str) -> None:
    """Prints the shape of an output, and sums of its distances and counts that change if any row's do."""
    table = pl.scan_csv(path) if path.endswith(".csv") else pl.scan_parquet(path)
    names = sorted(name for name in table.collect_schema() if name.startswith(("nearest_distance", "count_")))
    weight = pl.int_range(pl.len()) % 997 + 1
    sums = table.select(pl.len(), *((pl.col(name) * weight).sum() for name in names)).collect().row(0)
    print(json.dumps(sums))


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
    status = Path("/proc/self/status")
    if os.environ.get("CRCP_TELL_PEAK") and status.exists():
        os.write(3, status.read_text().split("VmHWM:")[1].split()[0].encode())
