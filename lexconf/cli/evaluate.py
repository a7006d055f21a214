"""``lexconf evaluate``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags

Vocabulary = Annotated[str, typer.Argument(help="Every entry that could be heard.")]
Counts = Annotated[str, typer.Argument(help="A table of spoken, heard and count.")]


@with_common_flags("text", "json")
def command(
    vocabulary: Vocabulary,
    counts: Counts,
    measure: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Repeat it, or use commas, to compare. Default: aligned."
        ),
    ] = None,
    plot: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Draw distance against error rate: .png, .svg or .pdf."),
    ] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Score measures against real recognition errors.

    \b
    Examples:
      lexconf evaluate letters.txt counts.tsv
      lexconf evaluate letters.txt counts.tsv --measure aligned,dtw,levenshtein
      lexconf evaluate letters.txt counts.tsv --plot letters.png
    """
    from lexconf.api.evaluate import evaluate
    from lexconf.report.evaluate import FORMATS

    names = [name.strip() for given in measure or () for name in given.split(",") if name.strip()]
    output.write(evaluate(vocabulary, counts, measures=names, plot=plot, **options), FORMATS)
