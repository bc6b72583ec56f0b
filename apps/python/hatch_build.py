"""Builds the JavaScript, and the keywords that come from its schemas, before the package is put together."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildChild(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        # A source distribution already holds the build.
        if (package / "PKG-INFO").exists():
            return
        checkout = package.parents[1]
        node = shutil.which(os.environ.get("CRCP_NODE") or "node")
        path = os.pathsep.join([os.path.dirname(node), os.environ.get("PATH", "")]) if node else ""
        npx = shutil.which("npx", path=path)
        if npx is None:
            raise RuntimeError(
                "building crcp needs Node 20.19 or later, with npx; install it from https://nodejs.org "
                "or with `conda install -c conda-forge nodejs`, or set CRCP_NODE to its path"
            )
        pnpm = json.loads((checkout / "package.json").read_text(encoding="utf-8"))["packageManager"]
        # Under CI, pnpm installs without asking.
        environment = {**os.environ, "PATH": path, "CI": "true", "TURBO_TELEMETRY_DISABLED": "1"}
        command = [
            npx,
            "-y",
            pnpm,
            "exec",
            "turbo",
            "run",
            "build",
            "--filter=@crcp/python",
            "--output-logs=errors-only",
        ]
        subprocess.run(command, cwd=checkout, env=environment, check=True)
