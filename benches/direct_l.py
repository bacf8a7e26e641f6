"""The scout beside SciPy's DIRECT-L on small budgets: `python benches/direct_l.py PATH_TO_TERRASWARM`.

It needs the packages in benches/requirements.txt.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, direct

SIDE = 512
BUDGETS = (1_000, 3_000, 12_000)
# The scout was tuned on seeds below 1000, so these worlds are new to it.
WORLDS = range(10_000, 10_080)
SWARM_SEEDS = 5

Cell = tuple[int, int]
Hits = dict[str, list[float]]


def terraswarm(program: str, world: int, *arguments: str) -> str:
    command = [program, *arguments, f"--seed={world}", f"--size={SIDE}", "--threads=1"]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def fitness_of(program: str, world: int) -> NDArray[np.float32]:
    with tempfile.TemporaryDirectory() as folder:
        terraswarm(program, world, "export", "--format=npy", f"--out={folder}")
        fitness: NDArray[np.float32] = np.load(next(Path(folder).rglob("fitness.npy")))
        return fitness


def scout_hits(program: str, world: int, budget: int, interleave: bool) -> float:
    """The share of the swarm seeds that end on the optimum."""
    hits = 0
    for run in range(SWARM_SEEDS):
        keys = {
            "evaluations": budget,
            "interleave": json.dumps(interleave),
            "seed": world * SWARM_SEEDS + run,
        }
        settings = [f"--set=swarm.{key}={value}" for key, value in keys.items()]
        report = json.loads(terraswarm(program, world, "run", "--json", *settings))
        hits += report["sites"][0]["fitness"] == report["optimum"]["fitness"]
    return hits / SWARM_SEEDS


def direct_l_visits(fitness: NDArray[np.float32]) -> list[Cell]:
    """DIRECT-L does not plan for its budget, so a shorter run is the start of this one."""
    # It needs finite values, so water counts as the worst land.
    costs = -np.maximum(fitness, fitness[np.isfinite(fitness)].min())
    visits: list[Cell] = []

    def cost(point: NDArray[np.float64]) -> float:
        visits.append((min(int(point[1]), SIDE - 1), min(int(point[0]), SIDE - 1)))
        return float(costs[visits[-1]])

    # Three times the budget leaves enough once the repeats are taken out.
    limit = 3 * max(BUDGETS)
    direct(cost, Bounds([0, 0], [SIDE, SIDE]), maxfun=limit, maxiter=limit, vol_tol=0, len_tol=0)
    return visits


def hits_among(fitness: NDArray[np.float32], visits: Iterable[Cell]) -> list[float]:
    found = [fitness[cell] for cell in visits]
    return [float(max(found[:budget]) == fitness.max()) for budget in BUDGETS]


def measure(program: str, world: int) -> Hits:
    fitness = fitness_of(program, world)
    visits = direct_l_visits(fitness)
    return {
        "scout, interleaved": [scout_hits(program, world, budget, True) for budget in BUDGETS],
        "scout": [scout_hits(program, world, budget, False) for budget in BUDGETS],
        "DIRECT-L": hits_among(fitness, visits),
        "DIRECT-L, repeats free": hits_among(fitness, dict.fromkeys(visits)),
    }


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with ProcessPoolExecutor() as pool:
        worlds = list(pool.map(partial(measure, sys.argv[1]), WORLDS))
    print(f"runs that end on the optimum, on {len(worlds)} worlds of {SIDE}²")
    print(f"{'look-ups':24}", *(f"{budget:>7,}" for budget in BUDGETS))
    for method in worlds[0]:
        rates = np.mean([hits[method] for hits in worlds], axis=0)
        print(f"{method:24}", *(f"{rate:>7.1%}" for rate in rates))


if __name__ == "__main__":
    main()
