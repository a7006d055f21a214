"""``lexconf pronounce``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags
from lexconf.errors import InputError


@with_common_flags("text", "json")
def command(
    words: Annotated[list[str] | None, typer.Argument(help="Words or quoted phrases.")] = None,
    guess: Annotated[
        bool, typer.Option("--guess", help="Guess from the spelling; ignore the dictionaries.")
    ] = False,
    learn: Annotated[
        str | None, typer.Option(metavar="DICT", help="Learn a guesser from this dictionary.")
    ] = None,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the guesser here, for --dict.")
    ] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Show how words are pronounced, and from which source.

    \b
    Examples:
      lexconf pronounce tomato mp3 furp
      lexconf pronounce --guess colonel
      lexconf pronounce --learn es.dict --out es.guesser
    """
    from lexconf.api.pronounce import learn_guesser, pronounce
    from lexconf.report.pronounce import FORMATS, LEARNED_FORMATS

    if learn is None and out is None:
        output.write(pronounce(words or [], guess=guess, **options), FORMATS)
    elif learn is None or out is None or words or guess:
        raise InputError(
            "--learn and --out go together, and without words or --guess",
            fix="run `lexconf pronounce --learn DICT --out FILE`, then pass FILE to --dict",
        )
    else:
        output.write(learn_guesser(learn, out=out), LEARNED_FORMATS)
