//! `balance.deal`: gives every home, and every territory, the same number of cells of each kind.
//!
//! A kind lies where its vein noise clears a threshold. The deal in effect moves that threshold in each
//! *zone*, which is a home or the rest of a territory, until the zone has its quota. So veins swell and
//! shrink, and still look like veins. The move fades out towards a zone's border, so no border shows.

use super::{census::Census, copies::Copies, top_up::CELLS_FOR_A_NEED};
use crate::{
    grid::{Cell, Grid, Neighbours},
    parallel,
    resources::{Prospect, prospects},
    seed::{hash_cell, unit},
    sort,
    travel::StepCosts,
    world::World,
};

/// Within this walk of a zone's border, its veins change less and less.
const FADE_WALK: f32 = 20.0;
/// The share of the change that is left on the border itself.
const LEAST_FADE: f32 = 0.05;
/// Where a kind is kept out of homes, its veins outside are thinned over this walk, so that they end
/// in a rounded tip and not along the home's edge.
const TAPER_WALK: f32 = 16.0;
/// How far that raises the threshold at the home's edge. Few veins clear theirs by more.
const TAPER_DEPTH: f32 = 0.35;
/// These are far more than vein noise ever varies, so such cells change only when no others are left.
const COST_OF_FILLING_A_GAP: f32 = 1e3;
const COST_OF_UNDOING_A_STROKE: f32 = 1e6;

/// The resources after the deal.
pub(super) struct Dealt {
    /// For each cell, one bit for each kind that it holds.
    pub resources: Grid<u32>,
    pub warnings: Vec<String>,
}

/// The cells of one start's two zones.
struct Territory {
    home: Vec<Cell>,
    outskirts: Vec<Cell>,
}

/// What all kinds are dealt by.
struct Dealer<'a> {
    world: &'a World,
    census: &'a Census,
    /// Repeats each change at a cell's twins, if the symmetry is exact.
    copies: Copies,
    /// Those of the starts whose resources are not copied from a twin.
    territories: Vec<Territory>,
    /// Each cell's walk to the border of its zone, up to [`FADE_WALK`].
    to_border: Grid<f32>,
}

/// One kind in one zone.
struct Ranking {
    /// How many cells held the kind before the deal.
    count: usize,
    /// The cells where it may lie. The deal gives it to the first ones.
    cells: Vec<Cell>,
}

pub(super) fn deal(world: &World, census: &Census, costs: &StepCosts) -> Dealt {
    let dealer = Dealer::new(world, census, costs);
    let kinds = parallel::map(0..world.scenario().resources.iter().len(), |kind| dealer.deal_kind(kind));
    let mut resources = (*world.layers.resources).clone();
    // Land that no start reaches, and water, keep what they have.
    for (cell, ..) in census.territories.claims() {
        resources.set(cell, 0);
    }
    let mut warnings = Vec::new();
    for (kind, (cells, more_warnings)) in kinds.into_iter().enumerate() {
        for cell in cells.into_iter().flat_map(|cell| dealer.copies.of(cell)) {
            resources.set(cell, resources[cell] | 1 << kind);
        }
        warnings.extend(more_warnings);
    }
    Dealt { resources, warnings }
}

impl<'a> Dealer<'a> {
    fn new(world: &'a World, census: &'a Census, costs: &StepCosts) -> Self {
        let zone_of = |cell: Cell| census.owner(cell).map(|owner| (owner, census.is_home(cell)));
        let mut all: Vec<_> =
            census.starts.iter().map(|_| Territory { home: Vec::new(), outskirts: Vec::new() }).collect();
        let mut border = Vec::new();
        for (cell, owner, _) in census.territories.claims() {
            let Territory { home, outskirts } = &mut all[owner];
            if census.is_home(cell) { home } else { outskirts }.push(cell);
            if Neighbours::Sides
                .of(cell, world.region())
                .filter_map(zone_of)
                .any(|zone| Some(zone) != zone_of(cell))
            {
                border.push(cell);
            }
        }
        let copies = Copies::new(world);
        let originals = copies.originals(census);
        let territories = all.into_iter().enumerate().filter(|(start, _)| originals.contains(start));
        Self {
            world,
            census,
            copies,
            territories: territories.map(|(_, territory)| territory).collect(),
            to_border: costs.walks_from(&border, FADE_WALK),
        }
    }

