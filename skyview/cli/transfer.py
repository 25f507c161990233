"""A transfer between two planets on given dates."""

import argparse

from skyview.api.transfer import COLUMNS, Leg, transfer
from skyview.cli.options import add_common, add_route, common
from skyview.cli.output import print_rows
from skyview.engine.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_route(parser)
    parser.add_argument("--depart", required=True, metavar="TIME")
    parser.add_argument("--arrive", required=True, metavar="TIME")
    parser.add_argument("--via", action="append", default=[], metavar="BODY@TIME", help="a body on the way; repeatable")
    add_common(parser)


def _stop(text: str) -> tuple[str, str]:
    body, at, time = text.partition("@")
    if not at:
        raise InputError(f"--via needs a body and a time, like Jupiter@1979-07-09; got '{text}'")
    return body, time


def run(options: argparse.Namespace) -> None:
    via = [_stop(text) for text in options.via]
    rows = transfer(options.origin, options.destination, options.depart, options.arrive, via=via, **common(options))
    print_rows(rows, Leg, COLUMNS, options.format)
