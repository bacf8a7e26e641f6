//! Joins the starts: by causeways where they cannot reach each other, and by roads.

use super::{
    model::{Board, TileContent},
    walks::Ways,
};

/// A causeway goes round this many tiles of land to save raising one.
const RAISING: f32 = 12.0;
/// A road goes this many moves out of its way to spare a resource.
const SPARING: f32 = 8.0;

/// Turns as few tiles as it can into plain land, until every start can reach the first.
pub(super) fn raise_causeways(board: &mut Board, starts: &[usize]) {
    let Some(&first) = starts.first() else { return };
    for &start in starts {
        if board.walks_from(first)[start].is_finite() {
            continue;
        }
        let step_cost = |from: usize, to: usize| {
            let is_open = board.tiling.distance(from, to) == 1.0 && board.tiling.has_all_twins(to);
            is_open.then(|| if board.is_walkable(to) { 1.0 } else { RAISING })
        };
        for tile in Ways::new(board, &[first], &step_cost).back_from(start) {
            if !board.is_walkable(tile) {
                board.change(tile, TileContent { ground: board.plain_land(), ..TileContent::default() });
            }
        }
    }
}

/// Joins each start in turn to the nearest of those that have a road already. Twins get the same roads.
pub(super) fn lay(board: &mut Board, starts: &[usize]) {
    if board.rules.roads.is_none() || starts.is_empty() {
        return;
    }
    let mut joined = starts[..1].to_vec();
    loop {
        let step_cost = |from: usize, to: usize| {
            let is_open = board.tiling.distance(from, to) == 1.0 && board.tiling.has_all_twins(to);
            let cost = board.terrain(to).move_cost.filter(|_| is_open)?;
            // Following a road is cheap, so that roads merge and do not run side by side.
            Some(if board[to].has_road {
                0.5
            } else {
                cost + if board[to].resource.is_some() { SPARING } else { 0.0 }
            })
        };
        let ways = Ways::new(board, &joined, &step_cost);
        let waiting =
            starts.iter().filter(|start| !joined.contains(start) && ways.costs[**start].is_finite());
        let Some(&nearest) = waiting.min_by(|&&one, &&other| ways.costs[one].total_cmp(&ways.costs[other]))
        else {
            return;
        };
        for tile in ways.back_from(nearest) {
            if !board[tile].is_built {
                board.change(tile, TileContent { has_road: true, ..board[tile] });
            }
        }
        joined.push(nearest);
    }
}
