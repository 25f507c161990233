import sys
from pathlib import Path

from data_sources import constellations, deep_sky, delta_t, gaia, galilean, maps, places, small_bodies, stars

sources, output = map(Path, sys.argv[1:])
for module in (delta_t, galilean, stars, gaia, constellations, deep_sky, places, small_bodies, maps):
    print(module.__doc__)
    module.build(sources, output)
