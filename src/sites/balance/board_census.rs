//! Measures a layout of starts on a board exactly, with their homes built.

use super::{
    census::Start,
    measures::Measures,
    result::add_figures,
    shortfall::Findings,
    teams::{are_rivals, split_teams},
};
use crate::{
    board::{Board, BoardTerritories, Fairness},
    grid::Cell,
    sites::report::{KindCount, Report},
    sort,
    world::World,
};

/// A board as it is played from some starts, and what each of them has.
pub(super) struct BoardCensus {
    board: Board,
    starts: Vec<Start>,
    split_teams: Vec<usize>,
    /// The moves from each start to each other.
    walks: Vec<Vec<f32>>,
}

impl BoardCensus {
    /// `cells` are the middles of the starts' tiles, set by set of twins. `teams` has each one's team, or is empty.
    pub fn take(world: &World, natural: &Board, cells: &[Cell], teams: &[usize]) -> Self {
        let tiles: Vec<usize> = cells.iter().filter_map(|&cell| natural.tiling.tile_of(cell)).collect();
        let balance = &world.scenario().balance;
        let board = natural.with_starts(&tiles, Fairness { deals: balance.deal, connects: balance.connect });
        let territories = board.territories(&tiles);
        let walks: Vec<Vec<f32>> =
            territories.walks.iter().map(|walks| tiles.iter().map(|&tile| walks[tile]).collect()).collect();

        let start = |(index, &cell): (usize, &Cell)| {
            let nearest = |are_wanted_rivals: bool| {
                let others = (0..tiles.len()).filter(|&other| other != index);
                let wanted = others.filter(|&other| are_rivals(teams, [index, other]) == are_wanted_rivals);
                f64::from(wanted.map(|other| walks[index][other]).fold(f32::INFINITY, f32::min))
            };
            Start {
                cell,
                team: teams.get(index).copied(),
                measures: Measures { rival_walk: nearest(true), ..Measures::from_fn(|_| 0.0) },
                kinds: vec![KindCount::default(); board.rules.resources.len()],
                ally_walk: nearest(false),
            }
        };
        let mut starts: Vec<Start> = cells.iter().enumerate().map(start).collect();
        count_tiles(&board, &territories, &mut starts);
        let touching = count_fronts(&board, &territories, teams, &mut starts);
        for start in &mut starts {
            // Twins add up the same fractions in other orders, which must not make them differ.
            start.measures = Measures::from_fn(|measure| (start.measures[measure] * 1e6).round() / 1e6);
        }
        Self { split_teams: split_teams(teams, touching), board, starts, walks }
    }

    pub fn measures(&self) -> Vec<Measures> {
        self.starts.iter().map(|start| start.measures).collect()
    }
}

/// A tile that several starts reach equally soon is shared among them. Its resource is listed for none.
fn count_tiles(board: &Board, territories: &BoardTerritories, starts: &mut [Start]) {
    for tile in board.tiling.tiles() {
        let owners = territories.owners(tile).count();
        let share = 1.0 / owners as f64;
        let is_home = territories.shortest[tile] <= board.rules.home.reach;
        for owner in territories.owners(tile) {
            let Start { measures, kinds, .. } = &mut starts[owner];
            let worth = share * board.worth(tile);
            measures.area += share;
            measures.worth += worth;
            if is_home {
                measures.home_worth += worth;
                measures.home_room += share * f64::from(board.terrain(tile).can_settle);
            }
            if let Some(kind) = board[tile].resource.filter(|_| owners == 1) {
                kinds[usize::from(kind)].territory += 1;
                kinds[usize::from(kind)].home += u32::from(is_home);
            }
        }
    }
}

/// Adds up the sides at which rivals meet, and returns the pairs of starts whose territories touch.
fn count_fronts(
    board: &Board,
    territories: &BoardTerritories,
    teams: &[usize],
    starts: &mut [Start],
) -> Vec<[usize; 2]> {
    let owners: Vec<Vec<usize>> =
        board.tiling.tiles().map(|tile| territories.owners(tile).collect()).collect();
    let mut touching = Vec::new();
    for tile in board.tiling.tiles() {
        for next in board.tiling.beside(tile).filter(|&next| owners[next] != owners[tile]) {
            let share = 1.0 / (owners[tile].len() * owners[next].len()) as f64;
            let pairs =
                owners[tile].iter().flat_map(|&ours| owners[next].iter().map(move |&theirs| [ours, theirs]));
            for pair @ [ours, _] in pairs.filter(|[ours, theirs]| ours != theirs) {
                touching.push(pair);
                if are_rivals(teams, pair) {
                    starts[ours].measures.front += share;
                }
            }
        }
    }
    touching
}

/// Adds the board as it is played, its starts' figures, and what falls short.
pub(in crate::sites) fn with_board(world: &World, natural: &Board, mut report: Report) -> Report {
    // The report has the best site first, and the census needs them in sets of twins, which is the order of their flocks.
    let mut by_flock: Vec<_> = report.sites.iter().collect();
    sort::by_key(&mut by_flock, |site| site.flock);
    let cells: Vec<Cell> = by_flock.iter().map(|site| site.cell()).collect();
    let teams: Vec<usize> = by_flock.iter().filter_map(|site| site.team).collect();
    let census = BoardCensus::take(world, natural, &cells, &teams);

    let flocks: Vec<usize> = report.sites.iter().filter_map(|site| site.flock).collect();
    for (site, &flock) in report.sites.iter_mut().zip(&flocks) {
        site.reachable = Some(census.walks[flocks[0]][flock].is_finite());
        site.water_distance =
            Some(world.water_distance()[site.cell()]).filter(|distance| distance.is_finite());
    }
    let starts: Vec<Start> = flocks.iter().map(|&flock| census.starts[flock].clone()).collect();
    let are_joined = report.sites.iter().all(|site| site.reachable == Some(true));
    add_figures(
        world.scenario(),
        &mut report,
        &Findings { starts: &starts, split_teams: &census.split_teams, are_joined },
    );
    report.top_ups = Some(Vec::new());
    report.board = Some(census.board.into());
    report
}
