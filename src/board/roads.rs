//! Joins the starts: by causeways where they cannot reach each other, and by roads.

use super::{
    model::{Board, TileContent},
    walks::Ways,
};

/// A causeway goes round this many tiles of land to save raising one.
const COST_OF_RAISING: f32 = 12.0;
/// A road goes this many moves out of its way to spare a resource, or to keep clear of its own twin.
const DETOUR: f32 = 8.0;
/// Twin roads that keep this many tiles apart are two ways to go, and not one broad one.
const LEAST_GAP_TO_TWIN: f64 = 7.0;

/// Turns as few tiles as it can into plain land or fords, until every start can reach the first.
pub(super) fn raise_causeways(board: &mut Board, starts: &[usize]) {
    let Some(&first) = starts.first() else { return };
    for &start in starts {
        if board.walks_from(first)[start].is_finite() {
            continue;
        }
        let step_cost = |from: usize, to: usize| {
            let is_open = board.tiling.share_a_side(from, to) && board.tiling.has_all_twins(to);
            is_open.then(|| if board.is_walkable(to) { 1.0 } else { COST_OF_RAISING })
        };
        for tile in Ways::new(board, &[first], &step_cost).back_from(start) {
            if board.is_walkable(tile) {
                continue;
            }
            let content = if board[tile].has_river {
                TileContent { is_ford: true, ..board[tile] }
            } else {
                TileContent { ground: board.plain_land(), ..TileContent::default() }
            };
            board.change(tile, content);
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
        let costs: Vec<Option<f32>> = board.tiling.tiles().map(|tile| cost_of_road(board, tile)).collect();
        let step_cost = |from: usize, to: usize| costs[to].filter(|_| board.tiling.share_a_side(from, to));
        let ways = Ways::new(board, &joined, &step_cost);
        let waiting =
            starts.iter().filter(|start| !joined.contains(start) && ways.costs[**start].is_finite());
        let Some(&nearest) = waiting.min_by(|&&one, &&other| ways.costs[one].total_cmp(&ways.costs[other]))
        else {
            return;
        };
        build(board, &ways.back_from(nearest).collect::<Vec<_>>());
        joined.push(nearest);
    }
}

/// It is `None` where no road can go.
fn cost_of_road(board: &Board, tile: usize) -> Option<f32> {
    let tiling = &board.tiling;
    let moves = board.terrain(tile).move_cost.filter(|_| tiling.has_all_twins(tile))?;
    // Following a road is cheap, so that roads merge and do not run side by side.
    if board[tile].has_road {
        return Some(0.5);
    }
    let is_near_twin = tiling.gap_to_twins(tile) < LEAST_GAP_TO_TWIN;
    Some(moves + if board[tile].resource.is_some() || is_near_twin { DETOUR } else { 0.0 })
}

/// Lays a road along a way, until it meets another road. That may be its own twin, coming the other way.
fn build(board: &mut Board, way: &[usize]) {
    for (index, &tile) in way.iter().enumerate() {
        if board[tile].is_built {
            continue;
        }
        board.change(tile, TileContent { has_road: true, ..board[tile] });
        if board.tiling.beside(tile).any(|next| board[next].has_road && !way[..index].contains(&next)) {
            return;
        }
    }
}
