"""How much the start decides in games between AIs. docs/games.md explains the method.

python3 benches/games/fairness.py TERRASWARM [freeciv|wesnoth]
"""

import argparse
import os
import statistics
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import freeciv
import wesnoth
from sandbox import export

SEEDS = range(1001, 1007)
"""The presets and the rules were tuned on seeds below 1000."""

GAMES_A_MAP = 3
TURNS = 60
PLAYERS = 8
WESNOTH_GAMES = 60

Scores = list[dict[freeciv.Place, int]]
"""For each game on one map, the score at each start."""


def variances(games: Scores) -> tuple[float, float]:
    """The variance that is due to the start, and that due to chance, of a score over its game's mean.

    The starts' means would differ even on a fair map. The games on one start show by how much,
    and that is taken off. So the first figure can come out below 0.
    """
    shares = [[game[start] / statistics.mean(game.values()) for game in games] for start in games[0]]
    # Each game's shares have a mean of 1, which takes one start's worth of freedom from them.
    chance = statistics.mean(map(statistics.variance, shares)) * len(shares) / (len(shares) - 1)
    return statistics.variance(map(statistics.mean, shares)) - chance / len(games), chance


def percent(variance: float) -> str:
    return f"{max(variance, 0) ** 0.5:.1%}"


def exported_scenario(terraswarm: Path, seed: int, options: Sequence[str] = ()) -> str:
    with tempfile.TemporaryDirectory() as folder:
        export(
            terraswarm,
            Path(folder),
            ["--preset", "freeciv", "--format", "freeciv", "--seed", str(seed), *options],
        )
        return (Path(folder) / "freeciv/map.sav").read_text()


def generated_scenario(terraswarm: Path, seed: int, generator: str) -> str:
    """One of Freeciv's maps, with the size and the land of ours. It is made once, so that its games share their starts."""
    ours = exported_scenario(terraswarm, seed)
    tiles = [name for row in freeciv.Save(ours).terrain() for name in row]
    land = round(100 * sum(name not in ("Ocean", "Deep Ocean", "Lake") for name in tiles) / len(tiles))
    settings = {"generator": generator, "mapsize": "XYSIZE", "xsize": 48, "ysize": 48, "topology": '""'}
    # FAIR cannot fit its islands into so much land.
    settings |= {"aifill": PLAYERS} if generator == "FAIR" else {"aifill": PLAYERS, "landmass": land}
    commands = [f"set {name} {value}" for name, value in settings.items()]
    # On some seeds FAIR gives up, and the server falls back on another generator.
    for map_seed in range(seed, seed + 2000, 100):
        begun = freeciv.play(None, 1, seed, [*commands, f"set mapseed {map_seed}"])
        if begun.first.setting("generator") == generator:
            return freeciv.as_scenario(begun.first, ours)
    raise RuntimeError(f"the server did not use the generator {generator}:\n{begun.log}")


def play_freeciv(terraswarm: Path, pool: ThreadPoolExecutor) -> None:
    dealt = ["--set", "map.symmetry=none", "--set", "balance.deal=true"]
    makers: dict[str, Callable[[int], str]] = {
        "the freeciv preset": lambda seed: exported_scenario(terraswarm, seed),
        "natural land, dealt": lambda seed: exported_scenario(terraswarm, seed, dealt),
        "Freeciv's FRACTAL": lambda seed: generated_scenario(terraswarm, seed, "FRACTAL"),
        "Freeciv's FAIR": lambda seed: generated_scenario(terraswarm, seed, "FAIR"),
    }
    print(f"{'Freeciv map':<22}{'spread':>8}{'chance':>8}{'mean score':>12}  spread of each map")
    for name, make in makers.items():
        scenarios = list(pool.map(make, SEEDS))
        game_seeds = range(1, GAMES_A_MAP + 1)
        running = [
            [pool.submit(freeciv.play, text, TURNS, seed) for seed in game_seeds] for text in scenarios
        ]
        maps = [[game.result().scores() for game in games] for games in running]
        of_start, of_chance = zip(*map(variances, maps), strict=True)
        mean_score = statistics.mean(score for games in maps for game in games for score in game.values())
        print(
            f"{name:<22}{percent(statistics.mean(of_start)):>8}{percent(statistics.mean(of_chance)):>8}"
            f"{mean_score:>12.1f}  {' '.join(map(percent, of_start))}",
            flush=True,
        )


def play_wesnoth(terraswarm: Path, pool: ThreadPoolExecutor) -> None:
    """Ten games on each map, with one faction on both sides, and each keep moving first in half of them."""
    print(f"{'Wesnoth map':<22}{'keep 1':>8}{'keep 2':>8}{'draws':>8}{'first to move':>15}")
    total: Counter[str] = Counter()
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            export(
                terraswarm, Path(folder), ["--preset", "wesnoth", "--format", "wesnoth", "--seed", str(seed)]
            )
            add_on = Path(folder) / "wesnoth/terraswarm"
            games = range(WESNOTH_GAMES // len(SEEDS))
            running = [pool.submit(wesnoth.duel, add_on, 100 * seed + game, game % 2 == 1) for game in games]
            wins: Counter[str] = Counter()
            for game, result in zip(games, running, strict=True):
                side = result.result()
                keep = side if game % 2 == 0 or side is None else 3 - side
                wins[f"keep {keep}"] += 1
                wins["first"] += side == 1
        total += wins
        print_wins(f"seed {seed}", wins)
    print_wins("all", total)


def print_wins(name: str, wins: Counter[str]) -> None:
    print(
        f"{name:<22}{wins['keep 1']:>8}{wins['keep 2']:>8}{wins['keep None']:>8}{wins['first']:>15}",
        flush=True,
    )


def main() -> None:
    games = {"freeciv": play_freeciv, "wesnoth": play_wesnoth}
    parser = argparse.ArgumentParser(
        description="Plays games between AIs, and prints how much the start decides."
    )
    parser.add_argument("terraswarm", type=Path, help="the program")
    parser.add_argument("game", nargs="?", choices=list(games), help="only this game")
    arguments = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name in [arguments.game] if arguments.game else games:
            games[name](arguments.terraswarm, pool)


if __name__ == "__main__":
    main()
