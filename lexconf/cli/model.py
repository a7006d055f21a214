"""``lexconf model``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    path: Annotated[str | None, typer.Argument(help="A model. Default: en-us.")] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Describe an acoustic model.

    \b
    Examples:
      lexconf model
      lexconf model exp/tri3
    """
    from lexconf.api.model import model
    from lexconf.report.model import FORMATS

    output.write(model(path, **options), FORMATS)
