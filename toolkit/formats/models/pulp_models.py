"""To and from the models of PuLP 3 and 4."""

import math
from fractions import Fraction
from typing import Any

from toolkit.formats.messages import brief, located, note, reporting
from toolkit.formats.models.linear import program_of
from toolkit.formats.models.model import Model, bound
from toolkit.formats.text.words import Number, number
from toolkit.formats.writing import solver_names
from toolkit.problem import Program
from toolkit.support.errors import InputError
from toolkit.support.rationals import rational


def from_pulp(problem: Any, *, sense: str | None = None) -> Program:
    """The program of a PuLP model, under the same rules as an MPS or LP file.

    Parameters
    ----------
    problem : pulp.LpProblem
        Variables keep the order of ``problem.variables()``. A float stands for the decimal that it
        prints as.
    sense : "max" or "min", optional
        In place of the model's own sense.

    Returns
    -------
    Program

    Raises
    ------
    InputError
        If the model is no packing or covering program.

    Examples
    --------
    >>> import pulp
    >>> problem = pulp.LpProblem("pair", pulp.LpMaximize)
    >>> x, y = (problem.add_variable(name, cat="Binary") for name in "xy")
    >>> problem += 0.1 * x + 2 * y
    >>> problem += x + y <= 1, "apart"
    >>> from_pulp(problem)
    Program('packing', [[0, 1]], b=[1], w=['1/10', 2], X=[1, 1], names=['x', 'y'], row_names=['apart'])
    """
    import pulp

    with reporting():
        if not isinstance(problem, pulp.LpProblem):
            raise InputError(f"expected a pulp.LpProblem, not {type(problem).__name__}")
        if getattr(problem, "sos1", None) or getattr(problem, "sos2", None):
            raise InputError("special ordered sets are not part of a packing or covering program")
        model = Model(sense="max" if problem.sense == pulp.LpMaximize else "min")
        for variable in problem.variables():
            _add_variable(model, variable)
        if problem.objective is not None:
            with located("the objective"):
                model.objective = dict(_terms(model, problem.objective))
                model.offset = _exact(problem.objective.constant)
        for j, constraint in enumerate(problem.constraints()):
            name = constraint.name or f"_C{j + 1}"
            with located(f"row {name}"):
                # PuLP numbers its relations the other way round, and keeps the constant on the left.
                model.add_row(name, -constraint.sense, -_exact(constraint.constant))
                for v, coefficient in _terms(model, constraint):
                    model.term_row.append(j)
                    model.term_column.append(v)
                    model.coefficients.append(coefficient)
        return program_of(model, sense)


def to_pulp(program: Program, *, relaxed: bool = False) -> Any:
    """The program as a PuLP model.

    Parameters
    ----------
    program : Program
    relaxed : bool
        Whether the variables are continuous, which gives the LP, or integers.

    Returns
    -------
    pulp.LpProblem

    Warns
    -----
    FormatWarning
        If a name had to change, or a number is rounded: PuLP holds doubles.

    Examples
    --------
    >>> problem = to_pulp(Program("covering", [[0, 1]], w=[2, 3]))
    >>> [variable.name for variable in problem.variables()], len(problem.constraints())
    (['x0', 'x1'], 1)
    """
    import pulp

    with reporting():
        packing, (names, row_names) = program.kind == "packing", solver_names(program)
        w, b = _doubles(program.w, "weight"), _doubles(program.b, "b")
        problem = pulp.LpProblem("minsum", pulp.LpMaximize if packing else pulp.LpMinimize)
        category = pulp.LpContinuous if relaxed else pulp.LpInteger
        x = [
            problem.add_variable(name, 0, most, category) for name, most in zip(names, program.X, strict=True)
        ]
        problem += _sum(pulp, list(zip(x, w, strict=True))) + _doubles((program.offset,), "offset")[0]
        # PuLP 4 keeps the names that begin with _ for the rows that it names itself.
        given = [None if name[0] == "_" and pulp.__version__ >= "4" else name for name in row_names]
        for name, row, rhs in zip(given, program.rows, b, strict=True):
            load = _sum(pulp, [(x[v], 1) for v in row])
            problem += (load <= rhs if packing else load >= rhs), name
        if None in given and [row.name for row in problem.constraints()] != row_names:
            note("PuLP renamed the rows whose names begin with _")
        return problem


def _sum(pulp: Any, terms: list[tuple[Any, float]]) -> Any:
    """A sum that keeps its terms with coefficient 0, through which PuLP 3 knows unused variables."""
    return getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)(terms)


def _add_variable(model: Model, variable: Any) -> None:
    if variable.name in model.columns:
        raise InputError(f"two variables are called {variable.name!r}")
    v = model.column(variable.name)
    with located(f"a bound of {variable.name}"):
        model.lower[v] = -math.inf if variable.lowBound is None else bound(str(variable.lowBound))
        model.upper[v] = math.inf if variable.upBound is None else bound(str(variable.upBound))
    if variable.cat != "Continuous":
        model.integers.add(v)


def _terms(model: Model, expression: Any) -> list[tuple[int, Number]]:
    return [(model.columns[x.name], _exact(value)) for x, value in expression.items()]


def _exact(value: Any) -> Number:
    return number(str(value))


def _doubles(values: tuple[Fraction, ...], what: str) -> list[float]:
    try:
        doubles = list(map(float, values))
    except OverflowError:
        raise InputError(f"a {what} is too large for PuLP, which holds doubles") from None
    if rounded := [
        (value, double) for value, double in zip(values, doubles, strict=True) if rational(double) != value
    ]:
        value, double = rounded[0]
        note(f"{what}: rounded {len(rounded):,} to doubles (the first: {brief(value)} to {double})")
    return doubles
