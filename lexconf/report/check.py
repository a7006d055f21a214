"""The output formats of ``check``. Each gives its text in pieces, as there may be very much."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from lexconf.lint.findings import CheckResult
from lexconf.report.check_ci import as_github, as_junit, as_sarif
from lexconf.report.check_data import as_csv, as_json, as_json_statistics
from lexconf.report.check_text import as_statistics, as_text

Renderer: TypeAlias = Callable[[CheckResult], Iterator[str]]

# HTML shows more than a result holds, and so has its own way: see check_html.py.
FORMATS: dict[str, Renderer] = {
    "text": as_text,
    "json": as_json,
    "csv": as_csv,
    "github": as_github,
    "junit": as_junit,
    "sarif": as_sarif,
}
STATISTICS_FORMATS: dict[str, Renderer] = {"text": as_statistics, "json": as_json_statistics}
