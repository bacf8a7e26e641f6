//! Paints what lies on the ground: cover and resources.

use super::{
    Layer, Painter,
    canvas::{Rgb, blend, colour_of, stamp},
    chunk::Chunk,
    deposits::has_veins,
    tileset::Tile,
};
use crate::{
    grid::{Cell, centre_of},
    seed::{hash_cell, mix, unit},
};
use image::RgbaImage;

const WHITE: [u8; 4] = [255; 4];

impl Painter {
    /// A cell's colour with its features mixed in, for zooms too far out to draw them.
    #[inline]
    pub(super) fn tinted(&self, chunk: &Chunk<'_>, cell: Cell, mut colour: Rgb) -> Rgb {
        if let Some(tile) = self.cover_tile(chunk, cell) {
            colour = blend(colour, tile.colour(), 0.8);
        }
        if let Some((_, tint)) = self.kinds_at(chunk, cell).next() {
            colour = blend(colour, colour_of(tint), if self.shows_one_kind() { 1.0 } else { 0.4 });
        }
        colour
    }

    pub(super) fn paint_features(&self, chunk: &Chunk<'_>, image: &mut RgbaImage) {
        let size = chunk.zoom.pixels_per_cell();
        for cell in chunk.region.grown(1).overlap(&chunk.layers.region()).cells() {
            let ground = self.cover_tile(chunk, cell);
            let mut kinds = self.kinds_at(chunk, cell).take(3).peekable();
            if ground.is_none() && kinds.peek().is_none() {
                continue;
            }
            let at = chunk.pixel(jittered(cell, 0.14));
            let width = size as f32;
            if let Some(tile) = ground {
                stamp(image, tile, at, width * if tile == Tile::TREE { 1.3 } else { 1.0 }, WHITE);
            }
            let count = kinds.clone().count();
            for (index, (tile, [red, green, blue, _])) in kinds.enumerate() {
                if !(chunk.has_icons && chunk.zoom.has_single_icons()) {
                    let dot = if has_veins(&self.world) { 0.5 } else { 0.85 };
                    stamp(image, Tile::DISC, at, (dot * width).max(2.0), [red, green, blue, 200]);
                    break;
                }
                let aside = (index as f32 - (count - 1) as f32 / 2.0) * width / 3.0;
                let scale = if count == 1 { 0.85 } else { 0.65 };
                stamp(image, tile, [at[0] + aside, at[1] + aside], width * scale, [red, green, blue, 255]);
            }
        }
    }

    /// The icon of the weightiest shown kind in a cell of the map.
    #[cfg(feature = "app")]
    pub fn icon_at(&self, cell: Cell) -> Option<(Tile, [u8; 4])> {
        self.kinds_in(self.world.layers.resources[cell]).next()
    }

    pub(super) fn has_mark(&self, chunk: &Chunk<'_>, cell: Cell) -> bool {
        self.kinds_at(chunk, cell).next().is_some()
    }

    /// The marks to draw in a cell. From afar, fields stand for them.
    #[inline]
    fn kinds_at(&self, chunk: &Chunk<'_>, cell: Cell) -> impl Iterator<Item = (Tile, [u8; 4])> + Clone {
        let is_near = chunk.zoom.pixels_per_cell() >= 8;
        let is_drawn = chunk.has_icons && (is_near || self.shows_one_kind()) || !has_veins(&self.world);
        self.kinds_in(if is_drawn { chunk.layers.resources[cell] } else { 0 })
    }

    /// The marks of the shown kinds among those `held`, the weightiest first.
    #[inline]
    fn kinds_in(&self, held: u32) -> impl Iterator<Item = (Tile, [u8; 4])> + Clone {
        let kinds = if held == 0 { &[] } else { self.kinds.as_slice() };
        kinds.iter().filter(move |kind| held >> kind.bit & 1 == 1).map(|kind| (kind.tile, kind.tint))
    }

    #[inline]
    fn cover_tile(&self, chunk: &Chunk<'_>, cell: Cell) -> Option<Tile> {
        let cover = &self.world.scenario().cover;
        let terrain = &chunk.layers.terrain;
        if !cover.enabled || self.style.layer != Layer::Terrain {
            return None;
        }
        Tile::cover(cover.at(
            self.cover_key,
            self.world.twins().original(cell),
            terrain.height[cell],
            terrain.biome[cell],
        ))
    }
}

/// A point within `reach` of a cell's centre, always the same one.
pub(super) fn jittered(cell: Cell, reach: f64) -> [f64; 2] {
    let hash = hash_cell(1, &cell);
    let [x, y] = centre_of(cell);
    [x + reach * (2.0 * unit(hash) - 1.0), y + reach * (2.0 * unit(mix(hash)) - 1.0)]
}
