"""Times whole commands beside an earlier release. docs/performance.md has the results.

python3 benches/releases.py OLD_PROGRAM NEW_PROGRAM [roads|realm|export|growth]...

The programs take turns, so that a change in the machine's speed hits them alike. It needs Linux.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

ROUNDS = 3


@dataclass
class Timing:
    """The medians of a command's runs, and what it printed."""

    seconds: float
    megabytes: float
    output: bytes

    def report(self) -> dict[str, Any]:
        return dict(json.loads(self.output))


def run_once(command: Sequence[str]) -> Timing:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen([*command, "--threads=2"], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        # Starts that miss their tolerance give the status 1, after all the work has been done.
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            raise RuntimeError(f"{' '.join(command)} failed")
        output.seek(0)
        return Timing(seconds, usage.ru_maxrss * 1024 / 1e6, output.read())


def in_turns(*commands: Sequence[str]) -> list[Timing]:
    rounds = [[run_once(command) for command in commands] for _ in range(ROUNDS)]
    return [
        Timing(
            statistics.median(run.seconds for run in runs),
            statistics.median(run.megabytes for run in runs),
            runs[0].output,
        )
        for runs in zip(*rounds, strict=True)
    ]


def print_times(work: str, old: float, new: float) -> None:
    print(f"{work}: {new:.2f} s against {old:.2f} s, which is {new / old:.2f} of the time", flush=True)


def check_same_result(old: Timing, new: Timing) -> None:
    sites = [[(site["x"], site["y"]) for site in timing.report()["sites"]] for timing in (old, new)]
    if sites[0] != sites[1] or old.report()["routes"] != new.report()["routes"]:
        raise RuntimeError("the two programs found different sites or routes")


def scaled(program: str, preset: str, width: int, height: int) -> list[str]:
    """The options for a preset on a larger map, with land and distances that grow with its width."""
    printed = subprocess.run([program, "scenario", f"--preset={preset}"], capture_output=True, check=True)
    scenario = tomllib.loads(printed.stdout.decode())
    factor = width / scenario["map"]["width"]
    options = [f"--preset={preset}", f"--size={width}x{height}"]
    options.append(f"--set=terrain.island_centre=[{width // 2},{height // 2}]")
    for table, key in [("terrain", "scale"), ("terrain", "island_radius"), ("sites", "spacing")]:
        options.append(f"--set={table}.{key}={scenario[table][key] * factor:.0f}")
    options.append(f"--set=terrain.max_slope={scenario['terrain']['max_slope'] / factor:.6f}")
    if scenario.get("board", {}).get("shape", "none") != "none":
        options.append(f"--set=board.columns={scenario['board']['columns'] * factor:.0f}")
    return options


def roads(old: str, new: str) -> None:
    """The time of a run with eight pinned sites, less that with one. A climate makes the roads graded."""
    world = ["run", "--json", "--size=4096", "--set=climate.enabled=true", "--set=sites.spacing=1024"]
    found = run_once([new, *world, "--set=sites.count=8"]).report()["sites"]
    pins = [[site["x"], site["y"]] for site in found]

    def pinned(count: int) -> list[str]:
        keys = [f"sites.count={count}", f"sites.pinned={pins[:count]}", "swarm.evaluations=1"]
        return [*world, *(f"--set={key}" for key in keys)]

    old_eight, new_eight, old_one, new_one = in_turns(
        *([program, *pinned(count)] for count in (8, 1) for program in (old, new))
    )
    check_same_result(old_eight, new_eight)
    times = old_eight.seconds - old_one.seconds, new_eight.seconds - new_one.seconds
    print_times("graded roads for eight sites on 4096²", *times)


def realm(old: str, new: str) -> None:
    options = scaled(new, "realm", 4096, 4096)
    before, now = in_turns(*([program, "run", "--json", *options] for program in (old, new)))
    check_same_result(before, now)
    print_times("run on realm at 4096²", before.seconds, now.seconds)
    print(f"its peak memory: {now.megabytes:.0f} MB against {before.megabytes:.0f} MB")


def export(old: str, new: str) -> None:
    """Each of these formats shows the territories. The time is what they add to an export of json alone."""
    options = scaled(new, "tournament", 2048, 2048)
    with tempfile.TemporaryDirectory() as folder:
        old_all, new_all, old_json, new_json = in_turns(
            *(
                [program, "export", *options, f"--format={formats}", f"--out={folder}/{number}", "--force"]
                for formats in ("json,png,npy,masks,geojson", "json")
                for number, program in enumerate((old, new))
            )
        )
    times = old_all.seconds - old_json.seconds, new_all.seconds - new_json.seconds
    print_times("png, npy, masks and geojson of tournament at 2048²", *times)


def growth(_: str, new: str) -> None:
    """Each preset beside itself with ten times the cells, and for a board ten times the tiles."""
    for preset, side in [("duel", 512), ("league", 512), ("freeciv", 384)]:
        larger = 8 * round(side * math.sqrt(10) / 8)
        small, large = in_turns(*([new, "run", *scaled(new, preset, size, size)] for size in (side, larger)))
        print(
            f"{preset} at {larger}² against {side}²: {large.seconds:.2f} s against {small.seconds:.2f} s, "
            f"and {large.megabytes:.0f} MB against {small.megabytes:.0f} MB",
            flush=True,
        )


def main() -> None:
    parts = {"roads": roads, "realm": realm, "export": export, "growth": growth}
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(parts):
        sys.exit(__doc__)
    for name in sys.argv[3:] or parts:
        parts[name](sys.argv[1], sys.argv[2])


if __name__ == "__main__":
    main()
