"""``lexconf clusters``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json", "graphml", "dot", "svg", "png")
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
      lexconf clusters letters.txt --output-format svg --output-file tree.svg
    """
    from lexconf.api.clusters import clusters, dendrogram
    from lexconf.report.clusters import FORMATS
    from lexconf.report.pictures import DENDROGRAM_FORMATS

    options |= {"linkage": linkage, "threshold": threshold}
    if output.format in DENDROGRAM_FORMATS:
        output.write(dendrogram(path, **options), DENDROGRAM_FORMATS)
    else:
        output.write(clusters(path, **options), FORMATS)
