//! `balance.top_up`: adds deposits until every home has its needs and the starts' worth is level.

use super::{
    census::{Census, Wealth},
    cluster::frayed_order,
    copies::Copies,
};
use crate::{
    grid::{Cell, Region, squared_gap},
    seed::{combine, hash_cell, unit},
    sites::report::TopUp,
    sort,
    world::World,
};
use std::collections::BTreeSet;

/// The poorest start is raised until the richest has this multiple of its worth.
pub(super) const LEVEL_RATIO: f64 = 1.048;
/// The cells of a cluster that meets a need.
pub(super) const CELLS_FOR_A_NEED: usize = 5;
/// The most cells in any cluster.
const LARGEST_CLUSTER: usize = 30;
const CLUSTER_RADIUS: usize = 4;
/// About this many cells of each territory are considered for the middle of a cluster.
const SAMPLES: f64 = 6000.0;

/// A start's home, or the rest of its territory.
struct Zone {
    start: usize,
    is_home: bool,
    /// The cells that are considered for the middle of a cluster.
    samples: Vec<Cell>,
}

/// A possible middle for a cluster.
struct Spot {
    cell: Cell,
    /// A random rank. It is negative where the kind is out of place, or would crowd the start itself.
    appeal: f64,
}

/// The top-ups so far, and the census that counts them.
struct TopUps<'a> {
    world: &'a World,
    census: &'a mut Census,
    wealth: Wealth<'a>,
    copies: Copies,
    key: u64,
    /// The cells that have been added to.
    taken: BTreeSet<Cell>,
    added: Vec<TopUp>,
}

/// The clusters to add. The census is brought up to date with them.
pub(super) fn top_up(world: &World, census: &mut Census) -> Vec<TopUp> {
    let key = world.scenario().seed.key("top-ups");
    let copies = Copies::new(world);
    let originals = copies.originals(census);
    let [homes, outskirts] = zones(census, key).map(|mut zones| {
        zones.retain(|zone| originals.contains(&zone.start));
        zones
    });
    let wealth = Wealth::of(world);
    let mut top_ups =
        TopUps { world, census, wealth, copies, key, taken: BTreeSet::new(), added: Vec::new() };
    for home in &homes {
        for (kind, _) in world.scenario().needs() {
            top_ups.meet_need(home, kind);
        }
    }
    // What a home gains, its territory gains too, so homes come first.
    for zones in [&homes, &outskirts] {
        let richest = zones.iter().map(|zone| top_ups.worth(zone)).fold(0.0, f64::max);
        zones.iter().for_each(|zone| top_ups.raise(zone, richest));
    }
    sort::by_key(&mut top_ups.added, |top_up| top_up.site);
    top_ups.added
}

/// Every start's home, and then the rest of every start's territory.
fn zones(census: &Census, key: u64) -> [Vec<Zone>; 2] {
    let mut zones = [true, false].map(|is_home| {
        (0..census.starts.len()).map(|start| Zone { start, is_home, samples: Vec::new() }).collect::<Vec<_>>()
    });
    for (cell, start, walk) in census.territories.claims() {
        let is_home = census.is_home(cell);
        let is_near = is_home && walk <= 64.0;
        if is_near || unit(hash_cell(key, &cell)) * census.starts[start].measures.area < SAMPLES {
            zones[usize::from(!is_home)][start].samples.push(cell);
        }
    }
    zones
}

