"""The best transfers in ranges of departure date and flight time."""

import argparse
from pathlib import Path

from skyview.api.transfer import COLUMNS, DEFAULT_GRID, Leg, leg_of, scan_porkchop
from skyview.cli.options import add_common, add_route, common
from skyview.cli.output import print_rows
from skyview.engine.mission.porkchop import optima
from skyview.formats.numbers import parse_number, split_range
from skyview.formats.porkchop_files import porkchop_writer


def configure(parser: argparse.ArgumentParser) -> None:
    add_route(parser)
    parser.add_argument("--depart", metavar="DATE..DATE", help="default: around the next launch window")
    parser.add_argument("--tof", metavar="DAYS..DAYS", help="default: around the Hohmann flight time")
    parser.add_argument(
        "--grid", type=int, default=DEFAULT_GRID, metavar="N", help="points a side (default: %(default)s)"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the plot (.png, .svg) or the grid (.csv, .npz)")
    add_common(parser)


def run(options: argparse.Namespace) -> None:
    write = porkchop_writer(options.out) if options.out else None
    depart = None if options.depart is None else split_range(options.depart, "--depart")
    tof_days = None
    if options.tof is not None:
        shortest, longest = (parse_number(days, "each end of --tof") for days in split_range(options.tof, "--tof"))
        tof_days = shortest, longest
    scanned = scan_porkchop(options.origin, options.destination, depart, tof_days, options.grid, **common(options))
    best = optima(scanned)
    if write:
        write(scanned, best)
    print_rows([leg_of(transfer, scanned.ephemeris) for transfer in best], Leg, COLUMNS, options.format)
