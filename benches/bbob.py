"""The adaptive swarm beside three peers on COCO's BBOB suite.

    cargo build --release --no-default-features --example ask_and_tell
    python benches/bbob.py target/release/examples/ask_and_tell

It needs the packages in benches/requirements.txt. A run's score is the share of 51 precisions, from
100 down to 1e-8, that it reaches within 1,000 look-ups for each dimension.
"""

import argparse
import contextlib
import json
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from functools import partial

import cma  # type: ignore[import-untyped]
import cocoex  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, differential_evolution

FUNCTIONS = range(1, 25)
DIMENSIONS = (2, 10)
# The adaptive strategy was tuned on the first set only.
TUNING_INSTANCES = range(1, 6)
REPORTED_INSTANCES = range(11, 16)
LOOK_UPS_PER_DIMENSION = 1000
PRECISIONS = np.logspace(2, -8, 51)
# Every function is searched from -REACH to REACH along each axis.
REACH = 5.0

Point = NDArray[np.float64]


class Finished(Exception):
    """Ends a run that has spent its budget, or reached the last precision."""


class Problem:
    """One function of the suite. It keeps the budget, so that no method can overspend."""

    def __init__(self, function: int, dimensions: int, instance: int) -> None:
        self.function = cocoex.BareProblem("bbob", function, dimensions, instance)
        self.minimum = float(self.function.best_value())
        self.dimensions = dimensions
        self.budget = LOOK_UPS_PER_DIMENSION * dimensions
        self.look_ups = 0
        self.error = np.inf

    def __call__(self, point: Point) -> float:
        if self.look_ups == self.budget or self.error <= PRECISIONS[-1]:
            raise Finished
        value = float(self.function(point))
        self.look_ups += 1
        self.error = min(self.error, value - self.minimum)
        return value

    def values(self, points: Iterable[Point]) -> list[float]:
        return [self(point) for point in points]

    def score(self) -> float:
        return float(np.mean(self.error <= PRECISIONS))


Method = Callable[[Problem, int], None]


def adaptive(program: str, problem: Problem, seed: int) -> None:
    command = [program, *map(str, (problem.dimensions, REACH, problem.budget, seed))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as swarm:
        assert swarm.stdin is not None and swarm.stdout is not None
        while points := json.loads(swarm.stdout.readline()):
            print(json.dumps(problem.values(np.array(points))), file=swarm.stdin, flush=True)


def constricted_pyswarms(problem: Problem, seed: int) -> None:
    """Twenty particles with Clerc and Kennedy's coefficients.

    Of the four boundary rules that were tried on the tuning instances, "intermediate" did best.
    """
    # pyswarms writes a log file to the current folder, even on being imported.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        import pyswarms  # type: ignore[import-untyped]

        np.random.seed(seed)
        high = np.full(problem.dimensions, REACH)
        options = {"w": 0.72984, "c1": 1.49618, "c2": 1.49618}
        swarm = pyswarms.single.GlobalBestPSO(
            20, problem.dimensions, options, bounds=(-high, high), bh_strategy="intermediate"
        )
        swarm.optimize(lambda points: np.array(problem.values(points)), problem.budget, verbose=False)


def scipy_evolution(problem: Problem, seed: int) -> None:
    """SciPy's default strategy and population. It runs until its population is one point, and then again."""
    random = np.random.default_rng(seed)
    high = np.full(problem.dimensions, REACH)
    while True:
        differential_evolution(problem, Bounds(-high, high), tol=0, atol=1e-10, rng=random)


def cma_with_restarts(problem: Problem, seed: int) -> None:
    """pycma's active CMA-ES. Each restart is at a random point, with twice the population."""
    random = np.random.default_rng(seed)
    options = {"bounds": [-REACH, REACH], "seed": seed, "verbose": -9, "verb_log": 0}
    cma.fmin2(problem, lambda: random.uniform(-4, 4, problem.dimensions), 2.0, options, restarts=9)


def score(method: Method, function: int, dimensions: int, instance: int) -> float:
    problem = Problem(function, dimensions, instance)
    with contextlib.suppress(Finished):
        method(problem, 100 * function + instance)
    return problem.score()


def summary(method: Method, dimensions: int, instances: range) -> str:
    """The mean score, and its standard error with the 24 functions held fixed."""
    scores = np.array([[score(method, f, dimensions, i) for i in instances] for f in FUNCTIONS])
    standard_error = np.sqrt(scores.var(axis=1, ddof=1).mean() / scores.size)
    return f"{scores.mean():.1%} ± {100 * standard_error:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", help="the built ask_and_tell example")
    parser.add_argument("--tuning", action="store_true", help="use instances 1 to 5, and not 11 to 15")
    parser.add_argument("--alone", action="store_true", help="leave out the peers, which take minutes")
    arguments = parser.parse_args()
    instances = TUNING_INSTANCES if arguments.tuning else REPORTED_INSTANCES
    methods: dict[str, Method] = {"adaptive": partial(adaptive, arguments.program)}
    if not arguments.alone:
        methods["pyswarms"] = constricted_pyswarms
        methods["differential evolution"] = scipy_evolution
        methods["CMA-ES with restarts"] = cma_with_restarts
    print(f"{f'instances {instances[0]} to {instances[-1]}':24}", *(f"{d:>10}-D" for d in DIMENSIONS))
    for name, method in methods.items():
        print(f"{name:24}", *(f"{summary(method, d, instances):>12}" for d in DIMENSIONS), flush=True)


if __name__ == "__main__":
    main()
