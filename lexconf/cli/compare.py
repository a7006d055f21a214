"""``lexconf compare``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    spoken: Annotated[str, typer.Argument(help="What is said.")],
    heard: Annotated[str, typer.Argument(help="What it might be heard as.")],
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Explain how easily one phrase is heard as another.

    \b
    Examples:
      lexconf compare fifteen fifty
      lexconf compare "lights tart" "light start"
    """
    from lexconf.api.compare import compare
    from lexconf.report.compare import FORMATS

    output.write(compare(spoken, heard, **options), FORMATS)
