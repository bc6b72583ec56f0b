"""The peers in Python for whole tables. The argument names the peer.

Standard input holds a line of JSON, then the coordinates and the colors as raw arrays. Standard output
gets the quickest run's seconds and the digest of its answer, as JSON. Each job's function does what
is not timed, and returns the timed work and the function that digests its result.
"""

import json
import sys
import warnings
from time import perf_counter

import numpy as np

BINS = 1024


def sums(a, distances):
    found = np.isfinite(distances)
    return [int(found.sum()), *np.bincount(a[found] % BINS, distances[found], BINS).tolist()]


def tree_of(peer):
    if peer == "pykdtree":
        from pykdtree.kdtree import KDTree

        return KDTree
    from scipy.spatial import cKDTree

    # Midpoint splits build in half the time, and answer as fast.
    return lambda points: cKDTree(points, balanced_tree=False, compact_nodes=False)


def groups_of(colors):
    order = np.argsort(colors, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(colors[order])) + 1)


def nearest_foreign(peer, coords, colors, _):
    """For two colors."""
    tree = tree_of(peer)

    def work():
        red, blue = np.flatnonzero(colors == 0), np.flatnonzero(colors != 0)
        reds, blues = coords[red], coords[blue]
        return (red, tree(blues).query(reds)[0]), (blue, tree(reds).query(blues)[0])

    return work, lambda halves: sums(*map(np.concatenate, zip(*halves, strict=False)))


def all_pairs(peer, coords, colors, order):
    """For two colors."""
    tree = tree_of(peer)

    def work():
        red, blue = np.flatnonzero(colors == 0), np.flatnonzero(colors != 0)
        pairs = tree(coords[red]).sparse_distance_matrix(tree(coords[blue]), order["radius"], output_type="ndarray")
        return red, blue, pairs

    return work, lambda made: sums(np.minimum(made[0][made[2]["i"]], made[1][made[2]["j"]]), made[2]["v"])


def nearest_each(peer, coords, colors, _):
    tree = tree_of(peer)

    def work():
        columns = []
        for members in groups_of(colors):
            own, others = tree(coords[members]), colors != colors[members[0]]
            column = np.empty(len(colors))
            column[others] = own.query(coords[others])[0]
            column[members] = own.query(coords[members], k=2)[0][:, 1]
            columns.append(column)
        return columns

    return work, lambda columns: [x for column in columns for x in sums(np.arange(len(colors)), column)]


def count(peer, coords, colors, order):
    tree = tree_of(peer)

    def work():
        columns = []
        for members in groups_of(colors):
            column = tree(coords[members]).query_ball_point(coords, order["radius"], return_length=True)
            column[members] -= 1
            columns.append(column)
        return columns

    return work, lambda columns: [x for column in columns for x in sums(np.arange(len(colors)), column)]


def by_color(peer, coords, colors, _):
    """Asks the larger color's tree for each point of the smaller, within a bound from its first points."""
    tree = tree_of(peer)

    def work():
        groups = sorted((coords[members] for members in groups_of(colors)), key=len)
        least = []
        for i, larger in enumerate(groups[1:], 1):
            own = tree(larger)
            for smaller in groups[:i]:
                bound = own.query(smaller[:256])[0].min()
                least.append(min(bound, own.query(smaller, distance_upper_bound=bound)[0].min()))
        return least

    return work, lambda least: sorted(map(float, least))


def contacts(_, coords, colors, order):
    """MDAnalysis keeps coordinates in float32, so the digest is only the count and the sum."""
    from MDAnalysis.lib.distances import capped_distance

    red, blue = (coords[side].astype(np.float32) for side in (colors == 0, colors != 0))
    box = np.array([order["cell"]] * 3 + [90] * 3, np.float32)
    return (
        lambda: capped_distance(red, blue, order["radius"], box=box),
        lambda made: [len(made[1]), float(made[1].sum())],
    )


def regions(_, coords, colors, order):
    """A spatial join, then SciPy on each region's unit vectors."""
    import geopandas
    from boxes import Peer

    with open(order["regions"], encoding="utf-8") as file:
        polygons = geopandas.GeoDataFrame.from_features(json.load(file))[["geometry"]]
    places = geopandas.points_from_xy(*coords.T)

    def work():
        # A copy has no spatial index yet.
        joined = geopandas.sjoin(polygons, geopandas.GeoDataFrame(geometry=places.copy()), predicate="intersects")
        longitude, latitude = np.radians(coords).T
        cos = np.cos(latitude)
        peer = Peer(np.column_stack([cos * np.cos(longitude), cos * np.sin(longitude), np.sin(latitude)]), colors)
        inside = joined["index_right"].to_numpy()
        return {region: peer.closest_among(inside[rows]) for region, rows in joined.groupby(level=0).indices.items()}

    def meters(pair):
        return 2 * 6371008.8 * float(np.arcsin(pair["distance"] / 2)) if pair else -1

    return work, lambda pairs: [meters(pairs.get(region)) for region in range(len(polygons))]


JOBS = {
    "nearest-foreign": nearest_foreign,
    "all-pairs": all_pairs,
    "nearest-each": nearest_each,
    "count": count,
    "by-color": by_color,
    "contacts": contacts,
    "regions": regions,
}


def main():
    warnings.simplefilter("ignore")
    sys.dont_write_bytecode = True
    stream = sys.stdin.buffer
    order = json.loads(stream.readline())
    size, dims = order["size"], order["dims"]
    coords = np.frombuffer(stream.read(8 * size * dims), np.float64).reshape(size, dims).copy()
    colors = np.frombuffer(stream.read(4 * size), np.int32)
    work, digest = JOBS[order["job"]](sys.argv[1], coords, colors, order)
    times = []
    while len(times) < order["runs"] and sum(times) <= order["enough"]:
        start = perf_counter()
        made = work()
        times.append(perf_counter() - start)
    json.dump({"seconds": min(times), "digest": digest(made)}, sys.stdout)


main()
