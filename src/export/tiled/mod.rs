//! The cells as plain data for the Tiled editor, with one tile for each biome and kind of resource.

pub(super) mod document;
mod tmx;

use super::{
    images::write_png,
    output_file::OutputFile,
    tables::{short_columns, write_json},
};
use crate::{
    cancel::checkpoint,
    grid::Cell,
    picture::tileset::{COLUMNS, ROWS, Tile, straight_sheet},
    sites::Report,
    terrain::Biome,
    world::World,
};
use base64::{Engine, engine::general_purpose::STANDARD};
use document::{LayerContent, Map, PackedTiles, TILE_SIZE, TILESET_FILE, TileEntry, Tileset};
use flate2::{Compression, write::ZlibEncoder};
use image::{GenericImageView, RgbaImage, imageops};
use std::io::{self, Write};

pub(super) fn files() -> Vec<OutputFile> {
    vec![
        OutputFile::new("map.tmj", |world, report, out| write_json(&map(world, report)?, out)),
        OutputFile::new("map.tmx", |world, report, out| tmx::write(&map(world, report)?, out)),
        OutputFile::new(TILESET_FILE, |world, _, out| write_png(&tileset_image(world), out)),
    ]
}

/// Each kind of resource gets a tile in its own colour, after those of the tileset.
fn kind_tile(index: usize) -> Tile {
    Tile(COLUMNS * ROWS + index as u32)
}

fn tileset_rows(world: &World) -> u32 {
    ROWS + (world.scenario().resources.iter().len() as u32).div_ceil(COLUMNS)
}

fn tileset_image(world: &World) -> RgbaImage {
    let sheet = straight_sheet(TILE_SIZE);
    let mut image = RgbaImage::new(sheet.width(), tileset_rows(world) * TILE_SIZE);
    imageops::replace(&mut image, &sheet, 0, 0);
    for (index, (_, kind)) in world.scenario().resources.iter().enumerate() {
        let [from_x, from_y] = Tile::mark(kind.mark).corner(TILE_SIZE);
        let [to_x, to_y] = kind_tile(index).corner(TILE_SIZE);
        for (x, y, mut pixel) in sheet.view(from_x, from_y, TILE_SIZE, TILE_SIZE).pixels() {
            for (channel, tint) in pixel.0.iter_mut().zip(kind.colour.0) {
                *channel = (u32::from(*channel) * u32::from(tint) / 255) as u8;
            }
            image.put_pixel(to_x + x, to_y + y, pixel);
        }
    }
    image
}

fn tileset(world: &World) -> Tileset {
    let biomes = Biome::ALL.iter().map(|&biome| (Tile::ground(biome), biome.name()));
    let scenery = [(Tile::DIRT, "dirt"), (Tile::RIVER, "river"), (Tile::TREE, "tree")];
    let kinds =
        world.scenario().resources.iter().enumerate().map(|(index, (name, _))| (kind_tile(index), name));
    let entry = |(Tile(id), name): (Tile, &str)| TileEntry {
        id,
        r#type: name.to_owned(),
        properties: Vec::new(),
        probability: None,
    };
    Tileset::new(
        [COLUMNS, tileset_rows(world)],
        [TILE_SIZE; 2],
        0,
        biomes.chain(scenery).chain(kinds).map(entry).collect(),
    )
}

fn map(world: &World, report: &Report) -> io::Result<Map<()>> {
    let scenario = world.scenario();
    let ground = |cell| (!world.is_outside(cell)).then(|| Tile::ground(world.layers.terrain.biome[cell]));
    let mut layers = vec![
        tile_layer(world, "ground", &ground)?,
        tile_layer(world, "rivers", &|cell| world.is_river(cell).then_some(Tile::RIVER))?,
    ];
    if scenario.cover.enabled {
        layers.push(tile_layer(world, "cover", &|cell| world.cover(cell).and_then(Tile::cover))?);
    }
    for (index, (name, _)) in scenario.resources.iter().enumerate() {
        let deposit = |cell| (world.layers.resources[cell] >> index & 1 == 1).then_some(kind_tile(index));
        layers.push(tile_layer(world, name, &deposit)?);
    }
    layers.push(LayerContent::sites(world, report, &|rank, site| short_columns(world, rank, site)));
    layers.extend(LayerContent::prizes(world, report));
    Ok(Map::new(world.region().size, tileset(world), layers))
}

fn tile_layer(world: &World, name: &str, tile: &dyn Fn(Cell) -> Option<Tile>) -> io::Result<LayerContent> {
    let map = world.region();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    for [west, y] in map.row_starts() {
        checkpoint();
        // In a layer, ids count from 1, and 0 is an empty cell.
        let ids = (west..map.end(0)).flat_map(|x| tile([x, y]).map_or(0, |tile| tile.0 + 1).to_le_bytes());
        encoder.write_all(&ids.collect::<Vec<u8>>())?;
    }
    let packed =
        PackedTiles { encoding: "base64", compression: "zlib", data: STANDARD.encode(encoder.finish()?) };
    Ok(LayerContent::tiles(map.size, name, Some(packed)))
}
