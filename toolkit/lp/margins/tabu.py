"""Tabu search for a heavy independent set. It only suggests: nothing says that the set is heaviest."""

import random

import numpy as np

from toolkit.lp.budget import Budget

# A vertex that is pushed out stays out for a number of steps in this range.
_TENURE = (2, 9)
# Once in this many steps a random vertex comes in, which breaks cycles.
_KICK = 200


def heavy_set(weights: dict[int, int], neighbours: list[set[int]], budget: Budget) -> set[int]:
    """An independent set among the keys of `weights`, for at most a quarter of the budget.

    Each step takes in the vertex that gains most after its neighbours have left. The draws are seeded.
    """
    n, rng, largest = len(neighbours), random.Random(0), max(1, *map(abs, weights.values()))
    price = 5 + n // 400
    steps = min(2 * sum(map(len, neighbours)), budget.left // (4 * price))
    budget.spend(steps * price)
    vertices, around = list(weights), [np.array(sorted(near), dtype=np.intp) for near in neighbours]
    w = [weights.get(v, 0) / largest for v in range(n)]
    gain, noise = np.array(w), np.array([rng.random() * 1e-6 for _ in range(2 * n)])
    free_from = np.array([0 if v in weights else steps for v in range(n)])
    inside, best, total, most = set[int](), set[int](), 0, 0
    for step in range(steps):
        shift = rng.randrange(n)
        v = int(np.where(free_from <= step, gain + noise[shift : shift + n], -np.inf).argmax())
        if not step % _KICK or free_from[v] > step:
            v = rng.choice(vertices)
        if v in inside:
            continue
        for u in sorted(neighbours[v] & inside):
            inside.remove(u)
            gain[around[u]] += w[u]
            total, free_from[u] = total - weights[u], step + rng.randrange(*_TENURE)
        inside.add(v)
        gain[around[v]] -= w[v]
        total, free_from[v] = total + weights[v], steps
        if total > most:
            best, most = set(inside), total
    return best
