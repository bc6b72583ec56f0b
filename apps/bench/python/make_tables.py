"""Writes the seeded tables of the whole-job benchmarks: make_tables.py FOLDER [POINTS]."""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

BLOBS, SIGMA, SIDE = 400, 150.0, 10_000.0
TYPES = [f"type {i}" for i in range(12)]
STAINS = ["DAPI", "CD45", "PanCK", "Vimentin"]


def places(random: np.random.Generator, rows: int) -> dict[str, pa.Array]:
    """Positions in Gaussian blobs, and a type for each."""
    centers = random.uniform(0, SIDE, (BLOBS, 2))[random.integers(BLOBS, size=rows)]
    x, y = random.normal(centers, SIGMA).round(4).T
    return {
        "x_centroid": pa.array(x),
        "y_centroid": pa.array(y),
        "cell_type": pa.array(TYPES).take(random.integers(len(TYPES), size=rows)),
    }


def cells(rows: int, seed: int = 1) -> pa.Table:
    """A cell table as an imaging pipeline exports it."""
    random = np.random.default_rng(seed)
    return pa.table(
        {
            "cell_id": pa.array([f"cell-{i}" for i in range(rows)]),
            **places(random, rows),
            "area": random.gamma(9, 9, rows).round(2).astype(np.float32),
            "counts": random.poisson(180, rows).astype(np.int32),
            **{f"marker_{i}": random.gamma(2, 1.5, rows).round(3) for i in range(5)},
            "stain": pa.array(STAINS).take(random.integers(len(STAINS), size=rows)),
        }
    )


def wide(rows: int = 10_000, genes: int = 2_000, seed: int = 2) -> pa.Table:
    """Few cells, with a column for each gene."""
    random = np.random.default_rng(seed)
    levels = {f"gene_{i}": random.gamma(1, 2, rows).round(2) for i in range(genes)}
    return pa.table({**places(random, rows), **levels})


def rivers(random: np.random.Generator, count: int, edges: int = 500, step: float = 0.001) -> pa.Table:
    """Random walks in the unit square, as WKT."""
    steps = random.normal(0, step, (count, edges + 1, 2))
    walks = np.abs((random.random((count, 1, 2)) + steps.cumsum(axis=1) + 1) % 2 - 1).round(7)
    lines = [f"LINESTRING ({', '.join(f'{x} {y}' for x, y in walk.tolist())})" for walk in walks]
    return pa.table({"name": [f"river {i}" for i in range(count)], "wkt": lines})


def main(folder: Path, points: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    table = cells(2 * points)
    pyarrow.parquet.write_table(table, folder / "cells.parquet")
    with (folder / "cells.csv").open("wb") as file:
        # Arrow would put quotes around the names.
        file.write(f"{','.join(table.column_names)}\n".encode())
        pyarrow.csv.write_csv(table, file, pyarrow.csv.WriteOptions(include_header=False, quoting_style="none"))
    with pyarrow.parquet.ParquetWriter(folder / "cells-10x.parquet", table.schema) as writer:
        for seed in range(10):
            writer.write_table(cells(2 * points, seed))
    pyarrow.parquet.write_table(wide(), folder / "wide.parquet")
    random = np.random.default_rng(3)
    pyarrow.csv.write_csv(rivers(random, max(1, points // 500)), folder / "rivers.csv")
    x, y = random.random((2, points))
    pyarrow.parquet.write_table(pa.table({"x": x, "y": y}), folder / "places.parquet")


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 1_000_000)