impl TopUps<'_> {
    /// The worth that adding to a zone levels: the home's, or the whole territory's.
    fn worth(&self, zone: &Zone) -> f64 {
        let measures = &self.census.starts[zone.start].measures;
        if zone.is_home { measures.home_worth } else { measures.worth }
    }

    fn meet_need(&mut self, home: &Zone, kind: usize) {
        if self.census.starts[home.start].kinds[kind].home == 0
            && let Some(spot) = self.spots(home, kind).first()
        {
            self.deposit(home, kind, spot.cell, CELLS_FOR_A_NEED);
        }
    }

    /// Adds to a zone until its worth is near `richest`. The most valuable kinds come first, since they
    /// make do with the fewest cells. Spots of negative appeal are used only when all others are full.
    fn raise(&mut self, zone: &Zone, richest: f64) {
        let catalogue = self.world.scenario().resources.iter().enumerate();
        let useful = catalogue.filter(|(_, (_, kind))| kind.value > 0.0 && kind.abundance > 0.0);
        let mut kinds: Vec<usize> = useful.map(|(index, _)| index).collect();
        sort::descending(&mut kinds, |&kind| self.wealth.values[kind]);
        for least_appeal in [0.0, f64::MIN] {
            for &kind in &kinds {
                self.raise_with(zone, richest, kind, least_appeal);
            }
        }
    }

    fn raise_with(&mut self, zone: &Zone, richest: f64, kind: usize, least_appeal: f64) {
        if self.cells_lacking(zone, richest, kind) == 0 {
            return;
        }
        for spot in self.spots(zone, kind).into_iter().take_while(|spot| spot.appeal >= least_appeal) {
            let lacking = self.cells_lacking(zone, richest, kind);
            if lacking == 0 {
                break;
            }
            if Region::around(spot.cell, 2).cells().all(|cell| !self.taken.contains(&cell)) {
                let clusters = lacking.div_ceil(LARGEST_CLUSTER);
                self.deposit(zone, kind, spot.cell, lacking.div_ceil(clusters));
            }
        }
    }

    /// The cells of a kind that would bring a zone near `richest`, but not past it, or all would have to follow.
    fn cells_lacking(&self, zone: &Zone, richest: f64, kind: usize) -> usize {
        let worth = self.worth(zone);
        let value = self.wealth.values[kind];
        ((richest / LEVEL_RATIO - worth) / value).ceil().min((richest - worth) / value) as usize
    }

    fn is_free(&self, zone: &Zone, kind: usize, cell: Cell) -> bool {
        self.census.owner(cell) == Some(zone.start)
            && self.census.is_home(cell) == zone.is_home
            && self.wealth.kinds[cell] >> kind & 1 == 0
            && !self.taken.contains(&cell)
            && !self.copies.is_own_twin(cell)
            && self.world.may_hold(kind, cell)
    }

    /// The free samples of a zone, the most appealing first.
    fn spots(&self, zone: &Zone, kind: usize) -> Vec<Spot> {
        let scenario = self.world.scenario();
        let (_, settings) = scenario.resources.kind(kind);
        let clearance = (scenario.fitness.radius as usize + CLUSTER_RADIUS) as i64;
        let spot = |cell: Cell| {
            let biome = self.world.layers.terrain.biome[cell];
            let crowds_start =
                squared_gap(cell, self.census.starts[zone.start].cell) <= clearance * clearance;
            let is_amiss = settings.avoids.contains(biome) || crowds_start;
            let draw = unit(hash_cell(combine(self.key, kind as u64), &cell));
            let appeal = draw + 0.3 * f64::from(settings.favours.contains(biome)) - 2.0 * f64::from(is_amiss);
            Spot { cell, appeal }
        };
        let free = zone.samples.iter().copied().filter(|&cell| self.is_free(zone, kind, cell));
        let mut spots: Vec<Spot> = free.map(spot).collect();
        sort::descending(&mut spots, |spot| spot.appeal);
        spots
    }

    /// Adds a cluster of at most `size` cells to a zone, and its copies to the zone's twins.
    fn deposit(&mut self, zone: &Zone, kind: usize, middle: Cell, size: usize) {
        let ball = self.world.region().ball(middle, CLUSTER_RADIUS);
        let mut cells = frayed_order(ball.filter(|&cell| self.is_free(zone, kind, cell)), middle, self.key);
        cells.truncate(size);
        self.taken.extend(&cells);
        let worth = self.wealth.values[kind] * cells.len() as f64;
        for (middle, cells) in self.copies.of(middle).zip(self.copies.of_all(&cells)) {
            let Some(site) = self.census.owner(middle) else { continue };
            let start = &mut self.census.starts[site];
            start.measures.worth += worth;
            start.kinds[kind].territory += cells.len() as u32;
            if zone.is_home {
                start.measures.home_worth += worth;
                start.kinds[kind].home += cells.len() as u32;
            }
            let resource = self.world.scenario().resources.kind(kind).0.to_owned();
            self.added.push(TopUp { site, resource, x: middle[0], y: middle[1], cells });
        }
    }
}
