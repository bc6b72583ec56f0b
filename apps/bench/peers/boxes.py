"""The SciPy peer: select the box, build a cKDTree on one color, and query the other with an upper bound.

Standard input holds a line of JSON, then the coordinates, the colors and each task's boxes as raw
arrays. Standard output gets each task's times and answers as JSON.
"""

import json
import sys
from time import perf_counter

import numpy as np
from scipy.spatial import cKDTree


class TimedOut(Exception):
    pass


class Peer:
    def __init__(self, scaled, colors):
        self.scaled, self.colors = scaled, colors

    def sort(self, coords):
        # The points sorted along each axis, so that a box is a mask over its narrowest slab only.
        self.orders = [np.argsort(column) for column in coords.T]
        self.columns = [np.ascontiguousarray(coords[order].T) for order in self.orders]

    def select(self, low, high):
        slabs = [
            slice(columns[axis].searchsorted(low[axis]), columns[axis].searchsorted(high[axis], "right"))
            for axis, columns in enumerate(self.columns)
        ]
        narrowest = min(range(len(slabs)), key=lambda axis: slabs[axis].stop - slabs[axis].start)
        slab = slabs[narrowest]
        inside = np.ones(slab.stop - slab.start, bool)
        for axis, column in enumerate(self.columns[narrowest]):
            if axis != narrowest:
                inside &= (column[slab] >= low[axis]) & (column[slab] <= high[axis])
        return self.orders[narrowest][slab][inside]

    def closest_pair(self, low, high, epsilon, deadline):
        return self.closest_among(self.select(low, high), epsilon, deadline)

    def closest_among(self, ids, epsilon=0, deadline=np.inf):
        self.best, self.epsilon, self.deadline = None, epsilon, deadline
        colors = self.colors[ids]
        if len(ids) < 2 or (colors == colors[0]).all():
            return None
        if len(np.unique(colors[:64])) > 8 and self.closest_of_all(ids):
            return self.best
        # Two colors differ in some bit, so one of these rounds has them on opposite sides.
        differing = int(np.bitwise_or.reduce(colors ^ colors[0]))
        for bit in range(differing.bit_length()):
            if differing >> bit & 1:
                side = (colors >> bit & 1).astype(bool)
                self.join(*sorted((ids[side], ids[~side]), key=len))
        return self.best

    def tree(self, ids):
        return cKDTree(self.scaled.take(ids, axis=0), balanced_tree=False)

    def offer(self, a, b, distance):
        self.best = {"a": int(min(a, b)), "b": int(max(a, b)), "distance": float(distance)}

    def closest_of_all(self, ids):
        """Among many mingled colors, the closest pair of all is most often the answer."""
        tree = self.tree(ids)
        bound = tree.query(tree.data[:256], k=2)[0][:, 1].min()
        # Points that coincide could make the pairs within the bound quadratic in number.
        if bound == 0:
            return False
        pairs = tree.query_pairs(bound * (1 + 1e-9), output_type="ndarray")
        pairs = pairs[self.colors[ids[pairs[:, 0]]] != self.colors[ids[pairs[:, 1]]]]
        if len(pairs) == 0:
            return False
        lengths = np.linalg.norm(tree.data[pairs[:, 0]] - tree.data[pairs[:, 1]], axis=1)
        self.offer(*ids[pairs[lengths.argmin()]], lengths.min())
        return True

    def join(self, few, many):
        if self.best and self.best["distance"] == 0:
            return
        tree = self.tree(few)
        # A spread of points finds a first bound, and each later chunk tightens it.
        chunks = [many] if len(many) < 512 else [many[:: len(many) // 64], *np.array_split(many, len(many) // 8192 + 1)]
        for chunk in chunks:
            if perf_counter() > self.deadline:
                raise TimedOut
            bound = self.best["distance"] / (1 + self.epsilon) if self.best else np.inf
            if bound == 0:
                return
            lengths, nearest = tree.query(self.scaled.take(chunk, axis=0), distance_upper_bound=bound)
            i = lengths.argmin()
            if lengths[i] < bound:
                self.offer(chunk[i], few[nearest[i]], lengths[i])


def one_pass(peer, boxes, task, budget, header):
    times, answers = [], []
    start = last = perf_counter()
    for low, high in boxes:
        try:
            answers.append(peer.closest_pair(low, high, task["epsilon"], start + task["limit"]))
        except TimedOut:
            return [*times, perf_counter() - last], answers, True
        end = perf_counter()
        times.append(end - last)
        last = end
        if end - start > budget * (header["overtime"] if len(times) < header["least"] else 1):
            break
    return times, answers, False


def run(peer, boxes, task, header):
    times, answers, timed_out = one_pass(peer, boxes, task, task["budget"], header)
    passes = [answers]
    while not timed_out and len(passes) < task["passes"] and sum(times) < 2 * task["budget"]:
        later, answers, timed_out = one_pass(peer, boxes[: len(times)], task, np.inf, header)
        times = list(map(min, times, later))
        passes.append(answers)
    return {"times": times, "passes": passes, "timedOut": timed_out}


def main():
    stream = sys.stdin.buffer
    header = json.loads(stream.readline())
    size, weights = header["size"], np.array(header["weights"], float)

    def read(kind, *shape):
        return np.frombuffer(stream.read(int(np.prod(shape)) * np.dtype(kind).itemsize), kind).reshape(shape)

    coords = read(np.float64, size, len(weights))
    peer = Peer(np.ascontiguousarray((coords * weights)[:, weights > 0]), read(np.int32, size))
    peer.sort(coords)
    boxes = [read(np.float64, task["boxes"], 2, len(weights)) for task in header["tasks"]]
    for warm_up in range(3):
        peer.closest_pair(*np.sort(peer.columns[0][:, [0, min(warm_up * 99, size - 1)]].T, axis=0), 1, np.inf)
    json.dump([run(peer, *both, header) for both in zip(boxes, header["tasks"], strict=False)], sys.stdout)


if __name__ == "__main__":
    main()
