//! The routes of a report: from each site to water, and between the sites.

use super::report::{Report, Route, RouteKind, sites_in_words};
use crate::{grid::Cell, travel::Path, world::World};

/// Adds the routes, and which sites can be reached.
pub(super) fn with_routes(world: &World, mut report: Report) -> Report {
    let cells = report.cells();
    let first_in_reach = world.walking.first_sites_in_reach(&cells);
    for (site, &first) in report.sites.iter_mut().zip(&first_in_reach) {
        site.reachable = Some(first == 0);
        site.water_distance =
            Some(world.water_distance()[site.cell()]).filter(|distance| distance.is_finite());
    }
    for (from, &cell) in cells.iter().enumerate() {
        if let Some(Path { cells, cost }) = way_to_water(world, cell) {
            report.routes.push(Route { kind: RouteKind::Water, from, to: None, cost, cells });
        }
    }
    for road in world.walking.roads(&cells, &first_in_reach, world.twins()) {
        let [from, to] = road.ends;
        let Path { cells, cost } = road.path;
        report.routes.push(Route { kind: RouteKind::Road, from, to: Some(to), cost, cells });
    }
    let cut_off = (0..cells.len()).filter(|&site| first_in_reach[site] != 0);
    let warning =
        sites_in_words(cut_off).map(|sites| format!("{sites} cannot be reached on foot from site 1"));
    report.warnings.extend(warning);
    report
}

/// Exact twins all take the way of the same one of them, since ties would send each its own way.
fn way_to_water(world: &World, site: Cell) -> Option<Path> {
    let twins = world.twins();
    let original = if twins.are_equal() { twins.of(site).min()? } else { site };
    let sector = twins.of(original).position(|twin| twin == site)?;
    let Path { cells, cost } = world.walking.walk_to_water(original)?;
    Some(Path { cells: cells.into_iter().map(|cell| twins.cell(cell, sector)).collect(), cost })
}
