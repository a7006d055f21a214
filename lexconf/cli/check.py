"""``lexconf check``."""

from typing import Annotated, Any

import typer

from lexconf.cli.common import Output, with_common_flags


@with_common_flags("text", "json")
def command(
    paths: Annotated[list[str] | None, typer.Argument(help="Files or folders.")] = None,
    min_severity: Annotated[
        str | None, typer.Option(metavar="LEVEL", help="error, warning or note. Default: warning.")
    ] = None,
    exit_zero: Annotated[
        bool, typer.Option("--exit-zero", help="Exit with 0 even if there are findings.")
    ] = False,
    baseline: Annotated[
        str | None, typer.Option(metavar="FILE", help="Report only what this baseline lacks.")
    ] = None,
    write_baseline: Annotated[
        str | None, typer.Option(metavar="FILE", help="Accept all findings into this baseline.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Search on this Dask scheduler.")
    ] = None,
    *,
    options: dict[str, Any],
    output: Output,
) -> None:
    """Find the entries that a recognizer will mix up.

    \b
    Examples:
      lexconf check commands.txt
      lexconf check . --min-severity note
      lexconf check lexicon.dict --baseline lexicon.baseline
    """
    from lexconf.api.check import check
    from lexconf.report.check import FORMATS

    result = check(
        paths or (),
        min_severity=min_severity,
        baseline=baseline,
        write_baseline=write_baseline,
        scheduler=scheduler,
        **options,
    )
    output.write(result, FORMATS)
    raise typer.Exit(0 if result.passed or exit_zero else 1)
