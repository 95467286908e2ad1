"""`minsum region`."""


def test_k23_fails_between_1_and_2(minsum):
    done = minsum("region", "k23", "--weights", "a,a,1,1,1")
    assert done.exit_code == 0 and "min-sum fails exactly for 1 <= a <= 2\n" in done.stdout
    assert "several optima exactly for a = 3/2" in done.stdout and "rests on the SMT solver" in done.stdout


def test_json_and_a_range(minsum):
    answer = minsum("region", "k23", "--weights", "a,a,1,1,1", "--range", "a=3/2..5", "--json").json
    assert answer["fails"] == [{"from": "3/2", "to": "2", "includes_from": True, "includes_to": True}]
    assert answer["complete"] is True and answer["latex"]["ambiguous"] == r"a = \frac{3}{2}"


def test_latex_for_two_parameters(minsum):
    printed = minsum("region", "triangle", "--weights", "a,b,1", "--latex").stdout
    assert r"min-sum fails exactly for $-1 \le a - b \le 1 \wedge a + b \ge 1$" in printed


def test_statuses(minsum):
    bad = minsum("region", "k23", "--weights", "a*a,a,1,1,1")
    assert bad.exit_code == 2 and "weight 0, 'a*a': it is not affine" in bad.stderr
    short = minsum("region", "k23", "--weights", "a,b,1,1,1", "--budget", 1, "--json")
    assert short.exit_code == 3 and short.json["complete"] is False and "--budget" in short.json["reason"]
