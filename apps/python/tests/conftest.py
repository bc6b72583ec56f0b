from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pytest


def make_cells(rows: int, seed: int = 23, side: int | None = None) -> pd.DataFrame:
    """With `side`, the points lie on a grid of that many, so that ties and duplicates abound."""
    random = np.random.default_rng(seed)
    x, y = random.uniform(0, 100, (2, rows)) if side is None else random.integers(side, size=(2, rows)).astype(float)
    return pd.DataFrame(
        {
            "cell_id": [f"c{i}" for i in range(rows)],
            "x": x,
            "y": y,
            "cell_type": random.choice(["T", "B", "Tumor"], rows),
            "level": random.integers(5, size=rows),
        }
    )


def distances(table: pd.DataFrame) -> Any:
    """Between each two rows, and infinite from a row to itself."""
    x, y = table["x"].to_numpy(), table["y"].to_numpy()
    lengths = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
    np.fill_diagonal(lengths, np.inf)
    return lengths


def foreign(table: pd.DataFrame) -> Any:
    colors = table["cell_type"].to_numpy()
    return np.where(colors[:, None] == colors, np.inf, distances(table))


@pytest.fixture
def cells() -> pd.DataFrame:
    return make_cells(200)


@pytest.fixture
def fixes() -> pd.DataFrame:
    """Five walkers in a small yard, with uneven steps and some long pauses, in no order."""
    random = np.random.default_rng(4)
    tracks = []
    for animal in ("wren", "ibis", "kite", "lark", "tern"):
        seconds = np.cumsum(random.choice([20, 45, 70, 400], 120, p=[0.4, 0.3, 0.25, 0.05]))
        x, y = np.abs(np.cumsum(random.normal(0, 2, (2, 120)), axis=1) % 40 - 20)
        times = pd.Timestamp("2031-03-04", tz="UTC") + pd.to_timedelta(seconds, "s")
        tracks.append(pd.DataFrame({"animal": animal, "x": x, "y": y, "time": times, "yard": np.arange(120) // 60}))
    return pd.concat(tracks).sample(frac=1, random_state=1).reset_index(drop=True)
