import pytest
import tzlocal

from skyview.catalog.places import find_site, guess_site, search_cities
from skyview.engine.errors import InputError


@pytest.mark.parametrize(
    ("text", "latitude", "longitude", "zone"),
    [
        ("Hefei", 31.86, 117.28, "Asia/Shanghai"),
        ("合肥", 31.86, 117.28, "Asia/Shanghai"),
        ("paris", 48.85, 2.35, "Europe/Paris"),
        ("Paris, TX", 33.66, -95.56, "America/Chicago"),
        ("London, Canada", 42.98, -81.23, "America/Toronto"),
        ("sao paulo", -23.55, -46.64, "America/Sao_Paulo"),
        ("New York", 40.71, -74.01, "America/New_York"),
        ("Roma", 41.89, 12.51, "Europe/Rome"),
        ("München", 48.14, 11.58, "Europe/Berlin"),
        ("mpc:568", 19.83, -155.47, "Pacific/Honolulu"),
        ("-33.87,151.21,40", -33.87, 151.21, "Australia/Sydney"),
        ("N44.43,E26.404722", 44.43, 26.40, "Europe/Bucharest"),
        ("31°50′N 117°16′E", 31.83, 117.27, "Asia/Shanghai"),
    ],
)
def test_sites(text, latitude, longitude, zone):
    site = find_site(text)
    assert (site.latitude_deg, site.longitude_deg) == pytest.approx((latitude, longitude), abs=0.02)
    assert site.zone.name == zone


def test_heights():
    assert find_site("mpc:568").height_m == pytest.approx(4210, abs=20)
    assert find_site("10,20,1500m").height_m == 1500
    assert find_site("mpc:500").is_geocenter


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("117.27,31.84", "latitude 117.27"),
        ("10,400", "longitude 400"),
        ("10,20,1e9", "height"),
        ("10,20,high", "height"),
        ("10,east", "cannot read 'east'"),
        ("48,85,2,35", "too many commas"),
        ("10N,20S", "one latitude"),
        ("45", "two angles"),
        ("mpc:ZZZ9", "unknown MPC"),
        ("mpc:250", "no fixed place"),
        ("Hefie", "did you mean Hefei, CN"),
        ("Paris, JP", "did you mean Paris, FR"),
        ("", "unknown site"),
        ("nan,nan", "unknown site"),
    ],
)
def test_bad_sites_are_refused_by_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        find_site(text)


def test_search_completes_with_large_cities_first():
    assert search_cities("shang")[0].label == "Shanghai, CN"


@pytest.mark.parametrize(
    ("zone", "name"),
    [("Europe/Paris", "Paris, FR"), ("Asia/Calcutta", "Kolkata, IN"), ("Etc/UTC", "Greenwich"), (None, "Greenwich")],
)
def test_the_first_guess_follows_the_system_zone(monkeypatch, zone, name):
    monkeypatch.setattr(tzlocal, "get_localzone_name", lambda: zone)
    assert guess_site().name == name
