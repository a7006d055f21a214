"""The bracket notation that JSGF, SRGS ABNF, Rhasspy and Home Assistant share.

Each format splits its text into tokens with its own pattern. All of them group with ``( )``, make
optional with ``[ ]`` and choose with ``|``, so one parser serves, and faults read alike in each.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from lexconf import limits
from lexconf.errors import InputError
from lexconf.vocabulary.readers.parsing.bounds import check_nesting

_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">", '"': '"', "/*": "*/"}
_REPEAT_MARKS = {"*": "0-", "+": "1-"}
_REPEAT = re.compile(r"\s*(\d{1,18})\s*(?:(-)\s*(\d{0,18})\s*)?(?:/[^/]*/\s*)?")


class Token(NamedTuple):
    """A piece of source text. ``kind`` is the name of the pattern group that matched it."""

    kind: str
    text: str
    path: str
    line: int
    column: int

    def error(self, cause: str, fix: str) -> InputError:
        """An error at this token, for the caller to raise."""
        return InputError(cause, fix=fix, path=self.path, line=self.line, column=self.column)

    def words(self) -> list["Token"]:
        """The text split at white space, each word with its own line."""
        return [
            self._replace(kind="word", text=word, line=self.line + offset)
            for offset, line in enumerate(self.text.split("\n"))
            for word in line.split()
        ]


@dataclass(slots=True)
class Group:
    """One of ``options``, from ``least`` to ``most`` times; or all of them, if ``any_order``."""

    options: list[list["Item"]]
    start: Token
    least: int = 1
    most: int | None = 1
    any_order: bool = False
    height: int = field(init=False)  # levels of groups inside this one

    def __post_init__(self) -> None:
        inner = (item for option in self.options for item in option if isinstance(item, Group))
        self.height = max((group.height + 1 for group in inner), default=0)
        check_nesting(self.height, self.start.path, self.start.line, self.start.column)

    @property
    def once(self) -> bool:
        return self.least == self.most == 1


Item: TypeAlias = Token | Group


def walk(item: Item) -> Iterator[Item]:
    """The item and all that is inside it."""
    waiting = [item]
    while waiting:
        yield (item := waiting.pop())
        if isinstance(item, Group):
            waiting += [part for option in item.options for part in option]


def repeated(items: list[Item], count: Token) -> Group:
    """The items as often as ``count`` says: "*", "+", "3", "1-3" or "1-"."""
    found = _REPEAT.fullmatch(_REPEAT_MARKS.get(count.text, count.text))
    if not found or (found[3] and int(found[3]) < int(found[1])):
        raise count.error(f'"{count.text}" is no count of repeats', "write it like 3, 1-3 or 1-")
    least = int(found[1])
    most = int(found[3]) if found[3] else None if found[2] else least
    if (most or least) > limits.MAX_PHRASE_WORDS:
        raise count.error(
            f"this repeats more often than the limit of {limits.MAX_PHRASE_WORDS} times",
            'lower the count, or leave it open as in "1-"',
        )
    if len(items) == 1 and isinstance(items[0], Group) and items[0].once:
        return replace(items[0], least=least, most=most)
    return Group([items], count, least, most)


class Parser:
    """Reads the tokens of one text.

    Args:
        pattern: has a named group for each kind of token, which holds the token's text. A match
            with no group is skipped, and a kind that needs a second group adds "_" to its name.
            The kinds "mark" (punctuation) and "repeat" are read here.
        source: the text and the place where it starts.
    """

    def __init__(self, pattern: re.Pattern[str], source: Token) -> None:
        self._tokens = _scan(pattern, source)
        self.next = next(self._tokens)

    def take(self) -> Token:
        token = self.next
        self.next = next(self._tokens, token)
        return token

    def accept(self, kind: str, text: str | None = None) -> Token | None:
        """Take the next token if it is of this kind (and text)."""
        return self.take() if self.next.kind == kind and text in (None, self.next.text) else None

    def expect(self, kind: str, text: str | None = None, *, fix: str) -> Token:
        if token := self.accept(kind, text):
            return token
        raise self.unexpected(fix)

    def unexpected(self, fix: str) -> InputError:
        """An error at the next token, for the caller to raise."""
        if self.next.kind == "end":
            return self.next.error("the text ends too early", fix)
        return self.next.error(f'"{self.next.text[:40]}" is not expected here', fix)

    def rule_body(self) -> Group:
        """Read ``= ... ;`` in JSGF or ABNF, where no alternative may be left empty."""
        self.expect("mark", "=", fix='put "=" after the name of a rule')
        body = self._alternatives(self.next, 0, template=False)
        self.expect("mark", ";", fix='end each rule with ";", and check its brackets')
        return body

    def template(self) -> Group:
        """Read all the text as one sentence template, where ``;`` parts what goes in any order."""
        body = self._alternatives(self.next, 0, template=True)
        self.expect("end", fix="remove it, or open its bracket")
        return body

    def _alternatives(self, start: Token, depth: int, *, template: bool) -> Group:
        check_nesting(depth, start.path, start.line, start.column)
        options: list[list[Item]] = []
        separator = None
        while True:
            options.append(self._sequence(depth, template=template))
            if not (template or options[-1] or (self.next.text == ")" and not separator)):
                raise self.unexpected("put a word or a rule before it")
            mark = self.accept("mark", "|") or (self.accept("mark", ";") if template else None)
            if mark is None:
                return Group(options, start, any_order=separator == ";")
            if separator not in (None, mark.text):
                raise mark.error('"|" and ";" are mixed in one group', "add brackets around one")
            separator = mark.text

    def _sequence(self, depth: int, *, template: bool) -> list[Item]:
        items: list[Item] = []
        while True:
            if opener := self.accept("mark", "(") or self.accept("mark", "["):
                group = self._alternatives(opener, depth + 1, template=template)
                if not self.accept("mark", _CLOSERS[opener.text]):
                    raise _unclosed(opener)
                group.least = int(opener.text == "(")
                items.append(group)
            elif self.next.kind in ("mark", "end"):
                return items
            elif self.next.kind == "repeat":
                if not items:
                    raise self.unexpected("put what is to be repeated before it")
                is_tagged = isinstance(items[-1], Token) and items[-1].kind == "tag"
                first = -2 if is_tagged else -1
                items[first:] = [repeated(items[first:], self.take())]
            else:
                items.append(self.take())


def _unclosed(opener: Token) -> InputError:
    return opener.error(f"this {opener.text} is never closed", f"add its {_CLOSERS[opener.text]}")


def _scan(pattern: re.Pattern[str], source: Token) -> Iterator[Token]:
    text, path, line = source.text, source.path, source.line
    position, line_start = 0, 1 - source.column
    while position < len(text):
        column = position - line_start + 1
        found = pattern.match(text, position)
        if not found:
            stray = "/*" if text.startswith("/*", position) else text[position]
            token = Token("mark", stray, path, line, column)
            if stray in _CLOSERS:
                raise _unclosed(token)
            raise token.error(f'"{stray}" is not expected here', "remove it, or open its bracket")
        if found.lastgroup:
            yield Token(found.lastgroup.rstrip("_"), found[found.lastgroup], path, line, column)
        if breaks := found[0].count("\n"):
            line += breaks
            line_start = text.rfind("\n", position, found.end()) + 1
        position = found.end()
    yield Token("end", "", path, line, position - line_start + 1)
