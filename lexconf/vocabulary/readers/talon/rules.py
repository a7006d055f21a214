"""The rule of a Talon command: words, ``[ ]``, ``( | )``, ``*``, ``+``, lists and captures."""

import re
from collections.abc import Callable

from lexconf.errors import InputError
from lexconf.vocabulary.grammar import Choice, Expression, Repeat, Sequence, Word
from lexconf.vocabulary.readers.parsing.bounds import check_nesting

_TOKEN = re.compile(r"\{ *[\w.]+ *\}|< *[\w.]+ *>|[*+]+|[^\s\[\](){}<>|*+^$]+|\S")
_CLOSER = {"(": ")", "[": "]"}


class RuleParser:
    """Parses one rule.

    Attributes:
        is_anchored: whether it has ``^`` or ``$``.
        spelling: the rule without regard to spacing, case or anchors.
    """

    def __init__(
        self, text: str, path: str, line: int, resolve: Callable[[str], Expression]
    ) -> None:
        """``resolve`` gives the expression for a ``{list}`` or ``<capture>``."""
        found = list(_TOKEN.finditer(text))
        tokens = [(t[0].replace(" ", ""), t.start() + 1) for t in found if t[0] not in ("^", "$")]
        self.is_anchored = len(tokens) < len(found)
        self.spelling = " ".join(token for token, _ in tokens).lower()
        self._pending = [("", len(text) + 1), *reversed(tokens)]  # (token, column), last first
        self._path = path
        self._line = line
        self._resolve = resolve

    def parse(self) -> Expression:
        """The rule's expression. Raises ``InputError`` with the column of a fault."""
        expression = self._choice(0)
        token, column = self._pending[-1]
        if token:
            raise self._error(f'this "{token}" closes nothing', "remove it", column)
        return expression

    def _choice(self, depth: int) -> Expression:
        options = [self._sequence(depth)]
        while self._pending[-1][0] == "|":
            self._pending.pop()
            options.append(self._sequence(depth))
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def _sequence(self, depth: int) -> Expression:
        parts = []
        while self._pending[-1][0] not in ("", "|", ")", "]"):
            part = self._item(depth)
            if self._pending[-1][0].startswith(("*", "+")):
                part = Repeat(part, 0 if "*" in self._pending.pop()[0] else 1, None)
            parts.append(part)
        if not parts:
            raise self._error("a word is missing here", "add one", self._pending[-1][1])
        return parts[0] if len(parts) == 1 else Sequence(tuple(parts))

    def _item(self, depth: int) -> Expression:
        token, column = self._pending.pop()
        if closer := _CLOSER.get(token):
            check_nesting(depth + 1, self._path, self._line, column)
            body = self._choice(depth + 1)
            if self._pending.pop()[0] != closer:
                raise self._error(f'this "{token}" is never closed', f'add "{closer}"', column)
            return Repeat(body, 0, 1) if token == "[" else body
        if token[0] in "{<" and len(token) > 1:
            return self._resolve(token)
        if token[0] in "{}<>*+":
            fix = "write a list as {name}, a capture as <name>, and * or + after a word"
            raise self._error(f'"{token}" cannot stand here', fix, column)
        return Word(token, self._path, self._line)

    def _error(self, cause: str, fix: str, column: int) -> InputError:
        return InputError(cause, fix=fix, path=self._path, line=self._line, column=column)
