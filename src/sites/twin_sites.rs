//! Sites on a symmetric map, which come in whole sets of twins.

use crate::{
    grid::{Cell, Grid, squared_gap},
    scenario::Scenario,
    shared::Shared,
    swarm::{Sample, SiteSettings},
    world::World,
};

impl Scenario {
    /// The pinned sites, without those that are twins of an earlier one.
    pub(crate) fn pins(&self) -> Vec<Cell> {
        let twins = self.map.twins();
        // Where the symmetry is not exact, a twin's twin can be a cell away from where it should be.
        let tolerance = if twins.symmetry.is_exact() { 0 } else { 2 };
        let mut pins: Vec<Cell> = Vec::new();
        for &pin in &self.sites.pinned {
            let mut twins_so_far = pins.iter().flat_map(|&earlier| twins.of(earlier).skip(1));
            if twins_so_far.all(|twin| squared_gap(twin, pin) > tolerance) {
                pins.push(pin);
            }
        }
        pins
    }

    /// Each pinned site, followed by its twins.
    pub(crate) fn pins_with_twins(&self) -> Vec<Cell> {
        let twins = self.map.twins();
        self.pins().into_iter().flat_map(|pin| twins.of(pin)).collect()
    }

    /// What a search by fitness asks its swarm for. The swarm knows nothing of twins: it is asked for
    /// as many sites as there will be in all, of which [`World::whole_sets_of_twins`] makes whole sets.
    pub(super) fn sites_for_swarm(&self) -> SiteSettings {
        let mut wanted = self.sites.clone();
        wanted.pinned = self.pins_with_twins();
        if wanted.pinned.is_empty() && wanted.count as usize == self.map.symmetry.sectors() {
            wanted.count = 1;
        }
        wanted
    }
}

impl World {
    /// The fitness that the particles look up. A cell is ruled out if its twins could not be sites with it.
    pub(crate) fn searched_fitness(&self) -> Shared<Grid<f32>> {
        if !self.twins().is_symmetric() {
            return self.layers.fitness.clone();
        }
        let pins = self.scenario().pins_with_twins();
        let fitness = |cell: Cell| {
            if pins.contains(&cell) || self.can_be_site_with_twins(cell) {
                self.fitness()[cell]
            } else {
                f32::NEG_INFINITY
            }
        };
        Grid::from_slow_cells(self.region(), &fitness).into()
    }

    /// Whether a cell and its twins are all inside the margin, not ruled out, and far enough apart.
    pub(super) fn can_be_site_with_twins(&self, cell: Cell) -> bool {
        let wanted = &self.scenario().sites;
        let inside = wanted.inside(self.region());
        let set = self.twins().of(cell);
        set.clone().enumerate().all(|(sector, twin)| {
            inside.contains(twin)
                && self.fitness()[twin].is_finite()
                && set.clone().take(sector).all(|other| wanted.keeps_apart(squared_gap(twin, other)))
        })
    }

    /// The pins and then the best of a swarm's sites, each with its twins, as far as they keep the spacing.
    pub(super) fn whole_sets_of_twins(&self, found: &[Sample]) -> Vec<Sample> {
        let scenario = self.scenario();
        // Balanced starts are searched for in whole sets.
        if !self.twins().is_symmetric() || scenario.is_balanced() {
            return found.to_vec();
        }
        let mut sites = scenario.pins_with_twins();
        for set in found.iter().map(|site| self.twins().of(site.cell())) {
            let keeps_apart =
                |twin: Cell| sites.iter().all(|&site| scenario.sites.keeps_apart(squared_gap(site, twin)));
            if sites.len() < scenario.sites.count as usize && set.clone().all(keeps_apart) {
                sites.extend(set);
            }
        }
        let sample =
            |cell: Cell| Sample { position: cell.map(|at| at as f64), fitness: self.fitness()[cell].into() };
        sites.into_iter().map(sample).collect()
    }
}
