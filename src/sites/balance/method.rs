//! Chooses between the two ways to list candidates and to judge a layout: [`peaks`] and [`weighted`].

use super::{
    estimate::Estimate,
    measures::{Measure, PerMeasure},
    peaks,
    schedule::Schedule,
    shortlist::Shortlist,
    weighted::{self, WeightedCost},
};
use crate::{
    grid::{Cell, Symmetry},
    scenario::{BalanceMethod, MeasureWeights, Scenario},
    swarm::Objective,
    world::World,
};

impl Scenario {
    pub(crate) fn is_balanced(&self) -> bool {
        self.sites.objective == Objective::Balanced
    }

    /// The first key that asks for something that only the weighted method can do.
    pub(in crate::sites) fn key_that_needs_weighted(&self) -> Option<&'static str> {
        let keys = [
            ("map.symmetry", self.map.symmetry != Symmetry::None),
            ("sites.teams", self.sites.teams > 0),
            ("balance.deal", self.balance.deal),
            ("balance.weights", self.balance.weights != MeasureWeights::default()),
        ];
        keys.into_iter().find_map(|(key, is_used)| is_used.then_some(key))
    }

    pub(super) fn uses_weighted_method(&self) -> bool {
        match self.balance.method {
            BalanceMethod::Auto => self.key_that_needs_weighted().is_some(),
            BalanceMethod::Peaks => false,
            BalanceMethod::Weighted => true,
        }
    }

    /// The kinds in `balance.needs`, each with its index in the catalogue.
    pub(super) fn needs(&self) -> impl Iterator<Item = (usize, &str)> {
        let kinds = self.resources.iter().map(|(name, _)| name).enumerate();
        kinds.filter(|(_, name)| self.balance.needs.iter().any(|need| need == name))
    }
}

/// How a search judges candidates and layouts.
pub(super) enum Method {
    Peaks { tops_up: bool },
    Weighted(WeightedCost),
}

impl Method {
    /// The scenario's method, with the cells that it would try. It is `None` if no cell can be a start.
    pub fn with_shortlist(world: &World) -> Option<(Self, Shortlist)> {
        let scenario = world.scenario();
        if !scenario.uses_weighted_method() {
            let list = Shortlist::new(world, peaks::shortlist)?;
            return Some((Self::Peaks { tops_up: scenario.balance.top_up }, list));
        }
        let list = Shortlist::new(world, weighted::shortlist)?;
        let weights = PerMeasure::from_fn(|measure: Measure| scenario.search_weight(measure) as f32);
        Some((Self::Weighted(WeightedCost::new(weights, &list.land)), list))
    }

    pub fn schedule(&self) -> &'static Schedule {
        match self {
            Self::Peaks { .. } => &peaks::SCHEDULE,
            Self::Weighted(cost) => cost.schedule(),
        }
    }

    /// A candidate's whole penalty, given the part for unmet needs.
    pub fn penalty(&self, world: &World, list: &Shortlist, cell: Cell, for_needs: f32) -> f32 {
        // This is 1 for a site that is good or better, and −1 for one that is as bad as that is good.
        let quality = if list.good_fitness > 0.0 {
            (world.fitness()[cell] / list.good_fitness).clamp(-1.0, 1.0)
        } else {
            1.0
        };
        match self {
            Self::Peaks { .. } => peaks::penalty(for_needs, quality),
            Self::Weighted(cost) => for_needs + cost.site_penalty(world, cell, quality),
        }
    }

    /// What the search tries to lower.
    pub fn cost(&self, estimate: &Estimate, teams: &[usize]) -> f32 {
        match self {
            Self::Peaks { tops_up } => peaks::cost(estimate, *tops_up),
            Self::Weighted(cost) => cost.of(estimate, teams),
        }
    }
}
