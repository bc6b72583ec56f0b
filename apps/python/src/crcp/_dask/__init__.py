"""The questions on a Dask frame, with the same answers as on one machine.

Dask shuffles the rows into *tiles*: whole groups where those are small enough, and otherwise strips along one axis.
Each tile is answered alone. Then strips whose points could be closer than what was found are asked in pairs.
A strip of latitude knows no antimeridian and no pole, so the globe needs no case of its own.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import dask

from .neighbors import with_neighbors
from .pairs import closest_pairs, concatenated, meetings
from .plan import plan_of


def ask_dask(question: str, frame: Any, keywords: Mapping[str, Any]) -> Any:
    # Dask would turn the user's columns of objects into text each time that a frame is put together.
    with dask.config.set({"dataframe.convert-string": False}):
        plan = plan_of(question, frame, keywords)
        if plan.layout["extends"]:
            return with_neighbors(plan)
        if question == "query":
            return closest_pairs(plan)
        return concatenated(plan) if plan.by_groups else meetings(plan)
