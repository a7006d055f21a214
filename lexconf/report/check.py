"""The output formats of ``check``."""

import json
from collections import Counter
from collections.abc import Iterator

from lexconf.lint.findings import CheckResult, Finding, Severity
from lexconf.measures.difference import align_phones
from lexconf.report.data import SCHEMA
from lexconf.report.terminal import guessed_note, phone_rows, styled, text_of
from lexconf.wording import counted, listed, safe


def as_text(result: CheckResult) -> str:
    """Each finding with its phones, and a summary."""
    lines = [line for finding in result.findings for line in _finding_lines(finding)]
    counts = Counter(finding.severity for finding in result.findings)
    totals = [counted(counts[severity], severity) for severity in Severity if counts[severity]]
    entries = counted(result.entries or 0, "entry", "entries")
    return text_of([*lines, f"Found {listed(totals) or 'nothing'} in {entries}."])


def _finding_lines(finding: Finding) -> Iterator[str]:
    label = styled(f"{finding.severity}[{finding.rule}]", finding.severity)
    yield f"{safe(finding.path)}:{finding.line}: {label} {safe(finding.summary)}"
    if finding.pronunciations:
        above, below = phone_rows(align_phones(*finding.pronunciations))
        yield f"    {above}".rstrip()
        yield f"    {below}    distance {finding.distance:.2f}: {safe(finding.detail)}"
    if finding.guessed:
        yield f"    {guessed_note(finding.guessed)}"


def as_json(result: CheckResult) -> str:
    """One object."""
    findings = [
        {
            "rule": f.rule,
            "severity": f.severity,
            "message": f.message,
            "path": f.path,
            "line": f.line,
            "phrases": f.phrases,
            "distance": f.distance,
        }
        for f in result.findings
    ]
    return json.dumps({"schema": SCHEMA, "entries": result.entries, "findings": findings}) + "\n"


FORMATS = {"text": as_text, "json": as_json}
