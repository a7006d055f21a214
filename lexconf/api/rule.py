"""Explains the rules."""

from lexconf.lint.rules import RULES, Rule, rule_named


def rule(name: str | None = None) -> list[Rule]:
    """The rule of that name, or with no name all of them."""
    return list(RULES.values()) if name is None else [rule_named(name)]
