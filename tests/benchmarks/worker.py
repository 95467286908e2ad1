"""One contestant in a process of its own: ``python worker.py FUNCTION QUESTION.npz ANSWER.npz``.

A peer's Python need not have the toolkit, nor ours the peers, so each function imports what it uses.
It builds its model and returns the work, which is run once cold and then timed. A program is a
packing with X = 1 and one b, whose `rows` have one length; its answer is the sign of each belief's slope.
"""

import copy
import sys
import time
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

Work = Callable[[], Any]

# Instances to a call of PGMax; about its best.
_LANES = 1000


def ours(rows: Any, w: Any, t: Any, b: Any = 1) -> Work:
    """Each call makes the first t iterations, with the comparison by which `run` sees that it could stop."""
    from toolkit import FactorGraph, Program
    from toolkit.minsum.slopes import Slopes

    graph = FactorGraph(len(w), np.arange(0, rows.size + 1, rows.shape[1]), rows.ravel())
    start = Slopes(Program("packing", graph, b=b, w=w))
    # A state that was handed out is never overwritten, so every call can begin from this one.
    start.messages(), start.beliefs()

    def work() -> Any:
        slopes, repeats = copy.copy(start), 0
        for _ in range(t):
            slopes.step()
            repeats += slopes.settled
        low, high = slopes.delta()
        return low + high - 1

    return work


def pgmax(rows: Any, w: Any, t: Any, b: Any = 1, damping: Any = 0) -> Work:
    """Max-product. With a table of weights, one instance for each of its rows."""
    import jax
    from pgmax import fgraph, fgroup, infer, vgroup

    n, pooled = w.shape[-1], rows.shape[1] > 2 and b == 1
    # A pool factor allows one of its choices, and has one more variable that says whether it took any.
    extra = len(rows) if pooled else 0
    variables = vgroup.NDVarArray(num_states=2, shape=(n + extra,))
    graph, named = fgraph.FactorGraph(variable_groups=variables), variables[:]
    members = [[named[v] for v in row] for row in rows.tolist()]
    if pooled:
        graph.add_factors(fgroup.PoolFactorGroup([[*row, named[n + j]] for j, row in enumerate(members)]))
    else:
        allowed = [z for z in product((0, 1), repeat=rows.shape[1]) if sum(z) <= b]
        graph.add_factors(fgroup.EnumFactorGroup(members, np.array(allowed)))
    bp = infer.build_inferer(graph.bp_state, backend="bp")

    def signs(weights: Any) -> Any:
        evidence = jax.numpy.zeros((n + extra, 2)).at[:n, 1].set(weights)
        state = bp.init(evidence_updates={variables: evidence})
        state = bp.run(state, num_iters=int(t), damping=float(damping), temperature=0.0)
        beliefs = bp.get_beliefs(state)[variables]
        return jax.numpy.sign(beliefs[:n, 1] - beliefs[:n, 0])

    w, compiled = w.astype(np.float32), jax.jit(signs if w.ndim == 1 else jax.vmap(signs))
    if w.ndim == 1:
        return lambda: np.asarray(compiled(w))
    return lambda: np.concatenate([compiled(w[k : k + _LANES]) for k in range(0, len(w), _LANES)])


def igraph(edges: Any) -> Work:
    """The girth of a graph that is already built."""
    from igraph import Graph

    return Graph(edges=edges.tolist()).girth


def main(name: str, question: str, answer: str) -> None:
    """Write the answer, the moment at which it was first known, and the best time of the later runs."""
    arrays = dict(np.load(question))
    repeats = arrays.pop("repeats")
    work = {"ours": ours, "pgmax": pgmax, "igraph": igraph}[name](**arrays)
    found, first_done, times = work(), time.time(), []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    np.savez(answer, found=found, first_done=first_done, seconds=min(times))


if __name__ == "__main__":
    main(*sys.argv[1:])
