"""The output formats of ``near``."""

from lexconf.api.near import Neighbourhood
from lexconf.report.data import json_text
from lexconf.report.terminal import WIDTH, guessed_note, styled, table, text_of, width_of
from lexconf.wording import safe


def as_text(result: Neighbourhood) -> str:
    """A row for each neighbour, with where it differs if there is room."""
    if not result.neighbours:
        return f'There is no other entry to compare "{safe(result.phrase)}" with.\n'
    rows = [
        (
            safe(each.phrase),
            f"{each.distance:.2f}",
            styled(each.severity or "safe", each.severity or "good"),
            *([f"line {each.line}"] if each.line else []),
        )
        for each in result.neighbours
    ]
    lines = table([(*row, "") for row in rows])
    room = WIDTH - max(map(width_of, lines)) - 2
    differences = [safe(each.difference).removeprefix("they ") for each in result.neighbours]
    shortened = [
        text if len(text) <= room else text[: max(room - 3, 0)] + "..." for text in differences
    ]
    lines = table([(*row, text) for row, text in zip(rows, shortened, strict=True)])
    guessed = [*result.guessed, *(word for each in result.neighbours for word in each.guessed)]
    if guessed:
        lines.append(guessed_note(list(dict.fromkeys(guessed))))
    return text_of(lines)


FORMATS = {"text": as_text, "json": json_text}
