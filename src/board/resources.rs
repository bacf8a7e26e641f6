//! Scatters a game's resources over its board, and shares them out among the starts.

use super::model::{Board, Purpose, TileContent};
use crate::sort;

/// In choosing where to add a resource, any tile this far from all others is as good as the next.
const AMPLE_GAP: f64 = 4.0;

/// Gives each kind its share of the tiles that it may lie on, as far as its spacing allows.
pub(super) fn scatter(board: &mut Board) {
    let rules = board.rules.clone();
    let tiles = in_random_order(board, board.originals.to_vec());
    let kinds = 0..rules.resources.len() as u8;
    let wanted = |kind: u8| {
        rules.resource(kind).share * tiles.iter().filter(|&&tile| may_hold(board, tile, kind)).count() as f64
    };
    let mut still_wanted: Vec<f64> = kinds.clone().map(wanted).collect();
    let widest_spacing = rules.resources.iter().map(|resource| resource.spacing).fold(0.0, f64::max);
    let steps = board.tiling.steps_within(widest_spacing);
    for tile in tiles {
        let is_kept_off = |other: usize| {
            let spacing = board[other].resource.map(|kind| rules.resource(kind).spacing);
            spacing.is_some_and(|spacing| board.tiling.distance(tile, other) <= spacing)
        };
        if steps.iter().filter_map(|&step| board.tiling.follow(tile, step)).any(is_kept_off) {
            continue;
        }
        let gap = gap_to_resources(board, tile, &steps);
        let fitting =
            kinds.clone().filter(|&kind| may_hold(board, tile, kind) && gap > rules.resource(kind).spacing);
        let lacking = |kind: &u8| still_wanted[usize::from(*kind)];
        let neediest = fitting.max_by(|one, other| lacking(one).total_cmp(&lacking(other)));
        if let Some(kind) = neediest.filter(|kind| lacking(kind) >= 0.5) {
            still_wanted[usize::from(kind)] -= 1.0;
            set_resource(board, tile, Some(kind));
        }
    }
}

/// Takes away each resource whose tile has since become a terrain that it may not lie on.
pub(super) fn remove_misplaced(board: &mut Board) {
    for &tile in board.originals.clone().iter() {
        if board[tile].resource.is_some_and(|kind| !may_hold(board, tile, kind)) {
            set_resource(board, tile, None);
        }
    }
}

/// Gives every start equally many of each kind that the rules want equal, at home and further out.
/// With a deal, all other kinds are shared out too, counted as one.
pub(super) fn share_out(board: &mut Board, starts: &[usize], deals: bool) {
    let sectors = board.tiling.twins.count();
    // The twins of one start have the same already.
    if starts.len() <= sectors {
        return;
    }
    let kinds = 0..board.rules.resources.len() as u8;
    let (equal, others): (Vec<u8>, Vec<u8>) = kinds.partition(|&kind| board.rules.resource(kind).is_equal);
    let groups: Vec<&[u8]> = equal.chunks(1).chain(deals.then_some(others.as_slice())).collect();

    let territories = board.territories(starts);
    let mut homes = vec![Vec::new(); starts.len() / sectors];
    let mut outskirts = homes.clone();
    for tile in in_random_order(board, board.originals.to_vec()) {
        // Twins count as one start here, since whatever one of them gets, all get.
        let mut owners: Vec<usize> = territories.owners(tile).map(|start| start / sectors).collect();
        owners.dedup();
        match owners[..] {
            [] => {}
            [owner] if territories.shortest[tile] <= board.rules.home.reach => homes[owner].push(tile),
            [owner] => outskirts[owner].push(tile),
            // A tile that two starts reach equally soon counts for neither, so it keeps nothing that is shared out.
            _ if !board[tile].is_built && groups.iter().any(|group| holds(board, tile, group)) => {
                set_resource(board, tile, None);
            }
            _ => {}
        }
    }
    for group in groups {
        level(board, &homes, group);
        level(board, &outskirts, group);
    }
}

/// Adds or removes resources of these kinds until each of the `zones` has the mean, or as near as all can come.
fn level(board: &mut Board, zones: &[Vec<usize>], kinds: &[u8]) {
    let count =
        |board: &Board, zone: &[usize]| zone.iter().filter(|&&tile| holds(board, tile, kinds)).count();
    let is_free = |board: &Board, tile: usize| {
        !board[tile].is_built
            && board[tile].resource.is_none()
            && kinds.iter().any(|&kind| may_hold(board, tile, kind))
    };
    let room =
        |zone: &Vec<usize>| count(board, zone) + zone.iter().filter(|&&tile| is_free(board, tile)).count();
    let mean = zones.iter().map(|zone| count(board, zone)).sum::<usize>() as f64 / zones.len() as f64;
    let target = zones.iter().map(room).fold(mean.round() as usize, usize::min);

    let steps = board.tiling.steps_within(AMPLE_GAP);
    for zone in zones {
        let held = count(board, zone);
        let removable = zone.iter().filter(|&&tile| holds(board, tile, kinds) && !board[tile].is_built);
        for tile in removable.take(held.saturating_sub(target)).copied().collect::<Vec<_>>() {
            set_resource(board, tile, None);
        }
        for _ in held..target {
            let free = zone.iter().filter(|&&tile| is_free(board, tile));
            let with_gaps = free.map(|&tile| (tile, gap_to_resources(board, tile, &steps)));
            let Some((tile, _)) = with_gaps.max_by(|one, other| one.1.total_cmp(&other.1)) else { break };
            let fitting: Vec<u8> =
                kinds.iter().copied().filter(|&kind| may_hold(board, tile, kind)).collect();
            set_resource(board, tile, Some(fitting[tile % fitting.len()]));
        }
    }
}

fn may_hold(board: &Board, tile: usize, kind: u8) -> bool {
    board.rules.resource(kind).may_lie_on(board.terrain_index(tile))
}

fn holds(board: &Board, tile: usize, kinds: &[u8]) -> bool {
    board[tile].resource.is_some_and(|kind| kinds.contains(&kind))
}

pub(super) fn set_resource(board: &mut Board, tile: usize, resource: Option<u8>) {
    board.change(tile, TileContent { resource, ..board[tile] });
}

/// How near the nearest other resource would be to one on this tile, counting its own twins.
/// `steps` are the places to look, nearest first.
fn gap_to_resources(board: &Board, tile: usize, steps: &[[i64; 2]]) -> f64 {
    let tiling = &board.tiling;
    let mut around = steps.iter().filter_map(|&step| tiling.follow(tile, step));
    let nearest = around.find(|&other| board[other].resource.is_some());
    let twins = tiling.twins_of(tile).filter(|&twin| twin != tile);
    twins.chain(nearest).map(|other| tiling.distance(tile, other)).fold(f64::INFINITY, f64::min)
}

fn in_random_order(board: &Board, mut tiles: Vec<usize>) -> Vec<usize> {
    sort::ascending(&mut tiles, |&tile| board.draw(Purpose::Resource, tile));
    tiles
}
