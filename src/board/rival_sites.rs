//! Keeps each start plainly the best place for a city nearby, in games whose players choose where to found one.
//!
//! A rival is a tile within a city's reach of a start, on which a city would be nearly as rich as on the start.

use super::model::{Board, TileContent};

/// A rival with this share of the start's worth loses resources.
const NEARLY_AS_RICH: f64 = 0.94;
/// Rivers and lakes can keep a rival rich without any resource. If it still has this share, it gets poorer land too.
const AS_RICH: f64 = 0.97;

/// Makes the rivals of each start poorer. No tile that a city on a start would work is changed.
pub(super) fn spoil(board: &mut Board, starts: &[usize]) {
    let Some(reach) = board.rules.home.city_reach else { return };
    for tile in worked_only_by_rivals(board, starts, reach, NEARLY_AS_RICH) {
        board.change(tile, TileContent { resource: None, ..board[tile] });
    }

    let Some(poor_ground) = poorest_ground_of_homes(board) else { return };
    for tile in worked_only_by_rivals(board, starts, reach, AS_RICH) {
        let is_richer = worth_of_ground(board, board[tile].ground) > worth_of_ground(board, poor_ground);
        if is_richer && board.terrain(tile).can_settle && !board.is_water(tile) {
            board.change(tile, TileContent { ground: poor_ground, resource: None, ..board[tile] });
        }
    }
}

/// The tiles that are in reach of no start, but of a rival with more than `share` of its start's worth.
fn worked_only_by_rivals(board: &Board, starts: &[usize], reach: f64, share: f64) -> Vec<usize> {
    let steps = board.tiling.steps_within(reach);
    let in_reach = |city: usize| -> Vec<usize> {
        steps.iter().filter_map(|&step| board.tiling.follow(city, step)).collect()
    };
    let worth = |city: usize| in_reach(city).into_iter().map(|tile| board.worth(tile)).sum::<f64>();
    let mut tiles = Vec::new();
    for &start in starts {
        let is_rival = |&city: &usize| worth(city) > share * worth(start);
        tiles.extend(in_reach(start).into_iter().filter(is_rival).flat_map(in_reach));
    }
    tiles.retain(|&tile| starts.iter().all(|&start| board.tiling.distance(start, tile) > reach));
    tiles
}

/// The poorest terrain in the rules' rings that can be settled. It does not look out of place beside a home.
fn poorest_ground_of_homes(board: &Board) -> Option<u8> {
    let ring_tiles = board.rules.home.rings.iter().flat_map(|ring| &ring.tiles);
    ring_tiles
        .filter_map(|tile| Some(tile.terrain.as_ref()?.index))
        .filter(|&ground| board.rules.terrain(ground).can_settle)
        .min_by(|&one, &other| worth_of_ground(board, one).total_cmp(&worth_of_ground(board, other)))
}

fn worth_of_ground(board: &Board, ground: u8) -> f64 {
    board.rules.worth_of(&board.rules.terrain(ground).yields)
}
