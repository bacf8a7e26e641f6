//! What to change when a search ends short of the scan's optimum.

use super::Outcome;
use crate::{
    grid::squared_gap,
    swarm::{Objective, Stop, Strategy},
    world::World,
};

/// With this share of a map's cells, the scout nearly always finds its best one.
const AMPLE_SHARE: f64 = 0.05;

impl World {
    /// `None` if the swarm saw the optimum, or was not meant to.
    pub(super) fn advice(&self, outcome: &Outcome) -> Option<String> {
        let ((cell, optimum), map) = (self.optimum(), self.region());
        let (swarm, wanted) = (&self.scenario().swarm, &self.scenario().sites);
        let is_in_reach = wanted.objective == Objective::Total
            && wanted.pinned.len() < wanted.count as usize
            && wanted.inside(map).contains(cell)
            && wanted.pinned.iter().all(|&pin| wanted.keeps_apart(squared_gap(pin, cell)));
        if !is_in_reach || outcome.best? >= f64::from(optimum) {
            return None;
        }
        let budget = self.scenario().budget_key();
        Some(match outcome.stop {
            Stop::Stall => "raise swarm.stall".to_owned(),
            Stop::Target => "raise swarm.target".to_owned(),
            Stop::Budget if swarm.strategy != Strategy::Scout => {
                format!("raise {budget}, or set swarm.strategy = \"scout\"")
            }
            Stop::Budget
                if swarm.budget_share > 0.0
                    || outcome.evaluations as f64 >= AMPLE_SHARE * map.count() as f64 =>
            {
                format!("raise {budget}")
            }
            Stop::Budget => format!(
                "raise swarm.evaluations, or set swarm.budget_share = {AMPLE_SHARE}, which grows with the map"
            ),
        })
    }
}
