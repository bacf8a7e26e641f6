//! Sets up the search on a board: a node for each tile of land, and the tiles where a start may stand.

use super::{
    candidate::{Candidate, HomeFigure},
    graph::{Graph, Link, Node, UNITS_IN_LONGEST_WALK},
    measures::{Measure, PerMeasure, soft_log},
    method::Method,
    setup::{Ground, Setup},
    shortlist::FirstLayouts,
    teams::bearing,
    weighted::WeightedCost,
};
use crate::{
    board::Board,
    error::{Result, bad_input},
    grid::{Cell, Step},
    parallel,
    seed::mix,
    shared::Shared,
    sort,
    swarm::SiteSettings,
    world::World,
};

/// More candidates than this are thinned out, since each keeps its walk to every node.
const MAX_CANDIDATES: usize = 2400;
/// Where there is room, starts keep apart by this times the square root of the tiles of land that each has.
const ROOMY_SPACING: f64 = 0.8;
/// If the starts do not fit, their spacing shrinks by this factor, again and again.
const SHRINKING: f64 = 0.9;
/// Less than this much of a move is added to a walk, so that the nearer start in a straight line wins a tie.
const TIE_BREAK: f32 = 0.2;
/// What a layout's cost gains for each tile of water that a home would fill in,
/// and for each tile of a home that would be off the board.
const FILLED_WATER: f32 = 0.02;
const OFF_THE_BOARD: f32 = 0.2;

/// It is `None` if no tile can be a start.
pub(super) fn setup(world: &World, board: &Shared<Board>) -> Option<Setup> {
    let scenario = world.scenario();
    let tiling = &board.tiling;
    let pins = pinned_tiles(world, board, &scenario.sites).ok()?;
    let tiles = shared_land(board, &pins);
    let is_listed =
        |&tile: &usize| leader_of(board, tile) == tile && why_no_start(world, board, tile).is_none();
    let inside = scenario.sites.inside(world.region());
    let mut leaders: Vec<usize> = tiles.iter().copied().filter(is_listed).collect();
    leaders.retain(|&tile| tiling.twins_of(tile).all(|twin| inside.contains(tiling.cell(twin))));

    // A deal copies a whole disc of land, but only if there is another start to copy it to.
    let copies_land = scenario.balance.deal && scenario.sites.count as usize > tiling.twins.count();
    let home = &board.rules.home;
    let built_radius =
        if copies_land { home.same_within.max(home.built_radius()) } else { home.built_radius() };
    let roomy = ROOMY_SPACING * (tiles.len() as f64 / f64::from(scenario.sites.count)).sqrt();
    let (spacing, first_layout) = first_layout(world, board, &pins, &leaders, roomy.max(2.0 * built_radius));
    if first_layout.is_empty() {
        return None;
    }
    leaders.retain(|&tile| keeps_from_twins(board, tile, spacing) && !first_layout.contains(&tile));
    sort::by_key(&mut leaders, |&tile| mix(tile as u64));
    leaders.truncate(MAX_CANDIDATES / tiling.twins.count());

    let graph = graph(board, &tiles);
    let built = tiling.steps_within(built_radius);
    let sets = parallel::map(first_layout.iter().chain(&leaders), |&leader| {
        let with_moves = tiling.twins_of(leader).zip(moves_from_twins(board, leader));
        let set =
            with_moves.map(|(tile, moves)| candidate(world, board, &graph, &tiles, &built, tile, &moves));
        set.collect::<Vec<_>>()
    });
    let candidates = sets.into_iter().flatten().collect();
    // If resources are made equal after the search, it can ignore worth, unless the terrain has some too.
    let terrain_has_worth = board.rules.terrains.iter().any(|terrain| !terrain.yields.is_empty());
    let is_shared_out =
        scenario.balance.deal || board.rules.resources.iter().all(|resource| resource.is_equal);
    let weight = |measure: Measure| {
        if measure.is_worth() && is_shared_out && !terrain_has_worth {
            0.0
        } else {
            scenario.weight(measure) as f32
        }
    };
    Some(Setup {
        ground: Ground::Tiles { board: board.clone(), tiles },
        graph,
        candidates,
        count: first_layout.len() * tiling.twins.count(),
        pinned: pins.len() * tiling.twins.count(),
        spacing,
        home_reach: home.reach + TIE_BREAK,
        method: Method::Weighted(WeightedCost::for_board(PerMeasure::from_fn(weight))),
    })
}

