//! What to change when a search ends short of the scan's optimum.

use super::{outcome::Outcome, twin_sites::can_be_site_with_twins};
use crate::{
    grid::squared_gap,
    swarm::{Objective, Stop, Strategy},
    world::World,
};

/// With this share of a map's cells, the scout nearly always finds its best one.
const AMPLE_SHARE: f64 = 0.05;

/// Which key to change. It is `None` if the swarm saw the optimum, or was not meant to.
pub(super) fn advice(world: &World, outcome: &Outcome) -> Option<String> {
    let (cell, optimum) = world.optimum();
    let map = world.region();
    let swarm = &world.scenario().swarm;
    let wanted = &world.scenario().sites;
    let pins = world.scenario().pins_with_twins();
    let is_in_reach = wanted.objective == Objective::Total
        && pins.len() < wanted.count as usize
        && can_be_site_with_twins(world, cell)
        && pins.iter().all(|&pin| wanted.keeps_apart(squared_gap(pin, cell)));
    if !is_in_reach || outcome.best? >= f64::from(optimum) {
        return None;
    }
    let budget = world.scenario().budget_key();
    Some(match outcome.stop {
        Stop::Stall => "raise swarm.stall".to_owned(),
        Stop::Target => "raise swarm.target".to_owned(),
        Stop::Budget if swarm.strategy != Strategy::Scout => {
            format!("raise {budget}, or set swarm.strategy = \"scout\"")
        }
        Stop::Budget
            if swarm.budget_share > 0.0 || outcome.evaluations as f64 >= AMPLE_SHARE * map.count() as f64 =>
        {
            format!("raise {budget}")
        }
        Stop::Budget => format!(
            "raise swarm.evaluations, or set swarm.budget_share = {AMPLE_SHARE}, which grows with the map"
        ),
    })
}
