//! Measures a layout of starts exactly, cell by cell.

use super::{
    measures::{LEVEL_FLATNESS, Measures},
    teams::{are_rivals, split_teams},
};
use crate::{
    grid::{Cell, Grid, Twins, twin_indices},
    parallel,
    sites::report::KindCount,
    sort,
    travel::{StepCosts, Territories, UNCLAIMED},
    world::World,
};

/// A map's resources, with what each kind is worth.
pub(super) struct Wealth<'a> {
    /// For each cell, one bit for each kind that it holds.
    pub kinds: &'a Grid<u32>,
    pub values: Vec<f64>,
}

impl<'a> Wealth<'a> {
    pub fn of(world: &'a World) -> Self {
        let values = world.scenario().resources.iter().map(|(_, kind)| kind.value).collect();
        Self { kinds: &world.layers.resources, values }
    }

    /// The summed value of what a cell holds.
    #[inline]
    pub fn at(&self, cell: Cell) -> f64 {
        self.kinds_at(cell).fold(0.0, |worth, kind| worth + self.values[kind])
    }

    /// The indices of the kinds that a cell holds.
    #[inline]
    fn kinds_at(&self, cell: Cell) -> impl Iterator<Item = usize> + use<> {
        let mut bits = self.kinds[cell];
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(lowest)
        })
    }
}

/// What one start has.
#[derive(Clone)]
pub(super) struct Start {
    pub cell: Cell,
    pub team: Option<usize>,
    pub measures: Measures,
    /// Its cells of each kind, in catalogue order.
    pub kinds: Vec<KindCount>,
    /// The walk to the nearest ally whose territory touches its own. It is infinite without one.
    pub ally_walk: f64,
}

/// The territories of a layout, and what each start has.
pub(super) struct Census {
    pub territories: Territories,
    pub starts: Vec<Start>,
    /// The teams whose land is in more than one piece.
    pub split_teams: Vec<usize>,
    home_reach: f32,
}

impl Census {
    /// `teams` has each start's team, or is empty. `territories` are those of these starts.
    pub fn take(
        world: &World,
        costs: &StepCosts,
        territories: Territories,
        cells: &[Cell],
        teams: &[usize],
    ) -> Self {
        let start = |(index, &cell): (usize, &Cell)| Start {
            cell,
            team: teams.get(index).copied(),
            measures: Measures { rival_walk: f64::INFINITY, ..Measures::from_fn(|_| 0.0) },
            kinds: Vec::new(),
            ally_walk: f64::INFINITY,
        };
        let mut starts: Vec<Start> = cells.iter().enumerate().map(start).collect();
        let mut touching = Vec::new();
        for (pair, border) in costs.borders(&territories) {
            let pair = pair.map(usize::from);
            touching.extend((border.sides > 0).then_some(pair));
            for index in pair {
                let start = &mut starts[index];
                if are_rivals(teams, pair) {
                    start.measures.rival_walk = start.measures.rival_walk.min(border.walk.into());
                    start.measures.front += f64::from(border.sides);
                } else {
                    start.ally_walk = start.ally_walk.min(border.walk.into());
                }
            }
        }
        walk_to_other_teams(costs, &mut starts);
        let home_reach = world.scenario().balance.home_reach as f32;
        let mut census = Self { territories, starts, split_teams: split_teams(teams, touching), home_reach };
        census.count(world);
        census
    }

    /// Counts each start's cells and resources, in place of any earlier count.
    pub fn count(&mut self, world: &World) {
        let wealth = Wealth::of(world);
        for start in &mut self.starts {
            let Measures { rival_walk, front, .. } = start.measures;
            start.measures = Measures { rival_walk, front, ..Measures::from_fn(|_| 0.0) };
            start.kinds = vec![KindCount::default(); wealth.values.len()];
        }
        for (cell, owner, walk) in self.territories.claims() {
            let Start { measures, kinds, .. } = &mut self.starts[owner];
            let worth = wealth.at(cell);
            let is_home = walk <= self.home_reach;
            measures.area += 1.0;
            measures.worth += worth;
            if is_home {
                measures.home_worth += worth;
                measures.home_room += f64::from(world.layers.terrain.flatness(cell) >= LEVEL_FLATNESS);
            }
            for kind in wealth.kinds_at(cell) {
                kinds[kind].territory += 1;
                kinds[kind].home += u32::from(is_home);
            }
        }
    }

