"""The dual bracket, an invariant that lets one formula speak of every t.

Let x be an optimum and y an optimal dual. At even t, row C's slope at (v, k) is at least -y_C for each
k <= ceil(x_v). At odd t it is at most -y_C for each k > floor(x_v). Nothing here assumes that: the
solver is asked for a case in which the induction fails.
"""

from collections.abc import Iterator

from toolkit.weights.encoding import Encoding
from toolkit.weights.messages import Delta, State, slots
from toolkit.weights.script import Term, all_of, any_of, compare, implies, minus, negation


class Bracket:
    """Two unknown states, of which nothing is known but that they meet the even and the odd bracket."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._x = encoding, encoding.x
        self._y = encoding.dual.y
        self._even, self._odd = encoding.messages.arbitrary("even"), encoding.messages.arbitrary("odd")
        encoding.script.comment("The two states meet the bracket.")
        encoding.script.require(all_of(self._even_bracket(self._even)))
        encoding.script.require(all_of(self._odd_bracket(self._odd)))

    def _even_bracket(self, state: State) -> Iterator[Term]:
        for j, v, k, slope in slots(state):
            yield implies(self._x.above(v, k - 1), compare(slope, ">=", minus(self._y[j])))

    def _odd_bracket(self, state: State) -> Iterator[Term]:
        for j, v, k, slope in slots(state):
            yield implies(self._x.below(v, k), compare(slope, "<=", minus(self._y[j])))

    def deltas(self, *, own_term: bool = True) -> tuple[Delta, Delta]:
        """The sets delta of the even state and of the odd one."""
        messages = self._encoding.messages
        return Delta(messages, lambda _: self._even, own_term), Delta(messages, lambda _: self._odd, own_term)

    def breaks(self) -> Term:
        """That the start misses the even bracket, or an iteration leaves one bracket and misses the other."""
        messages, x = self._encoding.messages, self._x
        faults = [negation(all_of(self._even_bracket(messages.start)))]
        for j, v, k, _ in slots(messages.start):
            bound = minus(self._y[j])
            faults.append(
                all_of([x.below(v, k), negation(messages.sends_at_most(self._even, j, v, k, bound))])
            )
            faults.append(
                all_of([x.above(v, k - 1), negation(messages.sends_at_least(self._odd, j, v, k, bound))])
            )
        return any_of(faults)
