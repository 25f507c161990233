"""The lessons, in order."""

from skyview.engine.errors import InputError
from skyview.lessons import appearances, conics, earth, flight, gravity, many_bodies, reference_frames, timekeeping
from skyview.lessons.framework import Lesson

LESSONS = (
    Lesson("time", "Time scales", (timekeeping.scales, timekeeping.delta_t, timekeeping.two_days)),
    Lesson(
        "sphere", "The celestial sphere", (reference_frames.frames, reference_frames.euler, reference_frames.latitudes)
    ),
    Lesson("precession", "Precession and nutation", (earth.pole_path, earth.torque)),
    Lesson("aberration", "Aberration, parallax and light time", (appearances.ellipses, appearances.light_time)),
    Lesson("ephemeris", "How an ephemeris works", (conics.chebyshev,)),
    Lesson("seasons", "Seasons and the equation of time", (timekeeping.seasons, timekeeping.analemma)),
    Lesson(
        "phases",
        "Phases, eclipses and retrograde motion",
        (appearances.phases, appearances.eclipses, appearances.retrograde),
    ),
    Lesson("gravity", "The gravity of a body", (gravity.shells, gravity.oblate, gravity.harmonics)),
    Lesson(
        "two-bodies",
        "Two bodies and Kepler's laws",
        (conics.equal_areas, conics.third_law, conics.barycentre, conics.elements),
    ),
    Lesson("kepler", "Kepler's equation", (conics.anomalies, conics.race, conics.f_and_g)),
    Lesson("lambert", "Lambert's problem", (flight.lambert,)),
    Lesson("jupiter", "The trip to Jupiter", (flight.rocket, flight.hohmann, flight.slingshot)),
    Lesson("perturbations", "Perturbations", (many_bodies.oscillator, many_bodies.bulge, many_bodies.moon_pull)),
    Lesson("mercury", "Mercury's perihelion", (many_bodies.advance, many_bodies.real_mercury, many_bodies.clocks)),
    Lesson("three-bodies", "The restricted three-body problem", (many_bodies.three_bodies,)),
    Lesson("wobble", "The wobbling Earth", (earth.free_top, earth.measured_pole)),
)


def find_lesson(name: str) -> Lesson:
    for number, lesson in enumerate(LESSONS, 1):
        if name.strip().lower() in (lesson.name, str(number)):
            return lesson
    raise InputError(f"there is no lesson '{name}'; the lessons are {', '.join(lesson.name for lesson in LESSONS)}")
