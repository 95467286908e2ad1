"""Seeded programs and graphs through our writers and through those of other libraries."""

import io
import random
from fractions import Fraction

import highspy
import networkx as nx
import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

from tests.toolkit.formats.samples import noted, parse, shape
from toolkit import InputError, Program
from toolkit.families import PROBLEMS
from toolkit.formats import (
    FormatWarning,
    from_dict,
    from_matrix,
    from_networkx,
    from_pulp,
    read,
    to_dict,
    to_matrix,
    to_networkx,
    to_pulp,
    write,
)
from toolkit.formats.graphs.graph6 import graph6_stream
from toolkit.lp import solve_lp
from toolkit.sampling import random_program

pytestmark = pytest.mark.filterwarnings("ignore::toolkit.formats.FormatWarning")
seeds = pytest.mark.parametrize("seed", range(25))


def decimal_program(seed, offset=0):
    p = random_program(seed)
    return Program(p.kind, p.graph, p.b, [w * Fraction(3, 10) for w in p.w], p.X, offset=offset)


def content(program):
    return shape(program), program.b, program.X, program.offset


def written(program, format):
    stream = io.BytesIO()
    write(program, stream, format=format)
    return stream.getvalue()


@seeds
def test_json_and_objects_keep_everything(seed):
    program = random_program(seed, fractional_b=seed % 2)
    assert parse(written(program, "json")) == program == from_dict(to_dict(program))
    assert content(from_networkx(to_networkx(program))) == content(program)
    A = to_matrix(program, sparse=seed % 2)
    assert content(from_matrix(program.kind, A, program.b, program.w, program.X)) == content(program)


@seeds
@pytest.mark.parametrize("format", ["mps", "lp"])
def test_solver_files_come_back_and_mean_the_same_to_highs(tmp_path, seed, format):
    program, path = decimal_program(seed, offset=seed % 3), tmp_path / f"model.{format}"
    write(program, path)
    assert content(read(path)) == content(program)
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(path))
    solver.setOptionValue("solve_relaxation", True)
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(float(solve_lp(program).value))
    solver.writeModel(str(path))
    again = read(path, sense="max" if program.kind == "packing" else "min")
    # HiGHS prints its doubles in full.
    assert content(again.with_weights(list(map(float, again.w)))) == content(program)


@seeds
def test_pulp_models_and_their_files(tmp_path, seed):
    program = decimal_program(seed, offset=seed)
    assert content(from_pulp(to_pulp(program, relaxed=seed % 2))) == content(program)
    # PuLP leaves the constant out of its files. A positive weight shows which way the signs run.
    program = decimal_program(seed).with_weights([1, *program.w[1:]])
    model = to_pulp(program)
    model.writeLP(str(tmp_path / "a.lp"))
    model.writeMPS(str(tmp_path / "a.mps"))
    model.writeMPS(str(tmp_path / "b.mps"), with_objsense=True)
    for path in tmp_path.iterdir():
        again = read(path)
        assert (again.kind, again.b, again.graph.edges) == (program.kind, program.b, program.graph.edges)
        assert solve_lp(again).value == solve_lp(program).value


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
@given(digits=st.integers(-(10**40), 10**40), exponent=st.integers(-3900, 3900))
def test_every_decimal_is_written_exactly(format, digits, exponent):
    program = Program("packing", [[0, 1]], w=[digits * Fraction(10) ** exponent, 1])
    assert parse(written(program, format)).w == program.w


@pytest.mark.parametrize("format", ["mps", "lp"])
@given(names=st.lists(st.text(max_size=3) | st.sampled_from(["end", "RHS", "obj", "e1", "inf"]), min_size=1))
def test_any_names_stay_apart(format, names):
    rows = [[v] for v in range(len(names))]
    program = Program("covering", rows, w=range(len(names)), names=names, row_names=names)
    again, notes = noted(written(program, format))
    assert (content(again), notes) == (content(program), "")


def test_renaming_is_said():
    with pytest.warns(FormatWarning, match="'a b' to 'a_b'"):
        written(Program("packing", [[0]], names=["a b"]), "lp")


@pytest.mark.parametrize("name", ["a.lp", "a.mps"])
def test_what_would_be_rounded_is_refused_and_the_old_file_stays(tmp_path, name):
    (path := tmp_path / name).write_text("before")
    with pytest.raises(InputError, match="weight of x0 is 1/3"):
        write(Program("packing", [[0]], w="1/3"), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["before"]


@pytest.mark.parametrize(("suffix", "mark"), [("gz", b"\x1f\x8b"), ("bz2", b"BZh"), ("xz", b"\xfd7z")])
def test_a_suffix_packs(tmp_path, suffix, mark):
    write(random_program(1), path := tmp_path / f"a.json.{suffix}")
    assert path.read_bytes().startswith(mark) and read(path) == random_program(1)


def graph_files(graph):
    """A graph on 0..n-1 in each format, by networkx, scipy, or the format's definition."""
    n, m = len(graph), graph.number_of_edges()
    yield f"p edge {n} {m}\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges)
    yield f"{n} {m}\n" + "".join(" ".join(str(v + 1) for v in graph[u]) + "\n" for u in graph)
    for writer in (nx.write_graph6, nx.write_sparse6, nx.write_gml, nx.write_graphml, nx.write_edgelist):
        writer(graph, stream := io.BytesIO())
        yield stream.getvalue()
    scipy.io.mmwrite(stream := io.BytesIO(), nx.to_scipy_sparse_array(graph))
    yield stream.getvalue()


@seeds
def test_every_graph_format_gives_the_same_program(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.choice([4, 8, 16, 70]), 0.3, seed)
    nx.add_path(graph, graph)
    problem = PROBLEMS[seed % len(PROBLEMS)]
    expected = from_networkx(graph, problem)
    for text in graph_files(graph):
        program = parse(text, problem=problem)
        assert (program.kind, program.n, program.m) == (expected.kind, expected.n, expected.m)
        if problem in ("matching", "edge-cover"):
            assert sorted(program.graph.columns) == sorted(expected.graph.columns)
        else:
            assert sorted(map(sorted, program.rows)) == sorted(map(sorted, expected.rows))


def test_the_graph6_stream_agrees_with_networkx_on_all_small_graphs():
    atlas = nx.graph_atlas_g()[1:209]
    for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        decoded = [(n, sorted(edges)) for n, edges in graph6_stream(map(encode, atlas))]
        assert decoded == [(len(graph), sorted(graph.edges)) for graph in atlas]


@seeds
def test_set_covers_by_rows_and_by_columns(seed):
    rng = np.random.default_rng(seed)
    A, w = rng.random((6, 9)) < 0.4, rng.integers(1, 99, 9)
    A[:, 0] = A[0] = True

    def listed(line):
        return " ".join(map(str, [line.sum(), *(np.flatnonzero(line) + 1)]))

    by_rows = ["6 9", " ".join(map(str, w)), *map(listed, A)]
    by_columns = ["6 9", *(f"{cost} {listed(column)}" for cost, column in zip(w, A.T, strict=True))]
    assert parse("\n".join(by_rows)) == parse("\n".join(by_columns)) == from_matrix("covering", A, w=w)
