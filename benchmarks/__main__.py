import sys

from benchmarks import engine, planning, window

missed = False
for benchmark in (*engine.BENCHMARKS, *planning.BENCHMARKS, *window.BENCHMARKS):
    if not sys.argv[1:] or benchmark.__name__ in sys.argv[1:]:
        result = benchmark()
        print(result, flush=True)
        missed |= not result.met
sys.exit(missed)
