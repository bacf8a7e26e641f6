//! `prizes`: rich deposits on the borders between rivals, about equally far from every start.

use super::{
    census::Census, cluster::frayed_order, copies::Copies, estimate::LogSpread, measures::ratio,
    teams::are_rivals,
};
use crate::{
    cancel::checkpoint,
    grid::{Cell, Grid, Neighbours, Twins, squared_gap},
    parallel,
    seed::{combine, hash_cell},
    sites::report::Prize,
    travel::StepCosts,
    world::World,
};

/// The longest of the starts' walks to their nearest prize should be at most this multiple of the shortest.
const FAIR_RATIO: f64 = 1.2;
/// The cells of a prize, unless that is more than a hundredth of a territory.
const PRIZE_CELLS: usize = 48;
const PRIZE_RADIUS: usize = 6;
/// At most about this many cells of the borders are tried.
const MOST_SPOTS: usize = 800;
/// What a choice of prizes costs, beside the logarithm of the ratio of the walks.
const SCATTER_WEIGHT: f32 = 1.0;
const CROWDING_WEIGHT: f32 = 0.3;
const REMOTENESS_WEIGHT: f32 = 0.05;

/// The prizes of a map, and what the user should know about them.
#[derive(Default)]
pub(super) struct Prizes {
    pub placed: Vec<Prize>,
    pub warnings: Vec<String>,
}

/// A possible place for a prize, with its twins.
struct Spot {
    middles: Vec<Cell>,
    /// Each start's walk to the nearest of them.
    walks: Vec<f32>,
}

/// Where prizes may lie.
struct PrizeLand<'a> {
    world: &'a World,
    census: &'a Census,
    copies: Copies,
    kind: usize,
}

/// Places the scenario's prizes, and adds them to `resources`.
pub(super) fn place_prizes(
    world: &World,
    census: &Census,
    costs: &StepCosts,
    resources: &mut Grid<u32>,
) -> Prizes {
    let scenario = world.scenario();
    let name = &scenario.prizes.resource;
    let wanted = scenario.prizes.count as usize;
    let Some(kind) = scenario.resources.index_of(name).filter(|_| wanted > 0) else {
        return Prizes::default();
    };
    let twins = world.twins();
    let mean_area =
        census.starts.iter().map(|start| start.measures.area).sum::<f64>() / census.starts.len() as f64;
    let size = (mean_area as usize / 100).clamp(1, PRIZE_CELLS);
    let land = PrizeLand { world, census, copies: Copies::new(world), kind };
    let spots = with_walks(&land.border_cells(resources, size), census, costs, twins);

    let key = scenario.seed.key("prizes");
    let sets = wanted.div_ceil(twins.count());
    let typical_gap = (mean_area * census.starts.len() as f64 / (sets * twins.count()) as f64).sqrt() as f32;
    let chosen = choose(&spots, sets.min(spots.len()), 0.6 * typical_gap, key);
    let mut prizes = Prizes::default();
    for spot in &chosen {
        // Exact twins are copies of the first. Others each take their own shape.
        let originals = if twins.symmetry.is_exact() { &spot.middles[..1] } else { &spot.middles[..] };
        for &middle in originals {
            let cells = land.deposit(resources, middle, size, key);
            // On a short border, the earlier prizes can have taken all the room.
            if cells.is_empty() {
                continue;
            }
            for ([x, y], cells) in land.copies.of(middle).zip(land.copies.of_all(&cells)) {
                prizes.placed.push(Prize { x, y, resource: name.clone(), cells });
            }
        }
    }

    let count = prizes.placed.len();
    if count < wanted {
        prizes.warnings.push(format!(
            "the borders between rivals have room for only {count} of {wanted} prizes of {name}: lower prizes.count or balance.home_reach, or choose another prizes.resource"
        ));
    } else if count > wanted {
        prizes.warnings.push(format!(
            "there are {count} prizes, not {wanted}, since each has its twins under map.symmetry = \"{}\"",
            twins.symmetry
        ));
    }
    let walk_ratio = ratio(nearest_walks(&chosen, census.starts.len()).into_iter().map(f64::from));
    if walk_ratio > FAIR_RATIO {
        prizes.warnings.push(format!(
            "one start's walk to its nearest prize is {walk_ratio:.2} times another's: raise prizes.count"
        ));
    }
    prizes
}

