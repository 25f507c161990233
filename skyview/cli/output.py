"""Prints rows: results on stdout, notes about them on stderr."""

import sys
from collections.abc import Sequence

from skyview.formats.tables import Column, field_names, write_csv, write_json


def print_rows(
    rows: Sequence[object], row_type: type, columns: Sequence[Column], form: str, lines: Sequence[object] | None = None
) -> None:
    """`lines` stand in for the rows in a table that groups them."""
    if form == "json":
        write_json(rows, sys.stdout)
    elif form == "csv":
        write_csv(rows, field_names(row_type), sys.stdout)
    else:
        cells = [[column.text(line) for column in columns] for line in (rows if lines is None else lines)]
        print_aligned([[column.title for column in columns], *cells], [column.numeric for column in columns])
    _print_notes(rows, form)


def print_record(row: object, columns: Sequence[Column], form: str) -> None:
    """A single row, which as a table reads better from top to bottom."""
    if form != "table":
        print_rows([row], type(row), columns, form)
        return
    print_aligned([[column.title, column.text(row)] for column in columns], [False, True])
    _print_notes([row], form)


def print_aligned(lines: list[list[str]], to_the_right: list[bool]) -> None:
    """Never wrapped or cut to the terminal's width, so a row stays a line for grep and for wide screens."""
    from rich.cells import cell_len  # Chinese names take two columns a character

    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        padding = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        cells = (
            pad + cell if right else cell + pad for cell, pad, right in zip(line, padding, to_the_right, strict=True)
        )
        print("  ".join(cells).rstrip())


def _print_notes(rows: Sequence[object], form: str) -> None:
    """CSV and JSON carry the notes in a field, so only an approximate result is worth interrupting for."""
    concerned: dict[str, list[str]] = {}
    noted = dict.fromkeys((getattr(row, "note", None), getattr(row, "target", "")) for row in rows)
    for note, target in noted:
        for part in note.split("; ") if note else ():
            if form == "table" or part.startswith("approximate"):
                concerned.setdefault(part, []).append(target)
    sys.stdout.flush()
    for note, targets in concerned.items():
        subject = f"{', '.join(targets)}: " if all(targets) and len(targets) < len(noted) else ""
        print(f"note: {subject}{note}", file=sys.stderr)