/// The leader of each pinned set of twins. It refuses a pin where no start can stand.
pub(in crate::sites) fn pinned_tiles(
    world: &World,
    board: &Board,
    wanted: &SiteSettings,
) -> Result<Vec<usize>> {
    let tiling = &board.tiling;
    let mut leaders: Vec<usize> = Vec::new();
    for &pin in &wanted.pinned {
        let refusal = |reason: &str| bad_input!("sites.pinned: {pin:?} {reason}");
        let tile = tiling.tile_of(pin).ok_or_else(|| refusal("is off the board"))?;
        if let Some(reason) = why_no_start(world, board, tile) {
            return Err(refusal(&reason));
        }
        let leader = leader_of(board, tile);
        if leaders.contains(&leader) {
            continue;
        }
        let mut others = leaders.iter().flat_map(|&other| tiling.twins_of(other));
        if others.any(|other| tiling.distance(leader, other) < least_spacing(board)) {
            return Err(refusal("is so near another pin that their homes would overlap"));
        }
        leaders.push(leader);
    }
    Ok(leaders)
}

/// Why no start can stand on a tile, in words that follow its position.
fn why_no_start(world: &World, board: &Board, tile: usize) -> Option<String> {
    let tiling = &board.tiling;
    let terrain = board.terrain(tile);
    let is_on_board = |&step: &Step| tiling.follow(tile, step).is_some_and(|tile| tiling.has_all_twins(tile));
    if !terrain.can_settle || terrain.move_cost.is_none() || board.is_water(tile) {
        Some(format!("is on {}, where no start can stand", terrain.name))
    } else if !tiling.steps_within(board.rules.home.built_radius()).iter().all(is_on_board) {
        Some("is so near the board's edge that its home would not fit".to_owned())
    } else if tiling.gap_to_twins(tile) < least_spacing(board) {
        Some("is so near its own twin that their homes would overlap".to_owned())
    } else if tiling.twins_of(tile).any(|twin| !world.fitness()[tiling.cell(twin)].is_finite()) {
        Some(
            "is on a tile whose middle is ruled out: by water, a keep_out stroke or a fitness term"
                .to_owned(),
        )
    } else {
        None
    }
}

/// Starts that are this many tiles apart have homes that do not overlap.
fn least_spacing(board: &Board) -> f64 {
    2.0 * board.rules.home.built_radius() + 0.4
}

/// The twin that lies in the first sector.
fn leader_of(board: &Board, tile: usize) -> usize {
    let tiling = &board.tiling;
    let angle = |tile: usize| bearing(tiling.cell(tile), tiling.twins.map.centre());
    tiling.twins_of(tile).min_by(|&one, &other| angle(one).total_cmp(&angle(other))).unwrap_or(tile)
}

/// `spacing` is in cells.
fn keeps_from_twins(board: &Board, tile: usize, spacing: f64) -> bool {
    board.tiling.gap_to_twins(tile) * board.tiling.tile_size >= spacing
}

/// The tiles that the starts share, in order: the landmasses of the pins, or else the largest, and their twins.
fn shared_land(board: &Board, pins: &[usize]) -> Vec<usize> {
    let with_twins = |patch: &Vec<usize>| {
        let mut tiles: Vec<usize> = patch.iter().flat_map(|&tile| board.tiling.twins_of(tile)).collect();
        tiles.sort_unstable();
        tiles.dedup();
        tiles
    };
    let patches = board.patches(&|tile| board.is_walkable(tile));
    if pins.is_empty() {
        return patches.iter().map(with_twins).max_by_key(Vec::len).unwrap_or_default();
    }
    with_twins(
        &patches.into_iter().filter(|patch| pins.iter().any(|pin| patch.contains(pin))).flatten().collect(),
    )
}

/// The spacing for the search, in cells, and the leaders of a layout that keeps it.
/// It is the `preferred` number of tiles if the starts fit with room to move, and else as much as they allow.
fn first_layout(
    world: &World,
    board: &Board,
    pins: &[usize],
    leaders: &[usize],
    preferred: f64,
) -> (f64, Vec<usize>) {
    let tiling = &board.tiling;
    let wanted = &world.scenario().sites;
    let layout_for = |spacing: f64| -> Vec<usize> {
        let open = leaders.iter().filter(|&&tile| keeps_from_twins(board, tile, spacing));
        let cells: Vec<Cell> = open.map(|&tile| tiling.cell(tile)).collect();
        let pins = pins.iter().flat_map(|&pin| tiling.twins_of(pin)).map(|tile| tiling.cell(tile)).collect();
        let wanted = SiteSettings { spacing, ..wanted.clone() };
        let layout = FirstLayouts::new(&wanted, &tiling.twins, pins).fullest(&cells, &[], &cells);
        layout.into_iter().step_by(tiling.twins.count()).filter_map(|cell| tiling.tile_of(cell)).collect()
    };
    // The search measures between whole cells, which can be this much further apart than their tiles' centres.
    const ROUNDING: f64 = 1.5;
    let least = wanted.spacing.max(least_spacing(board) * tiling.tile_size + ROUNDING);
    let mut spacing = preferred * tiling.tile_size;
    while spacing > least {
        let layout = layout_for(spacing / SHRINKING);
        if layout.len() * tiling.twins.count() >= wanted.count as usize {
            return (spacing, layout);
        }
        spacing *= SHRINKING;
    }
    (least, layout_for(least))
}

