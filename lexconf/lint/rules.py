"""The rules, by name."""

from dataclasses import dataclass

from lexconf.lint.findings import Severity


@dataclass(frozen=True)
class Rule:
    """A kind of finding.

    Attributes:
        severity: the worst that its findings get.
        is_default: whether it is on unless the user turns it off.
    """

    severity: Severity
    is_default: bool = True


RULES = {
    "confusable": Rule(Severity.ERROR),
    "homophone": Rule(Severity.ERROR),
    "conflict": Rule(Severity.ERROR),
    "prefix": Rule(Severity.WARNING),
    "chain": Rule(Severity.WARNING),
    "ordinary-speech": Rule(Severity.WARNING, is_default=False),
    "unknown-word": Rule(Severity.ERROR),
    "unknown-phone": Rule(Severity.ERROR),
    "empty-pronunciation": Rule(Severity.ERROR),
    "unreadable-file": Rule(Severity.ERROR),
    "malformed-entry": Rule(Severity.WARNING),
    "undefined-reference": Rule(Severity.NOTE),
    "guessed-pronunciation": Rule(Severity.NOTE),
    "duplicate": Rule(Severity.NOTE),
}
