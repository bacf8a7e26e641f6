//! What a close look finds on the ground. It is ornament: nothing here is part of the world.

mod art;
mod roughness;

pub(super) use roughness::Roughness;

use super::{Painter, canvas::stamp_from, chunk::Chunk, features::jittered, tileset::Tile};
use crate::{
    climate::Vegetation,
    grid::{Cell, Region},
    seed::{hash_cell, mix, unit},
    terrain::Biome,
};
use image::RgbaImage;

const PLAIN: [u8; 3] = [255; 3];

/// A kind of tree, reed or stone. It stands on a `share` of the cells, and its `width` is in cells.
struct Ornament {
    tile: Tile,
    share: f32,
    width: f32,
    tint: [u8; 3],
}

impl Painter {
    pub(super) fn paint_scenery(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        // With cover, a tree is part of the map, and no others must be mistaken for it.
        if self.world.scenario().cover.enabled {
            return;
        }
        let size = chunk.zoom.pixels_per_cell() as f32;
        let map = self.world.region();
        for cell in chunk.region.grown(2).overlap(&map).cells() {
            let hash = hash_cell(3, &cell);
            let chance = unit(hash) as f32;
            let variety = unit(mix(hash)) as f32;
            let stoniness = self.stoniness(cell);
            let stones =
                Ornament { tile: art::BOULDER, share: 0.2 * (stoniness - 0.4), width: 0.62, tint: PLAIN };
            let plant =
                self.plant(cell).filter(|plant| chance < plant.share * (2.2 - 2.4 * stoniness).min(1.0));
            let Some(ornament) = plant.or((1.0 - chance < stones.share).then_some(stones)) else { continue };
            let is_wet = |near: Cell| {
                self.world.layers.terrain.biome[near] == Biome::Water
                    || self.style.rivers && self.world.is_river(near)
            };
            if map.ball(cell, 1).any(is_wet) || self.has_mark(chunk, cell) {
                continue;
            }
            let [red, green, blue] =
                ornament.tint.map(|channel| (f32::from(channel) * (1.0 - 0.14 * variety)) as u8);
            let at = chunk.pixel(jittered(cell, 0.4));
            let width = size * ornament.width * (0.7 + 0.55 * variety);
            stamp_from(art::sheet, image, ornament.tile, at, width, [red, green, blue, 255]);
        }
    }

    fn plant(&self, cell: Cell) -> Option<Ornament> {
        // Trees stand in groves, with glades between them.
        let chance = |near: Cell| unit(hash_cell(4, &near.map(|at| at >> 2))) as f32;
        let grove = Region::around(cell, 1).cells().map(chance).sum::<f32>() / 9.0;
        let copse = (3.0 * (grove - 0.58)).max(0.01);
        let (tile, share, width, tint) =
            match (self.world.vegetation(cell), self.world.layers.terrain.biome[cell]) {
                (Some(Vegetation::Forest), _) => (art::BROADLEAF, 0.1 + 0.8 * grove, 1.3, PLAIN),
                (Some(Vegetation::Rainforest), _) => {
                    (art::BROADLEAF, 0.4 + 0.6 * grove, 1.55, [175, 235, 235])
                }
                (Some(Vegetation::Taiga), _) => (art::CONIFER, 0.1 + 0.8 * grove, 1.15, PLAIN),
                (Some(Vegetation::Marsh), _) => (art::REEDS, 0.4, 0.8, PLAIN),
                (Some(Vegetation::Grassland), _) => (art::BROADLEAF, 0.2 * copse, 1.0, PLAIN),
                (Some(Vegetation::Steppe), _) => (art::BROADLEAF, 0.07, 0.5, [255, 225, 190]),
                (Some(Vegetation::Desert | Vegetation::Tundra), _) => {
                    (art::BOULDER, 0.025, 0.45, [255, 235, 205])
                }
                (None, Biome::Plains) => (art::BROADLEAF, 0.5 * copse, 1.15, PLAIN),
                (None, Biome::Foothills) => (art::BROADLEAF, copse, 1.25, PLAIN),
                (None, Biome::Hills) => (art::CONIFER, copse, 1.1, PLAIN),
                _ => return None,
            };
        Some(Ornament { tile, share, width, tint })
    }
}
