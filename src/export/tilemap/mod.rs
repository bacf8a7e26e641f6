//! A Tiled map for games: a few uncompressed layers, on a tileset that Tiled's terrain brush understands.

mod art;
mod atlas;
mod ground_type;
mod network;
mod placement;
mod tile;
mod wang;

use super::{
    images::write_png,
    output_file::OutputFile,
    tables::{Column, all_columns, write_json},
    tiled::document::{LayerContent, Map, TILESET_FILE, properties, with_unambiguous_names},
};
use crate::{
    sites::{Report, Site},
    world::World,
};
use atlas::Atlas;
use placement::{TileLayer, TilePlacer};
use serde::{Serialize, Serializer};
use std::{
    cell::OnceCell,
    io::{self, Write},
    rc::Rc,
};

pub(super) fn files() -> Vec<OutputFile> {
    // Both files need the tile map, and the first to be written works it out.
    let for_map = Rc::new(OnceCell::new());
    let for_image = Rc::clone(&for_map);
    vec![
        OutputFile::new("tilemap/map.tmj", move |world, report, out| {
            for_map.get_or_init(|| TileMap::new(world, report)).write(report, out)
        }),
        OutputFile::new(format!("tilemap/{TILESET_FILE}"), move |world, report, out| {
            let TileMap { atlas, .. } = for_image.get_or_init(|| TileMap::new(world, report));
            write_png(&atlas.image(&world.scenario().resources), out)
        }),
    ]
}

/// The tile on each cell, and the sheet that holds those tiles.
struct TileMap {
    placer: TilePlacer,
    atlas: Atlas,
}

impl TileMap {
    fn new(world: &World, report: &Report) -> Self {
        let placer = TilePlacer::new(world, report);
        Self { atlas: Atlas::new(&placer), placer }
    }

    fn write(&self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        let world = &self.placer.world;
        let mut layers: Vec<_> = TileLayer::ALL
            .iter()
            .map(|layer| LayerContent::tiles(world.region().size, layer.name(), None))
            .collect();
        layers.push(LayerContent::sites(world, report, &|rank, site| site_columns(world, rank, site)));
        layers.extend(LayerContent::prizes(world, report));

        let mut map = Map::new(world.region().size, self.atlas.tileset(&world.scenario().resources), layers);
        let [west, north] = world.region().origin;
        map.properties = properties([
            Column::new("seed", world.scenario().seed.to_string()),
            Column::new("origin_x", west),
            Column::new("origin_y", north),
        ]);
        for (written, &layer) in map.layers.iter_mut().zip(TileLayer::ALL) {
            written.data = Some(TileIds { map: self, layer });
        }
        write_json(&map, out)
    }
}

/// The tile ids of one layer. They are worked out as they are written, so a large map needs no list of them.
struct TileIds<'a> {
    map: &'a TileMap,
    layer: TileLayer,
}

impl Serialize for TileIds<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let TileMap { placer, atlas } = self.map;
        // In a layer, ids count from 1, and 0 is an empty cell.
        serializer.collect_seq(placer.tiles(self.layer).map(|tile| tile.map_or(0, |tile| atlas.id(tile) + 1)))
    }
}

fn site_columns(world: &World, rank: usize, site: &Site) -> Vec<Column> {
    with_unambiguous_names(all_columns(world, rank, site))
}
