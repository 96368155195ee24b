"""The shortest tree through the turbines, compiled so that a search can price cable on every move."""

import numpy as np

from optimizer.arrays import Bools, Floats, Ints
from optimizer.compiled import inlined, kernel


@kernel
def spanning_tree(x: Floats, y: Floats, present: Bools, order: Ints, parent: Ints, edge_m: Floats) -> int:
    """Prim's algorithm. Fills `order` (parents first) and each point's edge to its parent; returns the tree's size."""
    size = 0
    for point in range(len(x)):
        edge_m[point] = 0.0
        if present[point]:
            order[size] = point
            edge_m[point] = np.inf if size else 0.0
            size += 1
    for joined in range(1, size):
        last, nearest = order[joined - 1], joined
        for place in range(joined, size):
            point = order[place]
            squared = (x[point] - x[last]) ** 2 + (y[point] - y[last]) ** 2
            if squared < edge_m[point]:
                edge_m[point], parent[point] = squared, last
            if edge_m[point] < edge_m[order[nearest]]:
                nearest = place
        order[joined], order[nearest] = order[nearest], order[joined]
    for point in range(len(x)):
        edge_m[point] = np.sqrt(edge_m[point])
    return size


@inlined
def added_length_m(order: Ints, parent: Ints, edge_m: Floats, reach_m: Floats) -> float:
    """How much the tree grows when it takes in a point at the distances `reach_m`, which are overwritten.

    Join the point to every node, then go from the leaves to the root and drop the longest edge of each cycle.
    """
    added = 0.0
    for point in order:
        added += reach_m[point]
    for place in range(len(order) - 1, 0, -1):
        child = order[place]
        through_child = max(reach_m[child], edge_m[child])
        added -= max(through_child, reach_m[parent[child]])
        reach_m[parent[child]] = min(through_child, reach_m[parent[child]])
    return added
