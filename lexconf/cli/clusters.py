"""``lexconf clusters``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    path: Annotated[str, typer.Argument(help="A vocabulary.")],
    linkage: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="single (a chain of close pairs is enough) or complete "
            "(all must be close). Default: single for up to 200 entries.",
        ),
    ] = None,
    threshold: Annotated[
        float | None,
        typer.Option(metavar="DISTANCE", help="What counts as close. Default: an error."),
    ] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Group the entries that are mixed up with one another.

    \b
    Examples:
      lexconf clusters letters.txt
      lexconf clusters lexicon.dict --linkage complete --threshold 0.4
    """
    from lexconf.api.clusters import clusters
    from lexconf.report.clusters import FORMATS

    output.write(clusters(path, linkage=linkage, threshold=threshold, **options), FORMATS)
