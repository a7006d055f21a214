"""``lexconf model``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    path: Annotated[str | None, typer.Argument(help="A model. Default: en-us.")] = None,
    gadd: Annotated[
        bool, typer.Option("--gadd", help="Add one figure for how far apart its phones lie.")
    ] = False,
    vocabulary: Annotated[
        str | None, typer.Option("--in", metavar="PATH", help="Give GADD for this vocabulary.")
    ] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Describe an acoustic model.

    \b
    Examples:
      lexconf model
      lexconf model exp/tri3
      lexconf model --gadd --in commands.txt
    """
    from lexconf.api.model import model
    from lexconf.report.model import FORMATS

    output.write(model(path, gadd=gadd, vocabulary=vocabulary, **options), FORMATS)
