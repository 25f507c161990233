"""A porkchop scan as a picture or as a grid of numbers."""

import csv
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from skyview.engine.astrometry.time import Time
from skyview.engine.constants import DAY_S
from skyview.engine.errors import InputError
from skyview.engine.mission.porkchop import Porkchop
from skyview.engine.mission.transfer import Transfers
from skyview.formats.files import check_destination
from skyview.formats.plot_scales import contour_levels, date_ticks
from skyview.formats.time_text import iso_times, short_date

Writer = Callable[[Porkchop, Sequence[Transfers]], None]


def porkchop_writer(path: Path) -> Writer:
    """Chooses by the file's ending: a plot for .png, .svg and .pdf, the grid for .csv and .npz."""
    ending = path.suffix.lower()
    check_destination(path, ".png", ".svg", ".pdf", ".csv", ".npz")

    def write(porkchop: Porkchop, best: Sequence[Transfers]) -> None:
        try:
            if ending == ".csv":
                _write_csv(porkchop, path)
            elif ending == ".npz":
                _write_arrays(porkchop, path)
            else:
                _write_plot(porkchop, best, path)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from error

    return write


def _write_csv(porkchop: Porkchop, path: Path) -> None:
    departures = iso_times(Time.from_tdb_s(porkchop.depart_tdb_s))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["depart_utc", "tof_days", "c3_km2_s2", "vinf_arrive_km_s"])
        for depart, *grids in zip(departures, porkchop.c3_km2_s2, porkchop.vinf_arrive_km_s, strict=True):
            for days, c3, vinf in np.column_stack([porkchop.tof_s / DAY_S, *grids]).tolist():
                writer.writerow([depart, days, *(("", "") if c3 != c3 else (c3, vinf))])


def _write_arrays(porkchop: Porkchop, path: Path) -> None:
    with path.open("wb") as file:
        np.savez(
            file,
            depart_jd_tt=Time.from_tdb_s(porkchop.depart_tdb_s).tt_jd,
            tof_days=porkchop.tof_s / DAY_S,
            c3_km2_s2=porkchop.c3_km2_s2,
            vinf_arrive_km_s=porkchop.vinf_arrive_km_s,
        )


def _write_plot(porkchop: Porkchop, best: Sequence[Transfers], path: Path) -> None:
    # Matplotlib, because the command line must work where Qt cannot even be loaded.
    from matplotlib.colors import BoundaryNorm
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 6), dpi=130, layout="constrained")
    axes = figure.subplots()
    mjd, levels = Time.from_tdb_s(porkchop.depart_tdb_s).tt_mjd, contour_levels(porkchop.c3_km2_s2)
    grid = mjd, porkchop.tof_s / DAY_S, porkchop.c3_km2_s2.T
    filled = axes.contourf(*grid, levels=levels, cmap="viridis_r", norm=BoundaryNorm(levels, 256))
    axes.clabel(axes.contour(*grid, levels=levels, colors="black", linewidths=0.5), fmt="%g", fontsize=8)
    figure.colorbar(filled, label="C3 (km²/s²)", format="%g")
    for transfer in best:
        axes.plot(transfer.depart.tt_mjd, transfer.tof_s / DAY_S, "*", color="crimson", markersize=10)
    ticks = date_ticks(mjd[0], mjd[-1], 7)
    axes.set_xticks(ticks, [short_date(tick) for tick in ticks])
    axes.set(xlabel="Departure", ylabel="Flight time (days)")
    axes.set_title(f"{porkchop.origin.name} to {porkchop.destination.name}", parse_math=False)
    figure.savefig(path)
