//! A search without a map: only the cells that the swarm visits are computed.

use super::{
    describe::describe,
    outcome::Outcome,
    report::Report,
    request,
    solver::{Observer, Solver},
};
use crate::{
    error::{Result, bad_input},
    fitness::Fitness,
    grid::{Cell, Region},
    scenario::Scenario,
    world::{Layers, check_local},
};

/// Searches a map of up to 10⁹ cells a side without generating it.
///
/// Rivers and walking need a whole map, so the water term is off and the report has no optimum
/// and no routes. What else needs one, such as a heightmap or balanced starts, is refused.
pub fn search_lazy(scenario: &Scenario) -> Result<Report> {
    lazy_report(scenario, &mut |_| {})
}

pub(crate) fn lazy_report(scenario: &Scenario, observe: Observer<'_>) -> Result<Report> {
    check_local(scenario, "a lazy search (--lazy)")?;
    let terms = Fitness::new(&scenario.fitness, &[]);
    // A one-cell map goes through the same stages as any other, and so gets the same bits.
    let patch = |cell: Cell| Layers::unchecked(scenario, &terms, Region::new(cell, [1, 1]), None);
    if scenario.is_balanced() {
        let key = if scenario.has_board() { "board.shape" } else { "sites.objective = \"balanced\"" };
        return Err(bad_input!("{key} needs a whole map, which a lazy search (--lazy) does not have"));
    }
    scenario.check_request_on_any_seed()?;
    request::check_pinned_ground(&scenario.sites, &scenario.strokes, |cell| {
        let layers = patch(cell);
        (layers.terrain.biome[cell], layers.fitness[cell])
    })?;
    let outcome = Outcome::search(
        Solver::by_fitness(scenario)?,
        |cell: &[f64; 2]| patch(cell.map(|whole| whole as i64)).fitness.values()[0].into(),
        observe,
    );
    let sites = outcome.sites.iter().map(|site| {
        let layers = patch(site.cell());
        describe(&layers.facts().place(site.cell()), &layers, &terms, scenario)
    });
    let mut report = outcome.report(scenario, sites.collect());
    report.warnings.extend(scenario.unused_keys());
    report
        .warnings
        .push("the water term is off, because a lazy search has no rivers or walking distances".to_owned());
    Ok(report)
}
