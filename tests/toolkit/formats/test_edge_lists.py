"""Edge lists and CSV as scripts and spreadsheets save them."""

import pytest

from tests.toolkit.formats.samples import EDGE_PATH, noted, parse, refusal, shape

MATCHING = {"problem": "matching"}


@pytest.mark.parametrize(
    "text",
    [
        "a\tb\t0.1\nb\tc\t0.3\nc\td\t0.2\n",
        "# from to weight\n1 2 0.1 # first\n% a remark\n2 3 0.3\n3 4 0.2\n",
        "1.0 2.0 1e-1\n2.0 3.0 3/10\n3.0 4.0 .2\n",
        "4 3\n1 2 0.1\n2 3 0.3\n3 4 0.2\n",
        "a b {'weight': 0.1}\nb c {'colour': 'red', 'weight': 0.3}\nc d {'weight': np.float64(0.2)}\n",
        "from;to;weight;data\na;b;0.1;{}\nb;c;0.3;{'colour': 'red'}\nc;d;0.2;{}\n",
        "u,v,w\n1,2,0.1\n2,3,0.3\n3,4,0.2\n",
        "Weight,From,To\n0.1,a,b\n0.3,b,c\n0.2,c,d\n",
        ",source,target,value\n0,a,b,0.1\n1,b,c,0.3\n2,c,d,0.2\n",
        "Source,Target,Type,Id,Weight\n1,2,Undirected,0,0.1\n2,3,Undirected,1,0.3\n3,4,Undirected,2,0.2\n",
        "Kanten\nVon;Nach;Gewicht\nA;B;0,1\nB;C;0,3\n;;\nC;D;0,2\n",
        "sep=;\n1;2;0,1\n2;3;0,3\n3;4;0,2\n",
        'from,to,weight\n"Smith, A",b,"0,1"\nb,c,"0,3"\nc,d,"0,2"\n',
        'from,to,weight,remark\na,b,0.1,"two\nlines"\nb,c,0.3,\nc,d,0.2,"a ""quote"""\n',
        "from,to,weight\na,b,0.1\nb,a,0.1\nb,c,0.3\nc,c,9\nc,d,0.2\n",
        "1\u00a02\u00a00.1\n2 3 0.3\n3 4 0.2\n",
    ],
)
def test_spellings_of_one_weighted_path(text):
    assert shape(parse(text, **MATCHING)) == EDGE_PATH


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("10 2\n2 30\n", ("v2", "v10", "v30")),
        ("c d\ne f\nd e\n", ("c", "d", "e", "f")),
        ("1 2\n7\n2 3\n", ("v1", "v2", "v3", "v7")),
        ("source,target\na,b\nc,\n", ("a", "b", "c")),
        ("source target\ntarget sink\n", ("source", "target", "sink")),
    ],
)
def test_vertices(text, names):
    assert parse(text, problem="independent-set").names == names


@pytest.mark.parametrize(
    ("text", "with_header", "without"), [("left,right\nann,bob\n", 1, 2), ("3 2\n1 2\n1 3\n", 2, 3)]
)
def test_a_doubtful_first_line_is_a_question(text, with_header, without):
    assert "--header or --no-header" in refusal(text, **MATCHING)
    assert parse(text, header=True, **MATCHING).n == with_header
    assert parse(text, header=False, **MATCHING).n == without


def test_the_weight_column_can_be_chosen():
    text = "from,to,cost,capacity\n1,2,3,4\n2,3,5,6\n"
    program, notes = noted(text, **MATCHING)
    assert program.w == (1, 1) and "cost, capacity" in notes
    assert parse(text, weight="capacity", **MATCHING).w == (4, 6)
    assert parse(text.partition("\n")[2], weight="3", **MATCHING).w == (3, 5)
    assert "there are: cost, capacity" in refusal(text, weight="price", **MATCHING)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 5\n2 3\n3 4 1\n", "line 2: expected 3 columns of an edge list, found 2"),
        ("1 2\n2 3\n3\n", "line 3: an end of the edge is missing"),
        ("1 2\n2 3\n4", "line 3: an end of the edge is missing"),
        ("from,to,weight\na,b,1\nTotal,,1\n", "line 3: an end of the edge is missing"),
        ("a,b,nan\nb,c,1\n", "line 1: 'nan' in column 3 is not a finite number"),
        ("1 2 1\n2 1 3\n", "line 2: edge v2-v1 is listed again with another weight"),
        ("from;to;weight\na;b;1.234\n", "line 2: '1.234' is ambiguous"),
        ("from;to;weight\na;b;0,5\nb;c;0.5\n", "line 3: commas and points are mixed"),
        ("1 2\n01 3\n", "'1' and '01' may be one vertex or two"),
        ('a,b\n"b,c\n', "line 2: a cell is badly quoted"),
        ("source,target\n", "no edges"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    assert cause in refusal(text, **MATCHING)


@pytest.mark.parametrize(
    "text",
    [
        "weight,u,v\n0.1,1,2\n0.3,2,3\n0.2,3,4\n",
        "u,v,weight\n-,-,-\n1,2,0.1\n2,3,0.3\n3,4,0.2\n",
        "a,weight,b\n1,0.1,2\n2,0.3,3\n3,0.2,4\n",
        "# weight,u,v\n0.1,1,2\n0.3,2,3\n0.2,3,4\n",
        ",0,1,2\n0,1,2,0.1\n1,2,3,0.3\n2,3,4,0.2\n3,3,4,0.2\n",
        "(0, 0);(0, 1);0.1\n(0, 1);(1, 1);0.3\n(1, 1);(1, 0);0.2\n",
    ],
)
def test_the_ends_are_found_in_any_columns(text):
    assert shape(noted(text, **MATCHING)[0]) == EDGE_PATH


def test_counts_that_leave_out_the_repeats():
    edges = [(u, v) for u in range(1, 5) for v in range(1, 5) if u != v]
    program, notes = noted("4 6\n" + "".join(f"{u} {v}\n" for u, v in edges), problem="independent-set")
    assert (program.n, program.m) == (4, 6) and "numbers of vertices and edges" in notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "spaces or commas"),
        ("Evelyn Jefferson E1 {}\nLaura Mandeville E1 {}\n", "spaces or commas"),
        ("u,v,weight\nid,id2,kg\n1,2,3\n2,3,4\n", "'kg'"),
        ("Instance 12\n1 2\n2 3\n3 4\n", "may be a title or an edge"),
        ("4\n1 2\n2 3\n3 4\n", "lone number"),
        ("Ann E1 {}\nEvelyn Jefferson E2 {}\nLaura Mandeville E2 {}\n", "spaces or commas"),
        ("3 5\n1 2\n2 1\n2 3\n3 2\n1 3\n3 1\n", "promises 5 edges"),
    ],
)
def test_what_would_be_another_graph_is_refused(text, cause):
    assert cause in refusal(text, **MATCHING)
