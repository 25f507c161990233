"""Where targets are in the sky."""

import argparse

from skyview.api.where import COLUMNS, Position, where
from skyview.cli.options import add_common, add_targets, add_time, common
from skyview.cli.output import print_rows


def configure(parser: argparse.ArgumentParser) -> None:
    add_targets(parser)
    add_time(parser)
    parser.add_argument("--to", metavar="TIME", help="the last time of an ephemeris table")
    parser.add_argument("--step", help="30s, 10m, 1h, 2d and so on (default: 1d)")
    add_common(parser)


def run(options: argparse.Namespace) -> None:
    rows = where(options.targets, options.time, to=options.to, step=options.step, **common(options))
    print_rows(rows, Position, COLUMNS, options.format)