    /// The cells that get a kind, and a warning for each quota that had to be lowered.
    fn deal_kind(&self, kind: usize) -> (Vec<Cell>, Vec<String>) {
        let scenario = self.world.scenario();
        let (name, settings) = scenario.resources.kind(kind);
        let vegetation = self.world.climate.as_ref().map(|climate| &*climate.vegetation);
        let terrain = &self.world.layers.terrain;
        let prospects =
            prospects(&scenario.seed, name, settings, scenario.terrain.placement, terrain, vegetation);
        let starts = self.territories.len();
        let mut warnings = Vec::new();

        let homes: Vec<_> =
            self.territories.iter().map(|own| self.rank(&own.home, kind, &prospects, false)).collect();
        let in_homes: usize = homes.iter().map(|home| home.count).sum();
        let mean_at_home = (in_homes + starts / 2) / starts;
        let wanted_at_home = match scenario.balance.at_home.get(name) {
            Some(&cells) => cells as usize,
            None if scenario.needs().any(|(need, _)| need == kind) => mean_at_home.max(CELLS_FOR_A_NEED),
            None if settings.value < 0.0 => 0,
            None => mean_at_home,
        };
        let at_home = wanted_at_home.min(least_room(&homes));
        if at_home < wanted_at_home {
            warnings.push(format!(
                "every home gets {at_home} cells of {name}, not {wanted_at_home}, since one has room for no more: raise balance.home_reach, or loosen resources.{name}"
            ));
        }

        // The rest of the territories takes what the homes do not, so that the map's total stays.
        let tapers = at_home == 0 && in_homes > 0;
        let outskirts: Vec<_> =
            self.territories.iter().map(|own| self.rank(&own.outskirts, kind, &prospects, tapers)).collect();
        let total = in_homes + outskirts.iter().map(|zone| zone.count).sum::<usize>();
        let left = total.saturating_sub(at_home * starts);
        let outside = (left / starts).min(least_room(&outskirts));
        if outside < left / starts {
            warnings.push(format!(
                "every territory gets {} cells of {name}, not {}, since one has room for no more: loosen resources.{name}",
                at_home + outside,
                at_home + left / starts
            ));
        }

        let mut spare = if outside == left / starts { left % starts } else { 0 };
        let mut cells = Vec::new();
        for (home, rest) in homes.iter().zip(&outskirts) {
            let extra = usize::from(spare > 0 && rest.cells.len() > outside);
            spare -= extra;
            cells.extend(&home.cells[..at_home]);
            cells.extend(&rest.cells[..outside + extra]);
        }
        (cells, warnings)
    }

    /// Orders a zone's cells by how far its threshold would have to move to take the kind from them.
    /// That is negative for the cells that do not hold it. `tapers` thins the veins near the home.
    fn rank(&self, zone: &[Cell], kind: usize, prospects: &Grid<Prospect>, tapers: bool) -> Ranking {
        let twins = self.world.twins();
        let home_reach = self.world.scenario().balance.home_reach as f32;
        let mut count = 0;
        let mut scored = Vec::new();
        for &cell in zone {
            let is_held = self.world.layers.resources[cell] >> kind & 1 == 1;
            count += usize::from(is_held);
            if !self.world.may_hold(kind, cell) || self.copies.is_own_twin(cell) {
                continue;
            }
            // A prospect says how far the vein noise clears its threshold. Twins share that of their original.
            let prospect = prospects.get(twins.original(cell)).unwrap_or(prospects[cell]);
            let nearness_to_home =
                (1.0 - (self.census.territories.walk[cell] - home_reach) / TAPER_WALK).max(0.0);
            // Scattered kinds have no veins, and clear their threshold everywhere. Any of their cells will do.
            let margin = if prospect.margin.is_finite() {
                prospect.margin
            } else {
                unit(hash_cell(kind as u64, &cell)) as f32
            };
            let margin = margin - if tapers { TAPER_DEPTH * nearness_to_home } else { 0.0 };
            let faded = margin / (self.to_border[cell] / FADE_WALK).max(LEAST_FADE);
            // A cell that differs from its prospect was painted or erased.
            let score = match (is_held, prospect.is_placed()) {
                (true, false) => COST_OF_UNDOING_A_STROKE + faded,
                (false, true) => -COST_OF_UNDOING_A_STROKE + faded,
                _ if prospect.is_gap => -COST_OF_FILLING_A_GAP + faded,
                _ => faded,
            };
            scored.push((score, cell));
        }
        sort::descending(&mut scored, |&(score, _)| score);
        Ranking { count, cells: scored.into_iter().map(|(_, cell)| cell).collect() }
    }
}

/// The most cells that every one of these zones has room for.
fn least_room(zones: &[Ranking]) -> usize {
    zones.iter().map(|zone| zone.cells.len()).min().unwrap_or(0)
}
