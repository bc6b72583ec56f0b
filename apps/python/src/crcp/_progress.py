"""One line that shows a long job at work, in a terminal or a notebook."""

from __future__ import annotations

import sys
import threading
import time

_PATIENCE = 1.0
_WIDTH = 60


class Progress:
    def __init__(self, wanted: bool) -> None:
        self._stage = "Working"
        self._ended = threading.Event()
        is_seen = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in type(sys.stderr).__module__)
        self._thread = threading.Thread(target=self._show, daemon=True) if wanted and is_seen else None

    def update(self, title: str, share: float) -> None:
        self._stage = f"{title} {share:.0%}"

    def __enter__(self) -> Progress:
        if self._thread:
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        if self._thread:
            self._thread.join()

    def _show(self) -> None:
        start = time.monotonic()
        if self._ended.wait(_PATIENCE):
            return
        while not self._ended.is_set():
            self._write(f"crcp: {self._stage}, {time.monotonic() - start:.0f} s")
            self._ended.wait(_PATIENCE / 4)
        self._write("")

    @staticmethod
    def _write(line: str) -> None:
        print(f"\r{line:{_WIDTH}}\r{line}", end="", file=sys.stderr, flush=True)
