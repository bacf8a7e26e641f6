"""Has Battle for Wesnoth 1.16 play an exported add-on between AIs, without a window."""

import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from sandbox import run_game

FACTION = "Loyalists"
LEADER = "Lieutenant"
"""A faction draws its leader at random, and some are stronger than others."""

DUEL_TURNS = 80
"""A duel that lasts longer is a draw."""

MAP_FILE = "maps/terraswarm.map"
SCENARIO_FILE = "scenarios/terraswarm.cfg"

PRINT_WHAT_WAS_LOADED = """
[event]
    name=start
    [lua]
        code=<<
            for x, y, code in wesnoth.current.map:iter() do std_print("HEX " .. x .. " " .. y .. " " .. code) end
            for _, leader in ipairs(wesnoth.units.find_on_map { canrecruit = true }) do
                local team = wesnoth.sides[leader.side].team_name
                std_print("LEADER " .. leader.side .. " " .. leader.x .. " " .. leader.y .. " " .. team)
            end
        >>
    [/lua]
[/event]
"""

Place = tuple[int, int]
"""A hex's column and row in the map's file. The border is 0."""


@dataclass
class Game:
    """A game that has been played."""

    log: str

    def hexes(self) -> dict[Place, str]:
        """The terrain code of each hex inside the border, as the game loaded it."""
        return {(int(x), int(y)): code for x, y, code in re.findall(r"HEX (\d+) (\d+) (\S+)", self.log)}

    def leaders(self) -> dict[int, tuple[Place, str]]:
        """Where each side's leader began, and the name of its team."""
        found = re.findall(r"LEADER (\d+) (\d+) (\d+) (\S+)", self.log)
        return {int(side): ((int(x), int(y)), team) for side, x, y, team in found}

    def turns(self) -> int:
        return max(map(int, re.findall(r"ai/testing: Turn (\d+):", self.log)), default=0)

    def winner(self) -> int | None:
        found = re.findall(r"ai/testing: WINNER: (\d+)", self.log)
        return int(found[0]) if len(found) == 1 else None


def play(add_on: Path, turns: int, seed: int, swaps_keeps: bool = False) -> Game:
    """Plays a copy of the add-on, in which every side has the same faction and leader."""
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        copy = shutil.copytree(add_on, home / "data/add-ons/terraswarm")
        scenario = (copy / SCENARIO_FILE).read_text()
        observed = scenario.replace("[/multiplayer]", f"{PRINT_WHAT_WAS_LOADED}[/multiplayer]")
        (copy / SCENARIO_FILE).write_text(observed.replace("[side]", f"[side]\ntype={LEADER}"))
        if swaps_keeps:
            codes = (copy / MAP_FILE).read_text()
            (copy / MAP_FILE).write_text(re.sub(r"([12]) K", lambda keep: f"{3 - int(keep[1])} K", codes))

        arguments = ["--userdata-dir", folder, "--nogui", "--nosound", "--multiplayer", "--exit-at-end"]
        arguments += ["--scenario", "terraswarm", "--turns", str(turns), "--rng-seed", str(seed)]
        for side in range(1, scenario.count("[side]") + 1):
            arguments += ["--controller", f"{side}:ai", "--side", f"{side}:{FACTION}"]
        return Game(run_game("wesnoth-1.16", [*arguments, "--log-info=ai/testing"], home))


def duel(add_on: Path, seed: int, swaps_keeps: bool) -> int | None:
    """The side that wins, or None after a draw. Side 1 moves first, from keep 1 unless the keeps are swapped."""
    game = play(add_on, DUEL_TURNS, seed, swaps_keeps)
    if game.winner() is None and game.turns() < DUEL_TURNS:
        raise RuntimeError(f"the game did not end:\n{game.log}")
    return game.winner()