impl PrizeLand<'_> {
    /// Whether a prize may take this cell. No prize lies in a home.
    fn is_free(&self, resources: &Grid<u32>, cell: Cell) -> bool {
        self.census.owner(cell).is_some()
            && !self.census.is_home(cell)
            && resources[cell] >> self.kind & 1 == 0
            && !self.copies.is_own_twin(cell)
            && self.world.may_hold(self.kind, cell)
    }

    /// An even sample of the cells that touch a rival's territory, keep the sites' edge margin, and have
    /// room round them for a prize.
    fn border_cells(&self, resources: &Grid<u32>, size: usize) -> Vec<Cell> {
        let map = self.world.region();
        let teams = self.census.teams();
        let touches_rival = |cell: Cell, owner: usize| {
            let others = Neighbours::Sides.of(cell, map).filter_map(|next| self.census.owner(next));
            others.filter(|&other| other != owner).any(|other| are_rivals(&teams, [owner, other]))
        };
        let on_border =
            self.census.territories.claims().filter(|&(cell, owner, _)| touches_rival(cell, owner));
        let mut cells: Vec<Cell> = on_border.map(|(cell, ..)| cell).collect();
        let twins = self.world.twins();
        let inside = self.world.scenario().sites.inside(map);
        let has_room = |middle: Cell| {
            // Beside a mirror, a prize shares its room with its twin.
            inside.contains(middle)
                && self.is_free(resources, middle)
                && map.ball(middle, PRIZE_RADIUS).filter(|&cell| self.is_free(resources, cell)).count()
                    >= 2 * size
        };
        let is_first_of_its_copies = |cell: Cell| self.copies.of(cell).all(|twin| cell <= twin);
        cells.retain(|&cell| is_first_of_its_copies(cell) && twins.of(cell).all(has_room));
        cells.iter().copied().step_by(cells.len().div_ceil(MOST_SPOTS).max(1)).collect()
    }

    /// Adds a prize and its copies to `resources`, and gives the prize's own cells.
    fn deposit(&self, resources: &mut Grid<u32>, middle: Cell, size: usize, key: u64) -> Vec<Cell> {
        let mut cells = Vec::new();
        for cell in frayed_order(self.world.region().ball(middle, PRIZE_RADIUS), middle, key) {
            if cells.len() < size && self.is_free(resources, cell) {
                cells.push(cell);
                self.copies.of(cell).for_each(|twin| resources.set(twin, resources[twin] | 1 << self.kind));
            }
        }
        cells
    }
}

/// Walks from every start to each of these cells and its twins.
fn with_walks(cells: &[Cell], census: &Census, costs: &StepCosts, twins: &Twins) -> Vec<Spot> {
    let walks_by_start = parallel::map(&census.starts, |start| {
        let walks = costs.walks_from(&[start.cell], f32::INFINITY);
        let to_nearest_twin =
            |&cell: &Cell| twins.of(cell).map(|twin| walks[twin]).fold(f32::INFINITY, f32::min);
        cells.iter().map(to_nearest_twin).collect::<Vec<f32>>()
    });
    let spot = |(index, &cell): (usize, &Cell)| Spot {
        middles: twins.of(cell).collect(),
        walks: walks_by_start.iter().map(|walks| walks[index]).collect(),
    };
    cells.iter().enumerate().map(spot).collect()
}

/// Each start's walk to the nearest of these spots.
fn nearest_walks(spots: &[&Spot], starts: usize) -> Vec<f32> {
    (0..starts)
        .map(|start| spots.iter().map(|spot| spot.walks[start]).fold(f32::INFINITY, f32::min))
        .collect()
}

/// The `count` spots that level the starts' walks best, of those that are about `gap` cells apart or more.
/// From each of many random choices it moves one prize at a time to its best spot, until none can gain.
fn choose(spots: &[Spot], count: usize, gap: f32, key: u64) -> Vec<&Spot> {
    let Some(starts) = spots.first().map(|spot| spot.walks.len()) else { return Vec::new() };
    let descend = |attempt: usize| {
        let random_spot = |prize: usize| {
            let hash = combine(hash_cell(key, &[attempt as i64]), prize as u64);
            &spots[(hash % spots.len() as u64) as usize]
        };
        let mut chosen: Vec<&Spot> = (0..count).map(random_spot).collect();
        let mut lowest = f32::INFINITY;
        let mut moves_without_gain = 0;
        while moves_without_gain < count {
            checkpoint();
            chosen.remove(0);
            let (spot, cost) = best_addition(spots, &chosen, starts, gap);
            chosen.push(spot);
            moves_without_gain = if cost < lowest - 1e-4 { 0 } else { moves_without_gain + 1 };
            lowest = lowest.min(cost);
        }
        (chosen, lowest)
    };
    let attempts = (1500 / (count * starts)).clamp(2, 48);
    let best = parallel::map(0..attempts, descend).into_iter().min_by(|a, b| a.1.total_cmp(&b.1));
    best.map_or(Vec::new(), |(chosen, _)| chosen)
}

/// The spot that makes the cheapest choice together with `others`, and the cost of that choice.
fn best_addition<'a>(spots: &'a [Spot], others: &[&Spot], starts: usize, gap: f32) -> (&'a Spot, f32) {
    let crowding = |spot: &Spot, others: &[&Spot]| -> f32 {
        let gaps =
            others.iter().flat_map(|other| &other.middles).map(|&other| squared_gap(other, spot.middles[0]));
        gaps.map(|squared| (1.0 - (squared as f32).sqrt() / gap).max(0.0)).sum()
    };
    let crowding_of_others: f32 =
        (0..others.len()).map(|index| crowding(others[index], &others[..index])).sum();
    let known = nearest_walks(others, starts);
    let cost = |spot: &Spot| {
        let walks = LogSpread::of(spot.walks.iter().zip(&known).map(|(walk, known)| walk.min(*known)));
        walks.range()
            + SCATTER_WEIGHT * walks.standard_deviation
            + REMOTENESS_WEIGHT * walks.mean
            + CROWDING_WEIGHT * (crowding_of_others + crowding(spot, others))
    };
    let is_new = |spot: &&Spot| others.iter().all(|other| !other.middles.contains(&spot.middles[0]));
    let best = spots.iter().filter(is_new).map(|spot| (spot, cost(spot))).min_by(|a, b| a.1.total_cmp(&b.1));
    best.unwrap_or((&spots[0], f32::INFINITY))
}
