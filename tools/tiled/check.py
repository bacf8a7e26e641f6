"""Exports map.tmx, loads it as pygame and Arcade do, and compares what they see with the other files.

Usage: python check.py PATH_TO_TERRASWARM
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytiled_parser
import pytmx  # type: ignore[import-untyped]
from pytiled_parser.tiled_object import Point

TILE_SIZE = 32
BIOMES = ["water", "beach", "plains", "foothills", "hills", "highlands", "mountains"]
SCENARIOS = [
    "--size 60x40 --set map.origin=[-7,9] --set sites.count=2 --set sites.spacing=9 --set cover.enabled=true",
    (
        "--size 128 --set terrain.water_level=0.2 --set sites.objective=balanced --set sites.count=4"
        " --set sites.spacing=20 --set sites.teams=2 --set prizes.count=2 --set balance.tolerance=100"
    ),
]


@dataclass(frozen=True)
class Marker:
    """A site or a prize: its position in pixels, and the cell that its properties name."""

    kind: str
    pixel: tuple[float, float]
    cell: tuple[object, object]


@dataclass(frozen=True)
class Contents:
    """The biome of each cell in reading order, and the map's objects."""

    biomes: list[str]
    markers: list[Marker]


def expected(folder: Path) -> Contents:
    report = json.loads((folder / "sites.json").read_text())
    west, north = report["origin"]
    markers = []
    for kind in ("site", "prize"):
        for place in report.get(f"{kind}s", []):
            pixel = ((place["x"] - west + 0.5) * TILE_SIZE, (place["y"] - north + 0.5) * TILE_SIZE)
            markers.append(Marker(kind, pixel, (place["x"], place["y"])))
    # The array ends with one byte for each cell.
    ids = (folder / "biome.npy").read_bytes()[-report["width"] * report["height"] :]
    return Contents([BIOMES[biome] for biome in ids], markers)


def read_with_pytmx(path: Path) -> Contents:
    tiled_map = pytmx.TiledMap(str(path))
    ground = tiled_map.get_layer_by_name("ground")
    biomes = [tiled_map.get_tile_properties_by_gid(gid)["type"] for _, _, gid in ground.iter_data()]
    markers = [Marker(item.type, (item.x, item.y), (item.cell_x, item.cell_y)) for item in tiled_map.objects]
    return Contents(biomes, markers)


def read_with_pytiled_parser(path: Path) -> Contents:
    tiled_map = pytiled_parser.parse_map(path)
    tiles = tiled_map.tilesets[1].tiles or {}
    biomes = []
    markers = []
    for layer in tiled_map.layers:
        if isinstance(layer, pytiled_parser.TileLayer) and layer.name == "ground":
            biomes = [str(tiles[gid - 1].class_) for row in layer.data or [] for gid in row]
        elif isinstance(layer, pytiled_parser.ObjectLayer):
            for item in layer.tiled_objects:
                if isinstance(item, Point):
                    cell = (item.properties["cell_x"], item.properties["cell_y"])
                    markers.append(Marker(item.class_, (item.coordinates.x, item.coordinates.y), cell))
    return Contents(biomes, markers)


def main() -> None:
    for scenario in SCENARIOS:
        with tempfile.TemporaryDirectory() as name:
            command = [sys.argv[1], "export", *scenario.split(), "--format", "tiled,npy,json", "--out", name]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            wanted = expected(Path(name))
            for read in (read_with_pytmx, read_with_pytiled_parser):
                found = read(Path(name) / "map.tmx")
                if found.biomes != wanted.biomes:
                    sys.exit(f"{read.__name__} sees other biomes than biome.npy has, for {scenario}")
                if found.markers != wanted.markers:
                    sys.exit(f"{read.__name__} sees {found.markers}, and the report has {wanted.markers}")
                print(f"{read.__name__}: {len(found.biomes)} cells and {len(found.markers)} objects agree")


if __name__ == "__main__":
    main()
