"""The Sphinx model definition: which senones each triphone uses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexconf.acoustic.binary import ByteReader
from lexconf.acoustic.model import Hmm, Placed, Position
from lexconf.arrays import Ints


@dataclass(frozen=True, eq=False)
class ModelDefinition:
    """An mdef's tables. The HMMs of the base phones come first, in the order of ``phones``.

    Attributes:
        triphones: (n_triphones, 4) position, base, left and right of each HMM after those.
        senones: (n_hmms, n_emitting) tied states.
        matrices: (n_hmms,) transition matrix of each HMM.
    """

    phones: tuple[str, ...]
    fillers: frozenset[int]
    silence: int
    triphones: Ints
    senones: Ints
    matrices: Ints

    @property
    def base_phones(self) -> Ints:
        """(n_hmms,) the phone that each HMM models."""
        return np.concatenate([np.arange(len(self.phones)), self.triphones[:, 1]])

    @cached_property
    def _rows(self) -> Ints:
        """(position, base, left, right) to the HMM's row, or -1."""
        n = len(self.phones)
        rows = np.full((len(Position), n, n, n), -1, np.int32)
        rows[tuple(self.triphones.T)] = np.arange(n, len(self.senones))
        return rows

    def hmm(self, left: Placed, centre: Placed, right: Placed) -> Hmm:
        """The nearest triphone, by the back-off of PocketSphinx's bin_mdef_phone_id_nearest."""
        row = self._nearest_row(left.phone, centre, right.phone)
        return Hmm(tuple(self.senones[row].tolist()), self.matrices.item(row))

    def _nearest_row(self, left: int, centre: Placed, right: int) -> int:
        base, position = centre
        left = self.silence if left in self.fillers else left
        right = self.silence if right in self.fillers else right
        quiet_left = self.silence if position in (Position.FIRST, Position.ALONE) else left
        quiet_right = self.silence if position in (Position.LAST, Position.ALONE) else right
        for before, after in ((left, right), (quiet_left, quiet_right)):
            for place in (position, *Position):
                if (row := self._rows.item(place, base, before, after)) >= 0:
                    return row
        return base


def parse_binary(reader: ByteReader) -> ModelDefinition:
    """Read a binary mdef."""
    reader.order = "<" if reader.take(4) == b"BMDF" else ">"
    reader.int32()  # version
    reader.take(reader.int32())  # description
    n_phones, n_hmms, n_emitting, *_, n_nodes, silence = reader.array("i4", 10).tolist()
    names_start = reader.offset
    phones = tuple(reader.until(b"\0").decode("utf-8", "replace") for _ in range(n_phones))
    reader.take(-(reader.offset - names_start) % 4)
    reader.take(8 * n_nodes)  # a search tree over the same keys that the HMMs hold
    records = reader.array("i4", 3 * n_hmms).reshape(-1, 3)
    keys = records.view(np.uint8)[:, 8:].astype(np.intp)
    sequences = reader.array("u2", reader.int32()).reshape(-1, n_emitting)
    return ModelDefinition(
        phones=phones,
        fillers=frozenset(np.flatnonzero(keys[:n_phones, 0]).tolist()),
        silence=silence,
        triphones=keys[n_phones:],
        senones=sequences[records[:, 0]].astype(np.int32),
        matrices=records[:, 1].astype(np.int32),
    )
