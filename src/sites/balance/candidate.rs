//! A cell where a start might stand, with all that does not depend on the other starts.

use super::{
    census::Wealth,
    coarse_land::CoarseLand,
    graph::{Graph, Link, Node},
    measures::{LEVEL_FLATNESS, soft_log},
};
use crate::{grid::Cell, world::World};

/// What a layout's cost gains for each need that a home lacks.
const UNMET_NEED: f32 = 2.0;
/// The same for a need that a top-up or a deal would meet.
const NEED_TO_SUPPLY: f32 = 0.02;

/// A possible start.
pub(super) struct Candidate {
    pub cell: Cell,
    pub fitness: f32,
    /// The exact walks to the nodes around it.
    pub links: Vec<Link>,
    /// The walk to every node, in the graph's unit.
    pub walks: Vec<u16>,
    /// The worth of its home, and the room to build there, with no rival near.
    pub home_worth: HomeFigure,
    pub home_room: HomeFigure,
    /// What it adds to the cost of a layout, for a poor site and for needs that its home lacks.
    pub penalty: f32,
}

/// A sum over a candidate's home.
pub(super) struct HomeFigure {
    /// The sum's logarithm.
    pub log: f32,
    /// The exact sum, less the sum over the graph's nodes.
    pub graph_error: f32,
}

impl Candidate {
    /// `penalty` counts only the needs so far. The method adds what it thinks of the site.
    pub fn new(world: &World, land: &CoarseLand, graph: &Graph, cell: Cell) -> Self {
        let scenario = world.scenario();
        let wealth = Wealth::of(world);
        let reach = scenario.balance.home_reach as f32;
        // A very large home is too slow to walk for every candidate, and is left to the graph.
        let limit = reach.min(64f32.max(4.0 * land.block as f32));
        let home = land.step_costs.around(cell, limit).territories(&[cell], limit);
        let link_from = |cell: Cell, walk: f32| Link { node: land.nearest.owner[cell], walk };
        let mut links = vec![link_from(cell, land.nearest.walk[cell])];
        let mut worth = 0.0;
        let mut room = 0.0;
        let mut kinds_held = 0;
        for (cell, _, walk) in home.claims() {
            worth += wealth.at(cell);
            room += f32::from(world.layers.terrain.flatness(cell) >= LEVEL_FLATNESS);
            kinds_held |= wealth.kinds[cell];
            let is_node = land.nearest.walk[cell] == 0.0;
            if is_node {
                links.push(link_from(cell, walk));
            }
        }
        let walks = land.walks_from(&links, graph.unit);

        let home_figure = |exact: f32, of_node: fn(&Node) -> f32| {
            let on_graph = graph.sum_within(&walks, reach, of_node);
            let sum = if limit < reach { on_graph } else { exact };
            HomeFigure { log: soft_log(sum), graph_error: sum - on_graph }
        };
        let penalty_for_lacking = |kind: usize| {
            let is_supplied = scenario.balance.top_up || scenario.balance.deal;
            let has_room = || home.claims().any(|(cell, ..)| world.may_hold(kind, cell));
            if is_supplied && has_room() { NEED_TO_SUPPLY } else { UNMET_NEED }
        };
        let lacking = scenario.needs().map(|(kind, _)| kind).filter(|kind| kinds_held >> kind & 1 == 0);
        Self {
            cell,
            fitness: world.fitness()[cell],
            home_worth: home_figure(worth as f32, |node| node.worth),
            home_room: home_figure(room, |node| node.room),
            penalty: lacking.map(penalty_for_lacking).sum(),
            links,
            walks,
        }
    }

    /// The walk between two candidates, which is the same whichever comes first. `unit` is the graph's.
    pub fn walk_to(&self, other: &Self, unit: f32) -> f32 {
        let [from, to] = if self.cell < other.cell { [self, other] } else { [other, self] };
        let by_way_of = |link: &Link| f32::from(from.walks[usize::from(link.node)]) * unit + link.walk;
        to.links.iter().map(by_way_of).fold(f32::INFINITY, f32::min)
    }
}
