"""The one Node process that does the work, and the frames that go over its pipes.

A frame is two lengths, a header of JSON and a body of bytes. After a request the child may ask for columns and
send notices, progress and batches of rows. Its last frame has `done` or `error`.
"""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import select
import shutil
import struct
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, cast

import pyarrow as pa

from ._errors import CrcpError

Header = dict[str, Any]

_LENGTHS = struct.Struct("<IQ")
_SCRIPT = Path(__file__).with_name("node") / "main.js"
_OLDEST_NODE = (20, 19)
_GET_NODE = (
    "install it from https://nodejs.org or with `conda install -c conda-forge nodejs`, or set CRCP_NODE to its path"
)


def _find_node() -> str:
    named = os.environ.get("CRCP_NODE")
    # A notebook's kernel often runs without its environment on the PATH.
    node = (
        shutil.which(named) if named else shutil.which("node") or shutil.which("node", path=Path(sys.executable).parent)
    )
    if node is None:
        where = f"CRCP_NODE is {named!r}, which is no program" if named else "there is none on the PATH"
        raise CrcpError(f"crcp needs Node {_dotted(_OLDEST_NODE)} or later, and {where}; {_GET_NODE}", "no-node")
    said = subprocess.run(
        [node, "--version"], capture_output=True, text=True, errors="replace", check=False
    ).stdout.strip()
    version = tuple(int(part) for part in said.removeprefix("v").split(".")[:2] if part.isdigit())
    if version < _OLDEST_NODE:
        raise CrcpError(
            f"crcp needs Node {_dotted(_OLDEST_NODE)} or later, and {node} is {said or 'not Node'}; {_GET_NODE}",
            "no-node",
        )
    return node


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


class Child:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (it is closed with the pipes)
        # In a session of its own, it does not get the Ctrl-C that is meant for a prompt.
        self._process = subprocess.Popen(
            [_find_node(), "--expose-gc", str(_SCRIPT), str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            bufsize=0,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(Any, self._process.stdout)
        if sys.platform == "linux":
            import fcntl

            # Larger pipes move a table with fewer switches between the two processes.
            for pipe in (self._requests, self._replies):
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def send(self, header: Header, body: bytes = b"", size: int | None = None) -> None:
        """With `size`, the body is left to `write`."""
        text = json.dumps(header).encode()
        self.write(_LENGTHS.pack(len(text), len(body) if size is None else size) + text + body)

    def send_table(self, table: pa.Table) -> None:
        """Its buffers go into the pipe from where they are, so their size is counted first."""
        counter = pa.MockOutputStream()
        for sink in (counter, self):
            if sink is self:
                self.send({}, size=counter.size())
            with pa.ipc.new_stream(sink, table.schema) as writer:
                writer.write_table(table, max_chunksize=1 << 18)

    #: Arrow asks this of anything that it writes to.
    closed = False

    def write(self, data: Any) -> None:
        view = memoryview(data)
        try:
            while view:
                view = view[self._requests.write(view) :]
        except BrokenPipeError as error:
            raise self._death() from error

    def _wait(self) -> None:
        """A read would miss Ctrl-C if a library such as polars has asked the system to restart interrupted calls."""
        if sys.platform != "win32":
            waiting = select.poll()
            waiting.register(self._replies, select.POLLIN)
            while not waiting.poll(200):
                pass

    def receive(self) -> tuple[Header, pa.Buffer | None]:
        self._wait()
        header_size, body_size = _LENGTHS.unpack(self._fill(bytearray(_LENGTHS.size)))
        header = json.loads(self._fill(bytearray(header_size)))
        return header, self._fill(pa.allocate_buffer(body_size)) if body_size else None

    def _fill(self, buffer: Any) -> Any:
        view = memoryview(buffer)
        while view:
            count = self._replies.readinto(view)
            if not count:
                raise self._death()
            view = view[count:]
        return buffer

    def _death(self) -> CrcpError:
        status = self._process.wait()
        self._log.seek(0)
        said = self._log.read(2000).decode(errors="replace").strip()
        cause = (
            f"was ended by signal {-status}, perhaps for lack of memory"
            if status < 0
            else f"ended with status {status}"
        )
        return CrcpError(f"crcp's Node process {cause}; the next call starts another\n{said}".strip(), "child-died")

    def close_pipes(self) -> None:
        for file in (self._requests, self._replies, self._log):
            file.close()

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self.close_pipes()


_child: Child | None = None
_lock = threading.Lock()
#: The children of the process that this one was forked from. They are not ours to wait for.
_inherited: list[Child] = []


@contextlib.contextmanager
def conversation() -> Iterator[Child]:
    """The child, for one thread at a time. If Ctrl-C or anything else interrupts the exchange, the child is ended."""
    global _child
    with _lock:
        try:
            if _child is not None and not _child.is_alive():
                _stop()
            if _child is None:
                _child = Child()
            yield _child
        except BaseException:
            _stop()
            raise


def result_of(last: Header) -> Any:
    if "error" in last:
        raise CrcpError(last["error"], last.get("code"))
    return last["done"]


@atexit.register
def _stop() -> None:
    global _child
    child, _child = _child, None
    if child is not None:
        child.stop()


def _after_fork() -> None:
    global _child, _lock
    if _child is not None:
        _child.close_pipes()
        _inherited.append(_child)
    _child, _lock = None, threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
