"""What the command writes is read back by pyarrow, pandas and polars as the user's own table."""

from __future__ import annotations

import datetime
import decimal
import subprocess
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pytest

COMMAND = Path(__file__).parents[2] / "cli" / "dist" / "main.js"


def write_arrow(table: pa.Table, path: Path) -> None:
    with pa.ipc.new_file(path, table.schema, options=pa.ipc.IpcWriteOptions(compression="lz4")) as writer:
        writer.write_table(table, max_chunksize=2)


WRITE = {"parquet": pyarrow.parquet.write_table, "arrow": write_arrow}
READ = {"parquet": pyarrow.parquet.read_table, "arrow": lambda path: pa.ipc.open_file(path).read_all()}


def typed_table() -> pa.Table:
    levels = pa.DictionaryArray.from_arrays([3, None, 0], ["low", "unseen", "mid", "high"], ordered=True)
    times = pd.to_datetime(["2031-03-04 05:06:07.123456789", None, "1950-01-01 00:00:00.0"])
    frame = pd.DataFrame(
        {
            "x": pd.array([0.1, 3, 9], "float32"),
            "y": [0, 4, 1],
            "label": ["a", "b", "a"],
            "naive": times,
            "zoned": times.tz_localize("Asia/Kolkata").as_unit("us"),
            "span": pd.to_timedelta([1, None, -3], "ms"),
            "large": pd.array([2**64 - 1, None, 0], "UInt64"),
            "bytes": [b"\xff\x00", b"", None],
            "price": [decimal.Decimal("12345678901234567890.5"), None, decimal.Decimal("-0.1")],
            "day": [datetime.date(2031, 3, 4), None, datetime.date(1, 1, 1)],
            "nested": [{"at": ["here", None]}, None, {"at": []}],
        },
        pd.Index(["p", "q", "r"], name="barcode"),
    )
    return pa.Table.from_pandas(frame).append_column("level", levels)


@pytest.mark.parametrize("flags", [[], ["--where", "y!=1"]])
@pytest.mark.parametrize("written", ["parquet", "arrow"])
@pytest.mark.parametrize("given", ["parquet", "arrow"])
def test_the_table_comes_back_as_it_was(given: str, written: str, flags: list[str], tmp_path: Path) -> None:
    source, output = tmp_path / f"in.{given}", tmp_path / f"out.{written}"
    WRITE[given](typed_table(), source)
    subprocess.run(["node", COMMAND, "nearest", source, "-o", output, *flags], check=True, capture_output=True)
    before, after = READ[given](source).slice(0, 2 if flags else 3), READ[written](output)
    assert after.select(before.column_names).equals(before)
    frame = after.to_pandas()
    pd.testing.assert_frame_equal(frame[before.to_pandas().columns], before.to_pandas())
    assert frame["nearest_color"].tolist()[:2] == ["b", "a"]
    assert {"parquet": pl.read_parquet, "arrow": pl.read_ipc}[written](output)["level"].to_list()[:2] == ["high", None]


@pytest.mark.parametrize("given", ["parquet", "arrow"])
def test_the_types_of_polars_come_back(given: str, tmp_path: Path) -> None:
    label = pl.Series(["a label longer than a view", "b"], dtype=pl.Categorical)
    level = pl.Series(["low", None], dtype=pl.Enum(["high", "low"]))
    table = pl.DataFrame({"x": [0, 3], "y": [0, 4], "label": label, "level": level, "note": [None, "é" * 20]})
    {"parquet": table.write_parquet, "arrow": table.write_ipc}[given](tmp_path / "in")
    for name, read in (("out.parquet", pl.read_parquet), ("out.arrow", pl.read_ipc)):
        subprocess.run(["node", COMMAND, "nearest", "in", "-o", name], cwd=tmp_path, check=True, capture_output=True)
        after = read(tmp_path / name)[table.columns]
        assert (after.schema, after.to_dicts()) == (table.schema, table.to_dicts())


def test_parquets_own_types_come_back_from_a_writer_that_knows_no_arrow(tmp_path: Path) -> None:
    ends = pa.array([datetime.datetime(9999, 12, 31), None], pa.timestamp("us"))
    keys = pa.array([bytes(range(16)), None], pa.uuid())
    table = pa.table({"x": [0, 3], "y": [0, 4], "label": ["a", "b"], "end": ends, "key": keys})
    pyarrow.parquet.write_table(table, tmp_path / "in", store_schema=False, use_deprecated_int96_timestamps=True)
    for name in ("out.parquet", "out.csv"):
        subprocess.run(["node", COMMAND, "nearest", "in", "-o", name], cwd=tmp_path, check=True, capture_output=True)
    before, after = (pyarrow.parquet.read_table(tmp_path / name) for name in ("in", "out.parquet"))
    assert after.select(before.column_names).equals(before)
    assert ",9999-12-31" in (tmp_path / "out.csv").read_text()
