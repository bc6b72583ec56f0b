"""Shapely's nearest line to each point, by a tree of the single edges, which is faster than one of whole lines.

Standard input holds a line of JSON, then the points and the lines' corners as raw arrays. Standard output
gets the quickest run's seconds and the digest of its answer, as JSON.
"""

import json
import sys
from time import perf_counter

import numpy as np
import shapely

BINS = 1024


def main() -> None:
    stream = sys.stdin.buffer
    order = json.loads(stream.readline())
    points = shapely.points(np.frombuffer(stream.read(16 * order["size"])).reshape(-1, 2))
    corners = np.frombuffer(stream.read()).reshape(order["lines"], order["edges"] + 1, 2)
    edges = shapely.linestrings(np.stack([corners[:, :-1], corners[:, 1:]], axis=2).reshape(-1, 2, 2))
    times: list[float] = []
    while len(times) < order["runs"] and sum(times) <= order["enough"]:
        start = perf_counter()
        (a, _), distances = shapely.STRtree(edges).query_nearest(points, return_distance=True, all_matches=False)
        times.append(perf_counter() - start)
    digest = [len(a), *np.bincount(a % BINS, distances, BINS).tolist()]
    json.dump({"seconds": min(times), "digest": digest}, sys.stdout)


main()
