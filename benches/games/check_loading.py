"""Checks that Freeciv and Wesnoth load our maps as they were written, and play on them.

python3 benches/games/check_loading.py TERRASWARM

Both games carry on after a map that they cannot load, so their exit status shows nothing.
Each map is compared with board.json, which a writer of its own makes from the same board.
"""

import json
import math
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import freeciv
import wesnoth
from sandbox import export

TURNS = 4

Board = dict[str, Any]


def expect(found: object, wanted: object, what: str) -> None:
    if found != wanted:
        raise AssertionError(f"{what}:\nfound  {found}\nwanted {wanted}")


def places(board: Board, layer: str, value: object) -> set[tuple[int, int]]:
    rows = enumerate(board[layer])
    return {(column, row) for row, values in rows for column, found in enumerate(values) if found == value}


def check_freeciv(folder: Path, board: Board) -> None:
    game = freeciv.play((folder / "freeciv/map.sav").read_text(), TURNS, seed=1)
    # The server begins each warning and error with a level below 2.
    expect(re.findall(r"^(?:> )?[01]: .*", game.log, re.MULTILINE), [], "the server's warnings")
    loaded = game.first
    expect(loaded.setting("topology"), "", "the topology")
    names = [[board["terrains"][index]["name"] for index in row] for row in board["terrain"]]
    expect(loaded.terrain(), names, "the terrain")
    extras = loaded.extras()
    expect(extras["River"], places(board, "river", True), "the rivers")
    for index, resource in enumerate(board["resources"]):
        expect(extras[resource["name"]], places(board, "resource", index), resource["name"])
    starts = sorted((start["column"], start["row"]) for start in board["starts"])
    expect(sorted(map(loaded.first_unit, loaded.players())), starts, "the starts")
    # On a crowded map, a few settlers are still looking for a site after so few turns.
    settled = [player for player in loaded.players() if game.last.cities(player)]
    expect(len(settled) >= 0.8 * len(starts), True, f"whether most players have a city, as {settled} do")


def check_wesnoth(folder: Path, board: Board) -> None:
    game = wesnoth.play(folder / "wesnoth/terraswarm", TURNS, seed=1)
    # The music is a package of its own, which the check does without.
    expect(
        re.findall(r"^\d+ \S+ (?:error|warning) (?!audio).*", game.log, re.MULTILINE),
        [],
        "the game's warnings",
    )
    expect(game.turns(), TURNS, "the turns played")
    # The game counts from its border, and board.json from the first hex inside it.
    hexes = {(x - 1, y - 1): code for (x, y), code in game.hexes().items()}
    expect(len(hexes), board["columns"] * board["rows"], "the number of hexes")
    villages = places(board, "resource", 0)
    expect({place for place, code in hexes.items() if "^V" in code}, villages, "the villages")
    for index, terrain in enumerate(board["terrains"]):
        # A bridge's code ends with its direction.
        found = {place for place, code in hexes.items() if code.rstrip("|/\\") == terrain["code"]}
        expect(found, places(board, "terrain", index) - villages, terrain["name"])
    teams = {(x - 1, y - 1): team for (x, y), team in game.leaders().values()}
    starts = {(start["column"], start["row"]): start["team"] for start in board["starts"]}
    expect(set(teams), set(starts), "the keeps")
    allies = {(one, other) for one in teams for other in teams if one != other and teams[one] == teams[other]}
    pairs = ((one, other) for one in starts for other in starts if one != other)
    expect(
        allies,
        {(one, other) for one, other in pairs if starts[one] == starts[other] is not None},
        "the allies",
    )


def check_tiled(folder: Path, board: Board) -> None:
    """Tiled's own program must draw the map at the size that its shape gives."""
    picture = folder / "drawn.png"
    command = ["tmxrasterizer", "-platform", "offscreen", str(folder / "board/map.tmj"), str(picture)]
    subprocess.run(command, check=True, capture_output=True)
    columns, rows = board["columns"], board["rows"]
    size = (48 * columns + 16, 56 * rows + 28) if board["shape"] == "hex" else (64 * columns, 64 * rows)
    expect(struct.unpack(">II", picture.read_bytes()[16:24]), size, "the size of Tiled's picture")


def write_elevations(path: Path) -> None:
    """An oblong region in metres, with a coast in the west and hills inland."""
    rows = (
        " ".join(
            f"{max(0, 3 * x - 90 + 130 * math.sin(x / 17) * math.cos(y / 13) + 60 * math.sin(y / 7)):.0f}"
            for x in range(240)
        )
        for y in range(170)
    )
    path.write_text("ncols 240\nnrows 170\nxllcorner 0\nyllcorner 0\ncellsize 500\n" + "\n".join(rows))


def settings(*keys: str) -> list[str]:
    return [f"--set={key}" for key in keys]


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        region = Path(temporary) / "region.asc"
        write_elevations(region)
        real = ["--heightmap", str(region)]
        natural = settings("map.symmetry=none", "balance.deal=true", "sites.spacing=1")
        cases: list[tuple[str, Sequence[str]]] = [
            ("freeciv", ["--preset", "freeciv"]),
            ("freeciv", [*real, *settings("sites.count=5", "board.shape=square")]),
            ("freeciv", ["--preset", "freeciv", *natural, *settings("sites.count=64", "board.columns=72")]),
            ("wesnoth", ["--preset", "wesnoth"]),
            ("wesnoth", [*real, *settings("sites.count=3", "board.shape=hex", "board.columns=36")]),
            (
                "wesnoth",
                [
                    "--preset",
                    "wesnoth",
                    *natural,
                    *settings("sites.count=10", "sites.teams=2", "board.columns=48"),
                ],
            ),
        ]
        for number, (game, options) in enumerate(cases):
            print(game, *options, flush=True)
            folder = Path(temporary) / str(number)
            export(Path(sys.argv[1]), folder, [*options, "--format", f"board,{game}"])
            board = json.loads((folder / "board/board.json").read_text())
            {"freeciv": check_freeciv, "wesnoth": check_wesnoth}[game](folder, board)
            check_tiled(folder, board)


if __name__ == "__main__":
    main()
