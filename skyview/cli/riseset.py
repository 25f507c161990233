"""When targets rise, transit and set."""

import argparse

from skyview.api.riseset import DAY_COLUMNS, OFFSET_COLUMN, HorizonEvent, by_day, riseset
from skyview.cli.options import add_common, add_targets, common
from skyview.cli.output import print_rows
from skyview.formats.angles import parse_degrees


def configure(parser: argparse.ArgumentParser) -> None:
    add_targets(parser)
    parser.add_argument("--date", default="today", help="the first local calendar day (default: today)")
    parser.add_argument("--days", type=int, default=1, metavar="N", help="default: 1")
    parser.add_argument(
        "--horizon", metavar="DEG", help="an airless altitude of the centre, in place of USNO's horizon"
    )
    add_common(parser)


def run(options: argparse.Namespace) -> None:
    horizon_deg = None if options.horizon is None else parse_degrees(options.horizon)
    rows = riseset(options.targets, options.date, days=options.days, horizon_deg=horizon_deg, **common(options))
    print_rows(rows, HorizonEvent, (*DAY_COLUMNS, OFFSET_COLUMN), options.format, by_day(rows))
