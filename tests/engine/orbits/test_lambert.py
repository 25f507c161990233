import numpy as np
import pytest

import skyview
from skyview.engine.arrays import cross, from_spherical, norm
from skyview.engine.orbits.lambert import Outcome, solve_lambert
from skyview.engine.orbits.propagation import propagate

GM = 398600.4418
DER = (22592.145603, -1599.915239, -19783.950506), (1922.067697, 4054.157051, -8925.727465)


@pytest.mark.parametrize(
    ("r1", "r2", "tof", "retrograde", "v1", "allowed"),
    [
        ((10000, 0, 0), (8000, -5000, 0), 7200, False, (0.365913, 5.822881, 0), 1e-6),
        ((10000, 0, 0), (8000, -5000, 0), 7200, True, (5.854881, -1.744577, 0), 1e-6),
        ((15945.34, 0, 0), (12214.83899, 10249.46731, 0), 4560, False, (2.058913, 2.915965, 0), 1e-6),  # Vallado 7-5
        ((5000, 10000, 2100), (-14600, 2500, 7000), 3600, False, (-5.9925, 1.9254, 3.2456), 1e-4),  # Curtis 5.2
    ],
)
def test_published_direct_cases(r1, r2, tof, retrograde, v1, allowed):
    (arc,) = skyview.lambert(r1, r2, tof, GM, retrograde=retrograde)
    assert arc.v1_km_s == pytest.approx(v1, abs=allowed)


def test_ders_one_revolution_case():
    found = sorted(arc.v1_km_s for arc in skyview.lambert(*DER, 36000, GM, revs=1))
    expected = [(-2.45759553, 1.16945801, 0.43161258), (0.50335770, 0.61869408, -1.57176904)]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-7)
    with pytest.raises(skyview.NoSolutionError, match="no solution with 1 revolution in 18000 s"):
        skyview.lambert(*DER, 18000, GM, revs=1)


def test_opposite_positions_have_no_plane():
    with pytest.raises(skyview.NoSolutionError, match=r"180 degrees.*no unique plane"):
        skyview.lambert((7000, 0, 0), (9000 * np.cos(np.pi), 9000 * np.sin(np.pi), 0), 3000, GM)


def test_in_a_polar_plane_the_two_senses_are_the_two_ways_round():
    short, long = (skyview.lambert((7000, 0, 0), (0, 0, 7000), 3000, GM, retrograde=way)[0] for way in (False, True))
    assert short.v1_km_s[2] > 0 > long.v1_km_s[2]


def test_eulers_flight_time_gives_a_parabola():
    r1, r2 = np.array([7000.0, 0, 0]), np.array([2000.0, 12000, 0])
    total, chord = norm(r1) + norm(r2), norm(r2 - r1)
    tof = ((total + chord) ** 1.5 - (total - chord) ** 1.5) / (6 * np.sqrt(GM))
    assert norm(solve_lambert(r1, r2, tof, GM).v1_km_s) == pytest.approx(np.sqrt(2 * GM / 7000), rel=1e-13)


def test_impossible_cells_are_masked_with_their_reason():
    r2 = np.array([[0.0, 8000, 0], [-8000, 0, 0], [0, 8000, 0], [0, 8000, 0], [0, 0, 0]])
    found = solve_lambert(np.array([7000.0, 0, 0]), r2, np.array([2e4, 2e4, 100, -5, 2e4]), GM, revolutions=1)
    assert found.outcome.tolist() == [
        Outcome.SOLVED,
        Outcome.NO_PLANE,
        Outcome.TOO_MANY_REVOLUTIONS,
        Outcome.BAD_INPUT,
        Outcome.BAD_INPUT,
    ]
    assert np.isfinite(found.v1_km_s).all(axis=1).tolist() == [True, False, False, False, False]


@pytest.mark.parametrize(("revolutions", "upper"), [(0, False), (1, False), (1, True), (4, False), (4, True)])
def test_random_solutions_arrive_when_propagated(revolutions, upper):
    rng, count = np.random.default_rng(6), 10_000
    r1, r2 = from_spherical(rng.uniform(0, 7, (2, count)), rng.uniform(-1.5, 1.5, (2, count))) * rng.uniform(
        7e3, 5e4, (2, count, 1)
    )
    r2[:1000] = -1.3 * r1[:1000] + rng.normal(size=(1000, 3)) * 10 ** rng.uniform(-3, 2, (1000, 1))  # nearly opposite
    tof = 10 ** rng.uniform(3.3, 6, count)
    found = solve_lambert(r1, r2, tof, GM, revolutions=revolutions, upper_branch=upper)
    solved = found.outcome == Outcome.SOLVED
    assert (solved == (tof >= found.shortest_tof_s)).all() and solved.sum() > 1000
    position, velocity = propagate(r1[solved], found.v1_km_s[solved], tof[solved], GM)
    assert (norm(position - r2[solved]) / norm(position)).max() < 1e-8
    assert (norm(velocity - found.v2_km_s[solved]) / norm(velocity)).max() < 1e-8
    assert (cross(r1, found.v1_km_s)[solved, 2] > 0).all()
