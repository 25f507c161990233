"""Reads the tab-separated catalogues in ``data/``."""

import gzip

from skyview.paths import bundled


def catalogue_lines(name: str) -> list[str]:
    """The lines after the header."""
    return gzip.decompress(bundled(f"data/{name}.tsv.gz").read_bytes()).decode("utf-8").split("\n")[1:-1]


def catalogue_rows(name: str) -> list[list[str]]:
    return [line.split("\t") for line in catalogue_lines(name)]
