"""HMMs chosen by names of the forms ``l-p+r``, ``l-p``, ``p+r`` and ``p``, as in HTK."""

import logging
import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from lexconf.acoustic.building import find_fillers, find_silence
from lexconf.acoustic.model import ENDS_WORD, STARTS_WORD, Hmm, Placed

_NAME = re.compile(r"(?:([^-+]+)-)?([^-+]+)(?:\+([^-+]+))?")
_Key = tuple[str | None, str, str | None]
_log = logging.getLogger(__name__)


def split_name(name: str) -> _Key:
    """The left context, phone and right context in an HMM's name."""
    match = _NAME.fullmatch(name)
    return (match[1], match[2], match[3]) if match else (None, name, None)


class NamedContexts:
    """Looks HMMs up by name, and backs off from a triphone that has none.

    Context crosses word boundaries if silence is the context in some name, and otherwise stops
    at them, which is how HTK's decoder tells the two kinds apart.
    """

    def __init__(
        self, hmms: Mapping[str, Hmm], path: Path | None, *, silence: str | None = None
    ) -> None:
        self._hmms = {split_name(name): hmm for name, hmm in hmms.items()}
        self._path = path
        self._has_warned = False
        self.phones = tuple(dict.fromkeys(phone for _, phone, _ in self._hmms))
        self.silence = self.phones.index(silence) if silence else find_silence(self.phones, path)
        self.fillers = find_fillers(self.phones) | {self.silence}
        lefts, phones, rights = ({key[side] for key in self._hmms} for side in range(3))
        self._lefts, self._rights = self._as_context(lefts), self._as_context(rights)
        self._crosses_words = bool(self._lefts[self.silence] or self._rights[self.silence])
        self._context_free = phones - {p for left, p, right in self._hmms if left or right}

    @property
    def kind(self) -> str:
        """The kind of context, in words."""
        if len(self._context_free) == len(self.phones):
            return "monophones"
        return "cross-word triphones" if self._crosses_words else "word-internal triphones"

    def hmm(self, left: Placed, centre: Placed, right: Placed) -> Hmm:
        """The HMM with the name that these contexts give, or else the nearest there is."""
        phone = self.phones[centre.phone]
        if phone in self._context_free:
            return self._hmms[None, phone, None]
        before, after = self._lefts[left.phone], self._rights[right.phone]
        if not self._crosses_words:
            before = None if centre.position in STARTS_WORD else before
            after = None if centre.position in ENDS_WORD else after
        return self._hmms.get((before, phone, after)) or self._back_off(before, phone, after)

    def _as_context(self, seen: set[str | None]) -> list[str | None]:
        """What each phone is called as a neighbour, on a side where the names hold ``seen``."""
        if seen == {None}:
            return [None] * len(self.phones)
        # Any filler that the names use can stand for the others (Julius has silB, silE and sp).
        quiet = (self.phones[index] for index in (self.silence, *sorted(self.fillers)))
        pause = next((name for name in quiet if name in seen), None)
        return [
            pause if index in self.fillers and name not in seen else name
            for index, name in enumerate(self.phones)
        ]

    def _back_off(self, before: str | None, phone: str, after: str | None) -> Hmm:
        if not self._has_warned:
            self._has_warned = True
            _log.warning(
                '%s lists no HMM for some phones in context, such as "%s"; the nearest one that '
                "it has stands in for each",
                self._path or "the model",
                f"{before + '-' if before else ''}{phone}{'+' + after if after else ''}",
            )
        biphones = [(None, phone, after), (before, phone, None)]
        keys = [*(key for key in biphones if key[0] or key[2]), (None, phone, None)]
        return next(
            table[key] for table in (self._hmms, self._commonest) for key in keys if key in table
        )

    @cached_property
    def _commonest(self) -> dict[_Key, Hmm]:
        """The HMM that most names with one given neighbour, or with any, have."""
        counts: Counter[tuple[_Key, Hmm]] = Counter()
        for (left, phone, right), hmm in self._hmms.items():
            keys = dict.fromkeys([(None, phone, right), (left, phone, None), (None, phone, None)])
            counts.update((key, hmm) for key in keys)
        return dict(pair for pair, _ in reversed(counts.most_common()))
