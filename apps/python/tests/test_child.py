"""The life of the Node process."""

from __future__ import annotations

import contextlib
import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import psutil
import pytest
from conftest import make_cells

import crcp
from crcp import _child, _progress

posix = pytest.mark.skipif(os.name != "posix", reason="It needs signals and fork.")

#: Hours of work for one thread.
ENDLESS = {"structure": "brute-force", "boxes": pd.DataFrame({"xmin": [0] * 10**5, "ymin": 0, "xmax": 99, "ymax": 99})}


def child_pid() -> int:
    with _child.conversation() as child:
        return child._process.pid


@contextlib.contextmanager
def soon(pid: int, number: int) -> Iterator[None]:
    timer = threading.Timer(0.5, os.kill, (pid, number))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


@posix
def test_ctrl_c_stops_the_job_and_leaves_indexes_usable(cells: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    index = crcp.Index(cells)
    pair, pid = index.closest_pair(), child_pid()
    cells["x"] = 0.0
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(_progress, "_PATIENCE", 0.05)
    large = make_cells(9000)
    # As importing polars does.
    signal.siginterrupt(signal.SIGINT, False)
    with pytest.raises(KeyboardInterrupt), soon(os.getpid(), signal.SIGINT):
        crcp.query(large, **ENDLESS)
    assert not psutil.pid_exists(pid)
    assert "crcp: Working, 0 s" in terminal.getvalue()
    assert index.closest_pair() == pair


@posix
def test_a_child_that_dies_is_an_error_and_is_replaced(cells: pd.DataFrame) -> None:
    large = make_cells(9000)
    with pytest.raises(crcp.CrcpError, match="ended by signal 9"), soon(child_pid(), signal.SIGKILL):
        crcp.query(large, **ENDLESS)
    assert len(crcp.query(cells)) == 1


def first_pair(seed: int) -> tuple[int, int]:
    return tuple(crcp.query(make_cells(300, seed)).iloc[0][["a_row", "b_row"]])


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_threads_and_forks_get_their_own_answers() -> None:
    expected = [first_pair(seed) for seed in range(12)]
    pid = child_pid()
    with ThreadPoolExecutor(4) as threads, multiprocessing.get_context("fork").Pool(2) as forks:
        forked = forks.map_async(first_pair, range(12))
        assert list(threads.map(first_pair, range(12))) == expected == forked.get(60)
    assert child_pid() == pid


@posix
def test_a_busy_child_does_not_outlive_python() -> None:
    script = """
import os, threading, crcp, pyarrow as pa
points = pa.table({"x": range(9000), "y": range(9000), "color": [0, 1] * 4500})
boxes = pa.table({side: [9000 * ("max" in side)] * 10**5 for side in ("xmin", "ymin", "xmax", "ymax")})
crcp.query(points)
print(crcp._child._child._process.pid, flush=True)
threading.Timer(0.5, os.kill, (os.getpid(), 9)).start()
crcp.query(points, boxes=boxes, structure="brute-force")
"""
    package = Path(crcp.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", script], cwd=package, capture_output=True, text=True, check=False)
    assert done.returncode == -9, done.stderr
    deadline = time.monotonic() + 20
    while any(
        one.pid == int(done.stdout) and one.info["status"] != "zombie" for one in psutil.process_iter(["status"])
    ):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@posix
@pytest.mark.parametrize(("script", "words"), [(None, "which is no program"), ("echo v18.20.4", "is v18.20.4")])
def test_a_missing_or_old_node_is_named(
    script: str | None, words: str, cells: pd.DataFrame, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    node = tmp_path / "node"
    if script:
        node.write_text(f"#!/bin/sh\n{script}\n")
        node.chmod(0o755)
    monkeypatch.setenv("CRCP_NODE", str(node))
    monkeypatch.setattr(_child, "_child", None)
    with pytest.raises(crcp.CrcpError, match=f"{words}; install it from https://nodejs.org"):
        crcp.query(cells)
