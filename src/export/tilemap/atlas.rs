//! The tiles of one map: their ids, their sheet of pictures, and what Tiled is told about them.

use super::{
    art,
    placement::{TileLayer, TilePlacer},
    tile::Tile,
    wang,
};
use crate::{
    export::{
        tables::Column,
        tiled::document::{TILE_SIZE, TileEntry, Tileset, properties},
    },
    parallel,
    resources::Catalogue,
};
use image::{Rgba, RgbaImage};
use std::collections::HashMap;

/// Each tile's edge is repeated outwards by this many pixels, so that a zoomed map shows no seams.
const PADDING: u32 = 1;
/// The distance in pixels from one tile of the sheet to the next.
const PITCH: u32 = TILE_SIZE + 2 * PADDING;

/// Every different tile of a map, numbered from 0.
#[derive(Default)]
pub(super) struct Atlas {
    tiles: Vec<Tile>,
    ids: HashMap<Tile, u32>,
}

impl Atlas {
    /// The standard tiles come first, so that their ids do not depend on the seed.
    pub fn new(placer: &TilePlacer) -> Self {
        let mut atlas = Self::default();
        let used = TileLayer::ALL.iter().flat_map(|&layer| placer.tiles(layer)).flatten();
        for tile in Tile::standard_set(&placer.world).into_iter().chain(used) {
            atlas.ids.entry(tile).or_insert_with(|| {
                atlas.tiles.push(tile);
                atlas.tiles.len() as u32 - 1
            });
        }
        atlas
    }

    pub fn id(&self, tile: Tile) -> u32 {
        self.ids[&tile]
    }

    /// The sheet's columns and rows. It is nearly square, because graphics cards limit a texture's longer side.
    fn shape(&self) -> [u32; 2] {
        /// Two types of ground have this many border tiles. A multiple of it keeps them in the same columns.
        const BORDERS_PER_PAIR: u32 = 14;
        let count = self.tiles.len() as u32;
        let columns = count.isqrt().next_multiple_of(BORDERS_PER_PAIR);
        [columns, count.div_ceil(columns)]
    }

    pub fn image(&self, catalogue: &Catalogue) -> RgbaImage {
        let [columns, rows] = self.shape();
        let pictures = parallel::map(&self.tiles, |&tile| art::draw(tile, catalogue));
        RgbaImage::from_fn(columns * PITCH, rows * PITCH, |x, y| {
            let within_tile = [x, y].map(|at| (at % PITCH).saturating_sub(PADDING).min(TILE_SIZE - 1));
            let picture = pictures.get((y / PITCH * columns + x / PITCH) as usize);
            picture.map_or(Rgba([0; 4]), |picture| picture[within_tile.into()])
        })
    }

    pub fn tileset(&self, catalogue: &Catalogue) -> Tileset {
        let entries = (0..).zip(&self.tiles).map(|(id, &tile)| self.entry(id, tile, catalogue));
        let mut tileset = Tileset::new(self.shape(), [TILE_SIZE; 2], PADDING, entries.collect());
        tileset.wangsets = wang::sets(&self.tiles);
        tileset
    }

    /// Whether an earlier tile has the same picture, and differs only in whether it is blocked.
    fn repeats_a_picture(&self, tile: Tile) -> bool {
        let Tile::Ground { corners, variant, is_blocked } = tile else { return false };
        let opposite = Tile::Ground { corners, variant, is_blocked: !is_blocked };
        self.ids.get(&opposite).is_some_and(|&id| id < self.id(tile))
    }

    fn entry(&self, id: u32, tile: Tile, catalogue: &Catalogue) -> TileEntry {
        let mut columns = vec![Column::new("walkable", tile.is_walkable())];
        if let Tile::Deposit { kinds, .. } = tile {
            let held = catalogue.most_important_first(kinds).into_iter().map(|index| catalogue.kind(index));
            columns.push(Column::new("value", held.clone().map(|(_, kind)| kind.value).sum::<f64>()));
            columns.extend(held.map(|(name, _)| Column::new(format!("resources.{name}"), true)));
        }
        TileEntry {
            id,
            r#type: tile.name(catalogue).to_owned(),
            properties: properties(columns),
            probability: (wang::is_placed_by_hand(tile) || self.repeats_a_picture(tile)).then_some(0),
        }
    }
}
