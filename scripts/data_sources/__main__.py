import sys
from pathlib import Path

from data_sources import constellations, deep_sky, delta_t, places, stars

sources, output = map(Path, sys.argv[1:])
for module in (delta_t, stars, constellations, deep_sky, places):
    print(module.__doc__)
    module.build(sources, output)
