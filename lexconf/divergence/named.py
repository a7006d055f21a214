"""The divergences that ``--divergence`` can name."""

from collections.abc import Callable
from typing import NamedTuple

from lexconf.arrays import Floats, Ints
from lexconf.divergence.bhattacharyya import bhattacharyya_table
from lexconf.divergence.do_bound import do_bound_table
from lexconf.divergence.mixing import TiedStates
from lexconf.divergence.variational_kl import variational_kl_table


class Divergence(NamedTuple):
    """A way to compare tied states.

    Attributes:
        table: gives the (k, k) divergences, in nats, among k distinct states. An entry does not
            depend on which other states are asked for.
        is_quick: whether all the states of a large model take only seconds.
    """

    table: Callable[[TiedStates, Ints], Floats]
    is_quick: bool


DIVERGENCES = {
    "bhattacharyya": Divergence(bhattacharyya_table, is_quick=True),
    "variational-kl": Divergence(variational_kl_table, is_quick=True),
    "do-bound": Divergence(do_bound_table, is_quick=True),
}
