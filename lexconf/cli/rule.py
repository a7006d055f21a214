"""``lexconf rule``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    name: Annotated[str | None, typer.Argument(help="A rule. Default: list them all.")] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Explain a rule, with an example and its fix.

    \b
    Examples:
      lexconf rule
      lexconf rule prefix
    """
    from lexconf.api.rule import rule
    from lexconf.report.rule import FORMATS

    output.write(rule(name), FORMATS)
