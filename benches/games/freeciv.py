"""Reads Freeciv 3.0's saved games, and has its server play games between AIs."""

import csv
import random
import re
import socket
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sandbox import run_game

Place = tuple[int, int]
"""A tile's column and row."""

WITHOUT_CHANCE = {
    "huts": "0",
    "barbarians": "DISABLED",
    "animals": "0",
    "disasters": "0",
    "traitdistribution": "FIXED",
    "techlevel": "0",
    "dispersion": "0",
}
"""Settings that take out the luck which has nothing to do with the land."""

UNATTENDED = {
    "timeout": "-1",
    "minplayers": "0",
    "ec_turns": "0",
    "compresstype": "PLAIN",
    "autosaves": "GAMEOVER",
}
"""Settings for a game that nobody joins, and that is saved as text when it ends."""

SAVE_AT_START = (
    'lua cmd function save_first(turn) if turn <= 1 then server.save("first") end end '
    'signal.connect("turn_begin", "save_first")'
)
"""No setting saves a game before anybody has moved."""


class Save:
    """A saved game or a scenario."""

    def __init__(self, text: str) -> None:
        parts = re.split(r"^\[(\w+)\]\n", text, flags=re.MULTILINE)
        self.sections: dict[str, str] = dict(zip(parts[1::2], parts[2::2], strict=True))

    def value(self, section: str, key: str) -> str:
        return str(re.findall(rf"^{key}=(.*)$", self.sections[section], re.MULTILINE)[0])

    def table(self, section: str, key: str) -> list[dict[str, str]]:
        found = re.findall(rf"^{key}=\{{(.*?)^\}}", self.sections[section], re.MULTILINE | re.DOTALL)
        return list(csv.DictReader(found[0].splitlines())) if found else []

    def layer(self, prefix: str) -> list[str]:
        """The rows of one of the map's layers, which have a letter for each tile."""
        return re.findall(rf'^{prefix}\d{{4}}="(.*)"$', self.sections["map"], re.MULTILINE)

    def terrain(self) -> list[list[str]]:
        names = {row["identifier"]: row["name"] for row in self.table("savefile", "terrident")}
        return [[names[letter] for letter in row] for row in self.layer("t")]

    def extras(self) -> dict[str, set[Place]]:
        """The tiles of each resource, and of rivers, roads and the like."""
        names = next(csv.reader([self.value("savefile", "extras_vector")]))
        places: dict[str, set[Place]] = {name: set() for name in names}
        for index, name in enumerate(names):
            layer, bit = divmod(index, 4)
            for row, digits in enumerate(self.layer(f"e{layer:02}_")):
                columns = (column for column, digit in enumerate(digits) if int(digit, 16) >> bit & 1)
                places[name].update((column, row) for column in columns)
        return places

    def setting(self, name: str) -> str:
        return next(row["value"] for row in self.table("settings", "set") if row["name"] == name)

    def players(self) -> list[int]:
        return [int(name[6:]) for name in self.sections if re.fullmatch(r"player\d+", name)]

    def first_unit(self, player: int) -> Place:
        unit = self.table(f"player{player}", "u")[0]
        return int(unit["x"]), int(unit["y"])

    def cities(self, player: int) -> list[Place]:
        return [(int(city["x"]), int(city["y"])) for city in self.table(f"player{player}", "c")]


@dataclass
class Game:
    """A game that has been played."""

    log: str
    first: Save
    """As it stood before anybody moved."""
    last: Save

    def scores(self) -> dict[Place, int]:
        """The final score of whoever began at each start. The server deals the starts at random."""
        players = self.first.players()
        return {self.first.first_unit(one): int(self.last.value(f"score{one}", "total")) for one in players}


def play(scenario: str | None, turns: int, seed: int, commands: Sequence[str] = ()) -> Game:
    """Plays a scenario, or without one a map of the server's own, with hard AIs."""
    settings = {**WITHOUT_CHANCE, **UNATTENDED, "endturn": str(turns), "gameseed": str(seed)}
    script = [*commands, *(f"set {name} {value}" for name, value in settings.items())]
    script += [SAVE_AT_START, "hard", "start"]
    arguments = ["--bind", "127.0.0.1", "--port", str(free_port()), "--Announce", "none", "--exit-on-end"]
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        (home / "game.serv").write_text("\n".join(script) + "\n")
        if scenario is not None:
            (home / "map.sav").write_text(with_random_state(scenario, seed))
            arguments += ["--file", "map.sav"]
        log = run_game("freeciv-server", [*arguments, "--saves", "saves", "--read", "game.serv"], home)
        saves = [Save(path.read_text()) for path in home.glob("saves/*.sav")]
    if len(saves) < 2:
        raise RuntimeError(f"the game was not played:\n{log}")
    saves.sort(key=lambda save: int(save.value("game", "turn")))
    return Game(log, saves[0], saves[-1])


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def with_random_state(scenario: str, seed: int) -> str:
    """The server ignores `gameseed` in a scenario, but it does take a saved state of its generator."""
    generator = random.Random(seed)
    lines = ["[random]", "saved=TRUE", "index_J=0", "index_K=31", "index_X=55"]
    for table in range(8):
        words = " ".join(f"{generator.getrandbits(32):08x}" for _ in range(7))
        lines.append(f'table{table}="{words}"')
    return (
        scenario.replace("is_scenario=TRUE", "is_scenario=TRUE\nsave_random=TRUE") + "\n".join(lines) + "\n"
    )


def as_scenario(begun: Save, model: str) -> str:
    """The map and starts of a game that has just begun, in place of those of the scenario `model`."""
    header = model[: model.index("[map]")]
    terrains = {row["name"]: row["identifier"] for row in Save(model).table("savefile", "terrident")}
    rows = begun.terrain()
    lines = ["[map]", "have_huts=FALSE"]
    lines += [f't{row:04}="{"".join(terrains[name] for name in names)}"' for row, names in enumerate(rows)]
    lines += [f"startpos_count={len(begun.players())}", 'startpos={"x","y","exclude","nations"']
    lines += [f'{x},{y},FALSE,""' for x, y in map(begun.first_unit, begun.players())]
    lines.append("}")
    found = begun.extras()
    extras = [found[name] for name in Save(model).extras()]
    for first in range(0, len(extras), 4):
        for row, names in enumerate(rows):
            digits = (
                sum(((column, row) in places) << bit for bit, places in enumerate(extras[first : first + 4]))
                for column in range(len(names))
            )
            lines.append(f'e{first // 4:02}_{row:04}="{"".join(f"{digit:x}" for digit in digits)}"')
    return header + "\n".join(lines) + "\n"
