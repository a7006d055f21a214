"""The output formats of ``rule``."""

from dataclasses import asdict

from lexconf.lint.rules import Rule
from lexconf.report.data import json_text
from lexconf.report.terminal import styled, table, text_of, wrapped


def as_text(rules: list[Rule]) -> str:
    """One rule in full, or several as a table."""
    if len(rules) == 1:
        return _explained(rules[0])
    rows = [
        (styled(rule.name, rule.severity) + "*" * (not rule.is_default), rule.summary)
        for rule in rules
    ]
    lines = []
    for severity in dict.fromkeys(rule.severity for rule in rules):
        chosen = (
            row for r, row in zip(rules, table(rows, "  "), strict=True) if r.severity == severity
        )
        lines += [f"{severity.capitalize()}s:", *chosen, ""]
    return text_of([*lines, "* Off by default. `lexconf rule NAME` explains a rule."])


def as_json(rules: list[Rule]) -> str:
    """All that is known of each rule."""
    return json_text({"rules": [asdict(rule) for rule in rules]})


def _explained(rule: Rule) -> str:
    state = "on by default" if rule.is_default else f"off until --extend-select {rule.name}"
    return text_of(
        [
            f"{styled(rule.name, 'bold')} ({styled(rule.severity, rule.severity)}, {state})",
            "",
            *wrapped(f"{rule.summary}. {rule.explanation}"),
            "",
            f"Example, in {rule.example_file}:",
            *(f"    {line}" for line in rule.example.splitlines()),
            "",
            *wrapped(f"Fix: {rule.fix}"),
        ]
    )


FORMATS = {"text": as_text, "json": as_json}
