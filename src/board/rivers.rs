//! Lays rivers that follow the world's, run across the sides of tiles, and end in water.

use super::{
    model::{Board, Purpose, TileContent},
    walks::Ways,
};
use crate::sort;

/// Long rivers are laid first, so that they get the share that the rules allow. These are lengths in tiles.
const LEAST_LENGTHS: [usize; 4] = [12, 8, 5, 3];
/// What a step costs where the world has no river, beside 1 where it has one. High ground costs more still.
const COST_OFF_RIVER: f32 = 4.0;
const COST_OF_HEIGHT: f32 = 12.0;

pub(super) fn remove(board: &mut Board) {
    for &tile in board.originals.clone().iter() {
        board.change(tile, TileContent { has_river: false, is_ford: false, ..board[tile] });
    }
}

pub(super) fn lay(board: &mut Board) {
    let Some(rules) = board.rules.rivers.clone() else { return };
    let land = board.originals.iter().filter(|&&tile| !board.is_water(tile)).count();
    let mut tiles_left = (rules.share * land as f64) as usize;
    let ford_share = rules.water.map_or(0.0, |water| water.ford_share);

    let ways = ways_to_water(board);
    let is_spring = |&tile: &usize| board.samples[tile].has_river && ways.costs[tile].is_finite();
    let mut springs: Vec<usize> = board.originals.iter().copied().filter(is_spring).collect();
    sort::descending(&mut springs, |&spring| ways.costs[spring]);
    for least_length in LEAST_LENGTHS {
        for &spring in &springs {
            let (course, pond) = course_from(board, &ways, spring);
            if !(least_length..=tiles_left).contains(&course.len()) {
                continue;
            }
            tiles_left -= course.len();
            for tile in course {
                let is_ford = board.draw(Purpose::Ford, tile) < ford_share;
                board.change(tile, TileContent { has_river: true, is_ford, ..board[tile] });
            }
            if let Some(pond) = pond {
                board.change(
                    pond,
                    TileContent { ground: board.rules.water.lake.index, ..TileContent::default() },
                );
            }
        }
    }
}

/// For each tile that may have a river, the way that its water takes.
fn ways_to_water(board: &Board) -> Ways {
    let tiling = &board.tiling;
    let is_open: Vec<bool> = tiling.tiles().map(|tile| may_have_river(board, tile)).collect();
    // A river of the world can end far from any tile of water: in a small lake, or at the map's edge.
    let is_inland_mouth = |tile: usize| {
        is_open[tile]
            && board.samples[tile].has_mouth
            && !tiling.touching(tile).any(|next| board.is_water(next))
    };
    let is_end = |&tile: &usize| tiling.has_all_twins(tile) && board.is_water(tile) || is_inland_mouth(tile);
    let step_cost = |from: usize, to: usize| {
        let sample = board.samples[to];
        let cost = if sample.has_river { 1.0 } else { COST_OFF_RIVER + COST_OF_HEIGHT * sample.height };
        (is_open[to] && tiling.share_a_side(from, to)).then_some(cost)
    };
    Ways::new(board, &tiling.tiles().filter(is_end).collect::<Vec<_>>(), &step_cost)
}

/// A river on or beside a mirror would merge with its own image into a broad band, so none runs there.
fn may_have_river(board: &Board, tile: usize) -> bool {
    let tiling = &board.tiling;
    !board.is_water(tile)
        && !board[tile].is_built
        && tiling.has_all_twins(tile)
        && tiling.gap_to_twins(tile) > 1.5
}

/// The tiles of a new river, from its spring until it meets water or another river.
/// If it meets neither, the second part is the tile that must become a pond for it to end in.
fn course_from(board: &Board, ways: &Ways, spring: usize) -> (Vec<usize>, Option<usize>) {
    let tiling = &board.tiling;
    let is_wet = |tile: usize| board[tile].has_river || board.is_water(tile) && tiling.has_all_twins(tile);
    let mut course = Vec::new();
    for tile in ways.back_from(spring).take_while(|&tile| !is_wet(tile)) {
        course.push(tile);
        if tiling.beside(tile).any(is_wet) {
            return (course, None);
        }
    }
    let pond = course.pop();
    (course, pond)
}
