"""Files of targets that a caller names, whatever their format."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from skyview.api.arguments import Files, paths_of
from skyview.catalog.library import NOTHING_LOADED, Library, NamedTargets
from skyview.catalog.lists import Entry, import_lists
from skyview.engine.errors import InputError, SkyviewWarning
from skyview.formats.text_files import Rejected, read_text

_MOST_WARNINGS = 10


def warn_of(name: str, rejected: Sequence[Rejected], note: str) -> None:
    lines = [note] * bool(note) + [f"{name}, {row}" for row in rejected[:_MOST_WARNINGS]]
    if len(rejected) > _MOST_WARNINGS:
        lines.append(f"{name}: {len(rejected) - _MOST_WARNINGS:,} more rows were left out")
    for line in lines:
        warnings.warn(line, SkyviewWarning, stacklevel=4)


def read_entries(path: Path, library: Library) -> list[Entry]:
    imported = import_lists(read_text(path), library)
    entries = [entry for each in imported.lists for entry in each.entries]
    if not entries:
        raise InputError(f"{path.name} has no target that can be used; {imported.rejected[0]}")
    warn_of(path.name, imported.rejected, imported.note)
    return entries


def read_library(load: Files) -> Library:
    library = NOTHING_LOADED
    for path in paths_of(load):
        targets = [entry.find(library) for entry in read_entries(path, library)]
        library = Library((*library.sources, NamedTargets(targets)))
    return library