fn graph(board: &Board, tiles: &[usize]) -> Graph {
    let node = |&tile: &usize| Node {
        cell: board.tiling.cell(tile),
        area: 1.0,
        worth: board.worth(tile) as f32,
        room: f32::from(board.terrain(tile).can_settle),
    };
    let mut shared_sides = Vec::new();
    for (node, &tile) in tiles.iter().enumerate() {
        let later = board.tiling.beside(tile).filter(|&next| next > tile);
        let neighbours = later.filter_map(|next| tiles.binary_search(&next).ok());
        shared_sides.extend(neighbours.map(|other| ([node as u16, other as u16], 1)));
    }
    // No walk on a landmass is much longer than two that meet at its first tile.
    let longest =
        board.walks_from(tiles[0]).into_iter().filter(|walk| walk.is_finite()).fold(100.0, f32::max);
    Graph { nodes: tiles.iter().map(node).collect(), shared_sides, unit: longest / UNITS_IN_LONGEST_WALK }
}

/// For each twin of a tile, the moves from it to every tile. The board is symmetric, so one search serves all.
fn moves_from_twins(board: &Board, start: usize) -> Vec<Vec<f32>> {
    let moves = board.walks_from(start);
    let mut from_twins = vec![vec![f32::INFINITY; moves.len()]; board.tiling.twins.count()];
    for (tile, &walk) in moves.iter().enumerate().filter(|(_, walk)| walk.is_finite()) {
        for (from_twin, twin) in from_twins.iter_mut().zip(board.tiling.twins_of(tile)) {
            from_twin[twin] = walk;
        }
    }
    from_twins
}

/// `tiles` are those of the graph's nodes, and `built` the steps to the tiles that a home replaces.
/// `moves` has the moves from `start` to every tile.
fn candidate(
    world: &World,
    board: &Board,
    graph: &Graph,
    tiles: &[usize],
    built: &[Step],
    start: usize,
    moves: &[f32],
) -> Candidate {
    let tiling = &board.tiling;
    let walk_to = |&tile: &usize| {
        let distance = tiling.distance(start, tile) as f32;
        ((moves[tile] + TIE_BREAK * distance / (distance + 16.0)) / graph.unit) as u16
    };
    let walks: Vec<u16> = tiles.iter().map(walk_to).collect();

    let replaced: Vec<Option<usize>> = built.iter().map(|&step| tiling.follow(start, step)).collect();
    // Whatever a home replaces, every start ends with the same there. So each such tile counts as an average one.
    let mean_worth = graph.nodes.iter().map(|node| node.worth).sum::<f32>() / tiles.len() as f32;
    let home_figure = |of_node: fn(&Node) -> f32, of_built_tile: f32| {
        let nodes = replaced.iter().flatten().filter_map(|tile| tiles.binary_search(tile).ok());
        let graph_error =
            of_built_tile * built.len() as f32 - nodes.map(|node| of_node(&graph.nodes[node])).sum::<f32>();
        let sum = graph.sum_within(&walks, board.rules.home.reach + TIE_BREAK, of_node) + graph_error;
        HomeFigure { log: soft_log(sum), graph_error }
    };
    let penalty_for = |tile: &Option<usize>| match *tile {
        Some(tile) if tiling.has_all_twins(tile) => FILLED_WATER * f32::from(board.is_water(tile)),
        _ => OFF_THE_BOARD,
    };
    let cell = tiling.cell(start);
    Candidate {
        cell,
        fitness: world.fitness()[cell],
        links: Vec::from_iter(tiles.binary_search(&start).map(|node| Link { node: node as u16, walk: 0.0 })),
        home_worth: home_figure(|node| node.worth, mean_worth),
        home_room: home_figure(|node| node.room, 1.0),
        penalty: replaced.iter().map(penalty_for).sum(),
        walks,
    }
}
