//! Chooses the best balanced of several maps.

use super::report::Report;
use crate::{
    error::{Result, bad_input},
    scenario::Scenario,
    world::World,
};

impl Report {
    /// The worst of the ratios, each as far as its measure counts. It is infinite if starts are missing.
    pub(crate) fn imbalance(&self, scenario: &Scenario) -> f64 {
        let ratios = self.balance.filter(|_| self.sites.len() == scenario.sites.count as usize);
        ratios.map_or(f64::INFINITY, |ratios| scenario.worst_ratio(ratios))
    }
}

/// The best of several maps.
pub(crate) struct Best {
    pub world: World,
    pub report: Report,
    /// A warning for each seed that gave no map, or no search.
    pub left_out: Vec<String>,
}

/// Refuses a scenario whose maps have no balance to compare.
pub(crate) fn check_comparable(scenario: &Scenario) -> Result<()> {
    if !scenario.is_balanced() {
        return Err(bad_input!(
            "--best-of compares how balanced maps are, so it needs sites.objective = \"balanced\""
        ));
    }
    Ok(())
}

/// Tries `count` consecutive seeds from the scenario's, and keeps the map with the least imbalance.
/// One without a shortfall beats any with one, and the first of equals wins.
///
/// `attempt` makes and searches one map. If it fails on every seed, the result is the first error.
pub(crate) fn best_of(
    scenario: &Scenario,
    count: u32,
    attempt: impl Fn(&Scenario) -> Result<(World, Report)>,
) -> Result<Best> {
    check_comparable(scenario)?;
    let rank = |report: &Report| (report.shortfall.is_some(), report.imbalance(scenario));
    let mut left_out = Vec::new();
    let mut try_seed = |step: u32| {
        let seed = scenario.seed.after(step.into());
        let found = attempt(&Scenario { seed: seed.clone(), ..scenario.clone() });
        found.inspect_err(|error| left_out.push(format!("seed {seed} is left out: {error}")))
    };
    let mut best = try_seed(0);
    for (world, report) in (1..count).filter_map(|step| try_seed(step).ok()) {
        if best.as_ref().ok().is_none_or(|(_, known)| rank(&report) < rank(known)) {
            best = Ok((world, report));
        }
    }
    let (world, mut report) = best?;
    report.seed = Some(world.scenario().seed.to_string());
    Ok(Best { world, report, left_out })
}
