//! Builds the same home round every start: the rings of the rules, and with a deal the land beyond them too.

use super::model::{Board, TileContent};
use crate::{grid::Step, sort};
use std::f64::consts::TAU;

/// In choosing whose land to copy, a tile that nobody can settle counts as much as this many that do not match.
const UNSETTLED_WEIGHT: usize = 4;

/// One tile of the plan that every home follows.
#[derive(Clone, Copy)]
struct PlannedTile {
    /// Where it lies from the start.
    step: Step,
    /// Without it the tile keeps its terrain.
    ground: Option<u8>,
    resource: Option<u8>,
}

/// `starts` lists each start followed by its twins.
pub(super) fn build(board: &mut Board, starts: &[usize], deals: bool) {
    let leaders: Vec<usize> = starts.iter().copied().step_by(board.tiling.twins.count()).collect();
    // With only one set of twins, the symmetry already makes their land equal.
    let land = if deals && leaders.len() > 1 { land_to_copy(board, starts, &leaders) } else { Vec::new() };
    let plan = with_rings(board, land);
    let orientations = orientations(board, &leaders, &plan);
    // The plan is laid from the outside in, so that where homes touch, the inner tiles win.
    for planned in plan.iter().rev() {
        for (&start, &orientation) in leaders.iter().zip(&orientations) {
            let Some(tile) = board.tiling.follow(start, board.tiling.oriented(planned.step, orientation))
            else {
                continue;
            };
            let content = match planned.ground {
                Some(ground) => {
                    TileContent { ground, resource: planned.resource, is_built: true, ..board[tile] }
                }
                None if board[tile].is_built => continue,
                None => TileContent { resource: None, ..board[tile] },
            };
            board.change(tile, content);
        }
    }
}

/// The land round the start that is most like the others, so that copying it changes the board least.
fn land_to_copy(board: &Board, starts: &[usize], leaders: &[usize]) -> Vec<PlannedTile> {
    let steps = steps_with_room(board, starts);
    let land_round = |start: usize| -> Vec<PlannedTile> {
        let planned = |&step: &Step| {
            let tile = board.tiling.follow(start, step).filter(|&tile| !board.is_water(tile));
            // A copy of a bay would be a lake, and a copy of a ridge might be a wall.
            match tile.filter(|&tile| board.is_walkable(tile)) {
                Some(tile) => {
                    PlannedTile { step, ground: Some(board[tile].ground), resource: board[tile].resource }
                }
                None => PlannedTile { step, ground: Some(board.plain_land()), resource: None },
            }
        };
        steps.iter().map(planned).collect()
    };
    let drawback = |plan: &Vec<PlannedTile>| {
        let least_changes = |&start: &usize| {
            (0..board.tiling.orientations()).map(|orientation| changes(board, start, plan, orientation)).min()
        };
        let grounds = plan.iter().filter_map(|planned| planned.ground);
        let unsettled = grounds.filter(|&ground| !board.rules.terrain(ground).can_settle).count();
        leaders.iter().filter_map(least_changes).sum::<usize>() + UNSETTLED_WEIGHT * unsettled * leaders.len()
    };
    leaders.iter().map(|&start| land_round(start)).min_by_key(drawback).unwrap_or_default()
}

/// The steps of the largest disc, up to `home.same_within`, that every start has to itself on the board.
fn steps_with_room(board: &Board, starts: &[usize]) -> Vec<Step> {
    let tiling = &board.tiling;
    let mut steps = tiling.steps_within(board.rules.home.same_within);
    let mut is_taken = vec![false; tiling.tiles().len()];
    let mut take = |start: usize, step: Step| {
        let tile = tiling.follow(start, step).filter(|&tile| tiling.has_all_twins(tile));
        tile.is_some_and(|tile| !std::mem::replace(&mut is_taken[tile], true))
    };
    let first_without_room =
        steps.iter().copied().find(|&step| !starts.iter().all(|&start| take(start, step)));
    if let Some(too_long) = first_without_room {
        steps.retain(|&step| tiling.length(step) < tiling.length(too_long));
    }
    steps
}

/// The copied land with the rules' rings over it, from the start outwards.
fn with_rings(board: &Board, mut plan: Vec<PlannedTile>) -> Vec<PlannedTile> {
    let tiling = &board.tiling;
    let bearing = |step: Step| {
        let [east, south] = tiling.vector(step);
        libm::atan2(east, 0.0 - south).rem_euclid(TAU)
    };
    let mut laid = 0;
    for ring in &board.rules.home.rings {
        // Both lists begin with the same steps, so an index means the same tile in either.
        let steps = tiling.steps_within(ring.within);
        let uncopied = steps.iter().skip(plan.len());
        plan.extend(uncopied.map(|&step| PlannedTile { step, ground: None, resource: None }));
        let mut clockwise: Vec<usize> = (laid..steps.len()).collect();
        sort::ascending(&mut clockwise, |&index| bearing(steps[index]));
        for (index, tile) in clockwise.into_iter().zip(ring.tiles.iter().cycle()) {
            plan[index].ground = tile.terrain.as_ref().map(|terrain| terrain.index).or(plan[index].ground);
            plan[index].resource = tile.resource.as_ref().map(|resource| resource.index);
        }
        laid = steps.len();
    }
    plan
}

/// How the plan is turned or mirrored for each start: in the way that changes least, of those used least so far.
fn orientations(board: &Board, starts: &[usize], plan: &[PlannedTile]) -> Vec<usize> {
    let mut uses = vec![0; board.tiling.orientations()];
    let choose = |&start: &usize| {
        let rank = |&orientation: &usize| (uses[orientation], changes(board, start, plan, orientation));
        let best = (0..uses.len()).min_by_key(rank).unwrap_or(0);
        uses[best] += 1;
        best
    };
    starts.iter().map(choose).collect()
}

/// How many tiles round a start would get another terrain.
fn changes(board: &Board, start: usize, plan: &[PlannedTile], orientation: usize) -> usize {
    let is_changed = |planned: &&PlannedTile| {
        let tile = board.tiling.follow(start, board.tiling.oriented(planned.step, orientation));
        planned.ground.zip(tile).is_some_and(|(ground, tile)| ground != board[tile].ground)
    };
    plan.iter().filter(is_changed).count()
}
