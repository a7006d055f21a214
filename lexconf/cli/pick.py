"""``lexconf pick``."""

import sys
from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    n: Annotated[int | None, typer.Option("-n", metavar="N", help="How many to pick.")] = None,
    alphabet: Annotated[bool, typer.Option("--alphabet", help="One for each letter.")] = False,
    candidates: Annotated[
        str | None,
        typer.Option("--from", metavar="PATH", help="The candidates. Default: common English."),
    ] = None,
    max_syllables: Annotated[
        int | None, typer.Option(metavar="N", help="Default: 2, or no limit with --from.")
    ] = None,
    keep: Annotated[
        list[str] | None, typer.Option(metavar="WORD", help="Must be in the set; repeatable.")
    ] = None,
    avoid: Annotated[
        str | None, typer.Option(metavar="PATH", help="A vocabulary to stay clear of.")
    ] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Choose the words that are hardest to mix up.

    With --from alone, it picks one candidate for each action in the file.

    \b
    Examples:
      lexconf pick --alphabet
      lexconf pick --alphabet --max-syllables 1 --avoid commands.txt
      lexconf pick -n 8 --from names.txt --keep oscar
    """
    from lexconf.api.pick import pick
    from lexconf.report.pick import FORMATS, summary

    result = pick(
        n,
        alphabet=alphabet,
        candidates=candidates,
        max_syllables=max_syllables,
        keep=keep or (),
        avoid=avoid,
        **options,
    )
    output.write(result, FORMATS)
    if output.format == "text":
        sys.stdout.flush()  # so that the summary comes last where the two streams meet
        sys.stderr.write(summary(result))