    pub fn measures(&self) -> Vec<Measures> {
        self.starts.iter().map(|start| start.measures).collect()
    }

    /// Each start's team. It is empty without teams.
    pub fn teams(&self) -> Vec<usize> {
        self.starts.iter().filter_map(|start| start.team).collect()
    }

    /// The start whose territory a cell is in.
    pub fn owner(&self, cell: Cell) -> Option<usize> {
        self.territories.owner.get(cell).filter(|&owner| owner != UNCLAIMED).map(usize::from)
    }

    /// Whether a cell of some territory is in that territory's home.
    pub fn is_home(&self, cell: Cell) -> bool {
        self.territories.walk[cell] <= self.home_reach
    }

    /// Puts the starts in the order of `cells`, which are the same starts.
    pub fn reorder(&mut self, cells: &[Cell]) {
        let place_of = |start: &Start| cells.iter().position(|&cell| cell == start.cell);
        let places: Vec<u16> = self.starts.iter().filter_map(place_of).map(|place| place as u16).collect();
        for owner in self.territories.owner.values_mut().iter_mut().filter(|owner| **owner != UNCLAIMED) {
            *owner = places[usize::from(*owner)];
        }
        sort::by_key(&mut self.starts, place_of);
    }
}

/// With teams, the way to the nearest rival may lead through an ally's land, so the borders cannot tell it.
fn walk_to_other_teams(costs: &StepCosts, starts: &mut [Start]) {
    let Some(last_team) = starts.iter().filter_map(|start| start.team).max() else { return };
    let walks_by_team = parallel::map(0..=last_team, |team| {
        let rivals = starts.iter().filter(|start| start.team != Some(team));
        let walks = costs.walks_from(&rivals.map(|start| start.cell).collect::<Vec<_>>(), f32::INFINITY);
        starts.iter().map(|start| walks[start.cell]).collect::<Vec<f32>>()
    });
    for (index, start) in starts.iter_mut().enumerate() {
        start.measures.rival_walk = walks_by_team[start.team.unwrap_or_default()][index].into();
    }
}

/// The territories of a finished layout.
///
/// A cell can be exactly as far from two starts, as every cell on a mirror is. The search gives it to
/// whichever came first, so on a symmetric map this shares such cells out again, equally among twins.
pub(super) fn final_territories(costs: &StepCosts, starts: &[Cell], twins: &Twins) -> Territories {
    let mut territories = costs.territories(starts, f32::INFINITY);
    if !twins.are_equal() {
        return territories;
    }
    let twin_starts = twin_indices(twins, starts);
    let centre = twins.map.centre();
    for cell in twins.map.cells().filter(|&cell| twins.of(cell).all(|twin| cell <= twin)) {
        let owner = territories.owner[cell];
        if owner == UNCLAIMED {
            continue;
        }
        // A cell on a mirror is its own twin, and goes to whichever sector is written last. Turning
        // the order round with each step from the centre gives both sides every other cell.
        let steps = [0, 1].map(|axis| (cell[axis] as f64 + 0.5 - centre[axis]).abs() as usize);
        let is_reversed = steps[0].max(steps[1]) % 2 == 1;
        for turn in 0..twins.count() {
            let sector = if is_reversed { twins.count() - 1 - turn } else { turn };
            territories.owner.set(twins.cell(cell, sector), twin_starts[sector][usize::from(owner)] as u16);
        }
    }
    territories
}
