import sys

from benchmarks import engine

missed = False
for benchmark in engine.BENCHMARKS:
    if not sys.argv[1:] or benchmark.__name__ in sys.argv[1:]:
        result = benchmark()
        print(result, flush=True)
        missed |= not result.met
sys.exit(missed)
