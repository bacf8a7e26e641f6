//! Keeps each start plainly the best place for a city nearby, in games whose players choose where to found one.
//!
//! A rival is a tile within a city's reach of a start, on which a city would be nearly as rich as on the start.

use super::{
    model::{Board, TileContent},
    resources::set_resource,
};

/// A rival with this share of the start's worth loses resources.
const NEARLY_AS_RICH: f64 = 0.94;
/// Rivers and lakes can keep a rival rich without any resource. If it still has this share, it gets poorer land too.
const AS_RICH: f64 = 0.97;

/// Makes the rivals of each start poorer. No tile that a city on a start would work is changed.
pub(super) fn spoil(board: &mut Board, starts: &[usize]) {
    let Some(reach) = board.rules.home.city_reach else { return };
    for tile in worked_only_by_rivals(board, starts, reach, NEARLY_AS_RICH) {
        set_resource(board, tile, None);
    }

    for tile in worked_only_by_rivals(board, starts, reach, AS_RICH) {
        if let Some(ground) = poorer_ground(board, tile) {
            board.change(tile, TileContent { ground, resource: None, ..board[tile] });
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
        let limit = share * worth(start);
        let is_rival = |&city: &usize| worth(city) > limit;
        tiles.extend(in_reach(start).into_iter().filter(is_rival).flat_map(in_reach));
    }
    tiles.retain(|&tile| starts.iter().all(|&start| board.tiling.distance(start, tile) > reach));
    tiles
}

/// A terrain for a tile that is richer than the poorest in the rules' rings: the best that is no richer than that.
/// It has the same move cost, so the territories stay as the search found them.
fn poorer_ground(board: &Board, tile: usize) -> Option<u8> {
    let rules = &board.rules;
    let worth = |ground: u8| rules.worth_of(&rules.terrain(ground).yields);
    let ring_tiles = rules.home.rings.iter().flat_map(|ring| &ring.tiles);
    let most_worth =
        ring_tiles.filter_map(|tile| Some(worth(tile.terrain.as_ref()?.index))).reduce(f64::min)?;

    let old = rules.terrain(board[tile].ground);
    if !old.can_settle || worth(board[tile].ground) <= most_worth {
        return None;
    }
    let fits = |&ground: &u8| {
        let new = rules.terrain(ground);
        new.can_settle && new.move_cost == old.move_cost && worth(ground) <= most_worth
    };
    let land = rules.land.iter().map(|rule| rule.terrain.index);
    land.filter(fits).min_by(|&one, &other| worth(other).total_cmp(&worth(one)))
}
