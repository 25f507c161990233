import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from skyview.engine.arrays import cross, dot, norm
from skyview.engine.constants import AU_KM, GM_SUN
from skyview.engine.orbits import kepler
from skyview.engine.orbits.elements import Elements
from skyview.engine.orbits.propagation import lagrange_coefficients, propagate

GM = 398600.4418
ECCENTRICITIES = [0.0, 1e-13, 0.1, 0.9, 0.9999, 1 - 1e-12, 1.0, 1 + 1e-12, 1.0001, 1.5, 30.0]


def test_keplers_equation_check_values():
    assert kepler.eccentric_anomaly(0.5, 0.9) == pytest.approx(1.384412720202, abs=1e-12)
    assert kepler.hyperbolic_anomaly(2.0, 1.5) == pytest.approx(1.612685809758, abs=1e-12)
    assert kepler.parabolic_anomaly(2 + 8 / 3) == pytest.approx(2.0, abs=1e-14)


@given(st.floats(-50, 50), st.floats(0, 1 - 1e-15))
def test_the_eccentric_anomaly_solves_the_equation(mean, e):
    anomaly = kepler.eccentric_anomaly(mean, e)
    assert anomaly - e * math.sin(anomaly) == pytest.approx(mean, abs=2e-14)


@given(st.floats(-1e6, 1e6), st.floats(1 + 1e-15, 100))
def test_the_hyperbolic_anomaly_solves_the_equation(mean, e):
    anomaly = kepler.hyperbolic_anomaly(mean, e)
    assert e * math.sinh(anomaly) - anomaly == pytest.approx(mean, rel=1e-13, abs=1e-14)


def test_true_and_mean_anomalies_are_inverses_over_a_mixed_array():
    e, true = np.meshgrid(ECCENTRICITIES, np.linspace(-1.5, 1.5, 31))
    assert kepler.true_from_mean(kepler.mean_from_true(true, e), e) == pytest.approx(true, abs=1e-12)


@given(
    st.sampled_from(ECCENTRICITIES),
    st.sampled_from([0.0, 1e-12, 0.5, math.pi / 2, math.pi]),
    st.floats(0, 6.28),
    st.floats(0, 6.28),
    st.floats(-1.5, 1.5),
)
def test_states_survive_a_round_trip_through_elements(e, inclination, node, periapsis, anomaly):
    state = Elements(7000.0, e, inclination, node, periapsis, anomaly, GM).state()
    for before, after in zip(state, Elements.from_state(*state, GM).state(), strict=True):
        assert norm(after - before) < 1e-11 * norm(before)


def test_elements_match_curtis_example_4_3():
    found = Elements.from_state(np.array([-6045.0, -3490, 2500]), np.array([-3.457, 6.618, 2.533]), 398600.0)
    assert (found.e, found.a_km) == (pytest.approx(0.1712, abs=1e-4), pytest.approx(8788, abs=1))
    angles = np.degrees([found.inclination, found.node, found.periapsis, found.true_anomaly])
    assert angles == pytest.approx([153.2, 255.3, 20.07, 28.45], abs=0.05)


@pytest.mark.parametrize("e", ECCENTRICITIES)
@pytest.mark.parametrize("seconds", [-40_000.0, 0.0, 1e-3, 25_000.0])
def test_propagation_matches_numerical_integration(e, seconds):
    position, velocity = Elements(7000.0, e, 0.7, 1.0, 2.0, -0.8, GM).state()
    integrated = solve_ivp(
        lambda t, y: [*y[3:], *(-GM * y[:3] / norm(y[:3]) ** 3)],
        (0, seconds),
        [*position, *velocity],
        "DOP853",
        rtol=1e-13,
        atol=1e-12,
    ).y[:, -1]
    assert np.concatenate(propagate(position, velocity, seconds, GM)) == pytest.approx(integrated, rel=1e-9, abs=1e-6)


def test_propagation_keeps_the_integrals_and_the_lagrange_identity():
    rng, count = np.random.default_rng(5), 20_000
    start = Elements(
        7000.0, rng.choice(ECCENTRICITIES, count), 0.7, 1.0, 2.0, rng.uniform(-1.5, 1.5, count), GM
    ).state()
    coefficients = lagrange_coefficients(*start, rng.choice([-1, 1], count) * 10 ** rng.uniform(0, 5, count), GM)
    end = coefficients.apply(*start)
    first, second = coefficients.f * coefficients.g_dot, coefficients.g * coefficients.f_dot
    assert (np.abs(first - second - 1) < 1e-12 * (np.abs(first) + np.abs(second))).all()
    assert (norm(cross(*end) - cross(*start)) < 1e-12 * norm(end[0]) * norm(end[1])).all()
    energies = [dot(v, v) / 2 - GM / norm(r) for r, v in (start, end)]
    assert (np.abs(energies[1] - energies[0]) < 1e-12 * dot(start[1], start[1])).all()


def test_a_barely_hyperbolic_comet_before_perihelion():
    perihelion = Elements(1.11238 * AU_KM, 1.00022, 0.0, 0.0, 0.0, 0.0, GM_SUN).state()
    assert norm(propagate(*perihelion, -83.18 * 86400, GM_SUN)[0]) / AU_KM == pytest.approx(1.708162, abs=1e-6)


@pytest.mark.parametrize("e", ECCENTRICITIES[2:])
def test_time_since_periapsis_leads_back_to_it(e):
    elements = Elements(7000.0, e, 0.7, 1.0, 2.0, 1.2, GM)
    position, velocity = propagate(*elements.state(), -elements.since_periapsis_s, GM)
    assert (norm(position), dot(position, velocity)) == pytest.approx((7000, 0), abs=1e-6)
