"""Runs terraswarm and the games. A game never runs as root, and keeps its files in a folder of its own."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

NOBODY = 65534
"""The user and group that stand in for root."""

PATIENCE = 900
"""The seconds after which a game counts as hung."""


def export(terraswarm: Path, folder: Path, options: Sequence[str]) -> None:
    """A map that misses its tolerance is written all the same, and the status is then 1."""
    command = [str(terraswarm), "export", "--out", str(folder), "--force", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if not (folder / "scenario.toml").exists():
        raise RuntimeError(f"{' '.join(command)} failed:\n{done.stderr}")


def run_game(program: str, arguments: Sequence[str], home: Path) -> str:
    """Runs a game to its end, with `home` as its home and working folder, and returns its log."""
    path = shutil.which(program, path=f"{os.environ.get('PATH', '')}:/usr/games")
    if path is None:
        raise RuntimeError(f"{program} is not installed")
    user = NOBODY if os.getuid() == 0 else None
    if user is not None:
        for entry in [home, *home.rglob("*")]:
            os.chown(entry, user, user)
    done = subprocess.run(
        [path, *arguments],
        cwd=home,
        env={"HOME": str(home), "LANG": "C.UTF-8", "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"},
        user=user,
        group=user,
        extra_groups=None if user is None else [],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=PATIENCE,
        check=False,
    )
    if done.returncode != 0:
        raise RuntimeError(f"{program} ended with status {done.returncode}:\n{done.stdout}")
    return done.stdout
