import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

MODULES = ("engine", "planning", "small_bodies", "missions", "window")

if __name__ == "__main__":
    missed = False
    for benchmark in (each for name in MODULES for each in import_module(f"benchmarks.{name}").BENCHMARKS):
        if not sys.argv[1:] or benchmark.__name__ in sys.argv[1:]:
            # A process each, so that one's caches and peak memory are not another's.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                result = process.submit(benchmark).result()
            print(result, flush=True)
            missed |= not result.met
    sys.exit(missed)
