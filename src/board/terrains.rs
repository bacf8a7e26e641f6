//! Gives each tile its terrain.

use super::{
    model::{Board, Purpose, TileContent},
    rules::LandRule,
};
use crate::terrain::Biome;

/// Each tile of land gets the terrain of the first land rule that fits it.
pub(super) fn choose_land(board: &mut Board) {
    for &tile in board.originals.clone().iter() {
        let sample = board.samples[tile];
        let fits = |(index, rule): &(usize, &LandRule)| {
            (rule.biomes.is_empty() || rule.biomes.contains(&sample.biome))
                && (rule.vegetation.is_empty() || rule.vegetation.contains(&sample.vegetation))
                && rule.share.is_none_or(|share| board.draw(Purpose::Land { rule: *index }, tile) < share)
        };
        if sample.biome != Biome::Water
            && let Some((_, rule)) = board.rules.land.iter().enumerate().find(fits)
        {
            board.change(tile, TileContent { ground: rule.terrain.index, ..board[tile] });
        }
    }
}

/// Sorts the water into lakes, shallow sea and deep sea.
pub(super) fn choose_water(board: &mut Board) {
    let rules = board.rules.clone();
    let near = board.tiling.steps_within(rules.water.shallow_reach);
    for body in board.patches(&|tile| board.is_water(tile)) {
        let is_lake =
            body.len() <= rules.water.largest_lake && !body.iter().any(|&tile| is_at_edge(board, tile));
        for tile in body {
            let mut around = near.iter().filter_map(|&step| board.tiling.follow(tile, step));
            let water = if is_lake {
                &rules.water.lake
            } else if around.any(|other| !board.is_water(other)) {
                &rules.water.shallow
            } else {
                &rules.water.deep
            };
            board.change(tile, TileContent { ground: water.index, ..board[tile] });
        }
    }
}

/// Whether a tile lies at the edge of the part of the board that has all its twins.
fn is_at_edge(board: &Board, tile: usize) -> bool {
    let tiling = &board.tiling;
    tiling.beside(tile).filter(|&next| tiling.has_all_twins(next)).count() < tiling.sides().len()
}
