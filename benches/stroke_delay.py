"""How long a height stroke on `realm` takes to show in the real window. docs/performance.md has the results.

python3 benches/stroke_delay.py PROGRAM...

It needs Xvfb and xdotool. The programs take turns. Each makes a few strokes with the raising brush, by
clicking, while this script watches the pixels round the click. The stroke shows when the first of them
change. The land is finished when half of those that change for good have their final colours.
It waits for the search after each stroke, so it takes about four minutes for each program.
"""

import os
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROUNDS = 2
SCREEN = (1280, 720)
CLICKS = [(560, 300), (700, 420), (600, 470), (760, 300)]
WATCHED_REACH = 12
"""The pixels this near to the click are watched. They lie inside the brush's ring."""

Pixels = NDArray[np.uint32]


class Display:
    """A virtual screen, whose pixels can be read from a file."""

    def __init__(self, folder: Path) -> None:
        size = f"{SCREEN[0]}x{SCREEN[1]}x24"
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", size, "-fbdir", str(folder)]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        assert self.server.stdout is not None
        number = self.server.stdout.readline().strip()
        # The windows keep their layouts and recovery copies in the folder too.
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "DISPLAY": f":{number}"}
        file = folder / "Xvfb_screen0"
        header = struct.unpack(">25I", file.read_bytes()[:100])
        offset = header[0] + 12 * header[19]
        self.pixels: Pixels = np.memmap(file, np.uint32, "r", offset, SCREEN[::-1])

    def send(self, *words: object) -> None:
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def film(self, x: int, y: int) -> list[tuple[float, Pixels]]:
        """The pixels round a place every 10 ms, with their times, until the whole screen is at rest."""
        rows, columns = (slice(at - WATCHED_REACH, at + WATCHED_REACH) for at in (y, x))
        frames = []
        last_change = time.perf_counter()
        sample = self.pixels[::9, ::9].copy()
        while time.perf_counter() < last_change + 2.5:
            frames.append((time.perf_counter(), self.pixels[rows, columns].copy()))
            if not np.array_equal(sample, self.pixels[::9, ::9]):
                sample = self.pixels[::9, ::9].copy()
                last_change = time.perf_counter()
            time.sleep(0.01)
        return frames


def delays(display: Display, x: int, y: int) -> tuple[float, float]:
    """The seconds from a click until it shows, and until the land is finished."""
    display.send("mousemove", x, y)
    _, before = display.film(x, y)[-1]
    display.send("mousedown", 1, "mouseup", 1)
    start = time.perf_counter()
    frames = display.film(x, y)
    _, final = frames[-1]
    changed = before != final
    if changed.mean() < 0.3:
        raise RuntimeError("the click painted nothing")
    shown = next(when for when, pixels in frames if (pixels != before).mean() > 0.3)
    finished = next(when for when, pixels in frames if (pixels == final)[changed].mean() > 0.5)
    return shown - start, finished - start


def paint(display: Display, program: str) -> list[tuple[float, float]]:
    with subprocess.Popen([program, "--preset=realm"], env=display.environment) as window:
        try:
            display.send("search", "--sync", "--onlyvisible", "--name", "terraswarm", "windowfocus")
            display.send("sleep", 5, "mousemove", *CLICKS[0], "key", "u")
            return [delays(display, x, y) for x, y in CLICKS]
        finally:
            window.kill()


def main() -> None:
    times: dict[str, list[tuple[float, float]]] = {program: [] for program in sys.argv[1:]}
    for program in list(times) * ROUNDS:
        with tempfile.TemporaryDirectory() as folder:
            display = Display(Path(folder))
            try:
                times[program] += paint(display, program)
            finally:
                display.server.terminate()
                display.server.wait()
    for program, strokes in times.items():
        shown, finished = (statistics.median(column) for column in zip(*strokes, strict=True))
        print(f"{program}: a stroke shows after {shown:.2f} s, and its land after {finished:.2f} s")


if __name__ == "__main__":
    main()
