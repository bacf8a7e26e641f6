//! Chooses between the two ways to list candidates and to judge a layout: [`peaks`] and [`weighted`].

use super::{
    estimate::Estimate,
    measures::{Measure, PerMeasure},
    peaks,
    schedule::Schedule,
    shortlist::Shortlist,
    weighted::{self, WeightedCost},
};
use crate::{grid::Cell, world::World};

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
