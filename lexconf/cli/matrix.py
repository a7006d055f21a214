"""``lexconf matrix``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("csv", "text", "json", "svg", "png")
def command(
    path: Annotated[str | None, typer.Argument(help="A vocabulary.")] = None,
    phones: Annotated[bool, typer.Option("--phones", help="Compare the model's phones.")] = False,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Print the distance between every two entries, or phones.

    \b
    Examples:
      lexconf matrix letters.txt > letters.csv
      lexconf matrix --phones --measure dtw
      lexconf matrix letters.txt --output-format png --output-file letters.png
    """
    from lexconf.api.matrix import matrix
    from lexconf.report.matrix import FORMATS

    if phones == (path is not None):
        raise typer.BadParameter("name a vocabulary or give --phones, but not both")
    output.write(matrix(path, **options), FORMATS)
