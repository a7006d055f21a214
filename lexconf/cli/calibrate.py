"""``lexconf calibrate``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags
from lexconf.cli.evaluate import Counts, Vocabulary


@with_common_flags("text", "json")
def command(
    vocabulary: Vocabulary,
    counts: Counts,
    out: Annotated[
        str, typer.Option(metavar="FILE", help="Where to save it.")
    ] = "lexconf-calibration.json",
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Fit error rates and thresholds to your own recognizer's errors.

    \b
    Examples:
      lexconf calibrate commands.txt counts.tsv
      lexconf check commands.txt --calibration lexconf-calibration.json
    """
    from lexconf.api.calibrate import calibrate
    from lexconf.report.calibrate import FORMATS

    output.write(calibrate(vocabulary, counts, out=out, **options), FORMATS)
