//! Paints a board, tile by tile. The tileset of the format `board` is drawn with the same brush.

mod brush;
mod scenery;

pub(crate) use brush::Brush;

use super::{Style, Zoom, palette::BACKDROP};
use crate::{
    board::Board,
    grid::Region,
    seed::{mix, unit},
};
use image::RgbaImage;

/// On tiles of fewer pixels than this, only the ground and the rivers can be made out.
const LEAST_DETAILED_SIZE: f32 = 7.0;

/// A part of the map, as its board shows it.
pub(super) fn paint(board: &Board, style: &Style, region: Region, zoom: Zoom) -> RgbaImage {
    let tiling = &board.tiling;
    let [width, height] = region.size.map(|cells| zoom.pixels(cells));
    let [red, green, blue] = BACKDROP;
    let mut image = RgbaImage::from_pixel(width, height, [red, green, blue, 255].into());
    // A tile reaches into the picture even if its centre lies a little outside.
    let in_reach = region.grown(tiling.tile_size.ceil() as usize);
    let tiles: Vec<usize> = tiling.tiles().filter(|&tile| in_reach.contains(tiling.cell(tile))).collect();
    let size = (tiling.tile_size * zoom.factor()) as f32;

    // Each layer is finished on all tiles before the next, so that no tile covers its neighbour's details.
    let mut layer = |draw: &dyn Fn(&mut Brush<'_>, usize)| {
        for &tile in &tiles {
            let centre = tiling.centre(tile);
            let centre =
                [0, 1].map(|axis| ((centre[axis] - region.origin[axis] as f64) * zoom.factor()) as f32);
            draw(&mut Brush::new(&mut image, tiling, centre, size), tile);
        }
    };
    let shown_ground = |tile: usize| board.rules.terrain(board.terrain_under_roads(tile));
    // Twins look alike, and neighbours differ a little.
    let variety = |tile: usize| unit(mix(tiling.twins_of(tile).min().unwrap_or(tile) as u64)) as f32;
    layer(&|brush, tile| brush.ground(shown_ground(tile).colour, variety(tile)));
    let is_detailed = size >= LEAST_DETAILED_SIZE;
    if is_detailed {
        layer(&|brush, tile| {
            let terrain = shown_ground(tile);
            let is_clear = board[tile].has_road
                || board[tile].resource.is_some_and(|kind| board.rules.resource(kind).look.is_some());
            brush.outline(board.is_water(tile), board.shores(tile));
            if !is_clear {
                brush.scenery(terrain.look, terrain.colour, variety(tile));
            }
        });
    }
    if style.rivers {
        layer(&|brush, tile| board.river_sides(tile).into_iter().for_each(|sides| brush.river(sides)));
    }
    layer(&|brush, tile| {
        if let Some((sides, colour)) = board.road_sides(tile).zip(board.rules.road_colour()) {
            if board.is_wet(tile) {
                brush.bridge(sides);
            }
            brush.road(sides, colour);
        }
    });
    layer(&|brush, tile| {
        if let Some(kind) =
            board[tile].resource.filter(|kind| is_detailed && style.resources >> kind & 1 == 1)
        {
            brush.resource(board.rules.resource(kind));
        }
    });
    image
}
