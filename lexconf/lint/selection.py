"""Which findings are reported, and in what order."""

from collections.abc import Iterable

from lexconf.lint.context import Context
from lexconf.lint.findings import SEVERITY_ORDER, Finding, Severity


def reported(findings: Iterable[Finding], context: Context) -> list[Finding]:
    """The findings that the settings ask for, worst first."""
    rules = context.settings.rules
    severities = {severity for severity in Severity if severity.reaches(context.min_severity)}
    kept = [f for f in findings if f.rule in rules and f.severity in severities]
    kept.sort(key=lambda f: (SEVERITY_ORDER[f.severity], (f.distance or 0) / f.weight))
    return kept
