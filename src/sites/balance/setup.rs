//! What a search is given: the ground as a graph, and the candidates on it.

use super::{candidate::Candidate, coarse_land::CoarseLand, graph::Graph, method::Method};
use crate::{board::Board, parallel, shared::Shared, world::World};

/// What the nodes of the graph stand for.
pub(super) enum Ground {
    Cells(Box<CoarseLand>),
    /// Each node is one of the `tiles` of a board.
    Tiles {
        board: Shared<Board>,
        tiles: Vec<usize>,
    },
}

/// The parts of a problem that depend on its ground.
pub(super) struct Setup {
    pub ground: Ground,
    pub graph: Graph,
    /// The first `count` of these are the first layout, and the first `pinned` of those never move.
    pub candidates: Vec<Candidate>,
    pub count: usize,
    pub pinned: usize,
    /// The least distance between two starts, in cells.
    pub spacing: f64,
    /// The longest walk within a home.
    pub home_reach: f32,
    pub method: Method,
}

impl Setup {
    /// It is `None` if no cell can be a start.
    pub fn on_cells(world: &World) -> Option<Self> {
        let scenario = world.scenario();
        let (method, list) = Method::with_shortlist(world)?;
        let (land, graph) = CoarseLand::with_graph(world, &list.land);
        let candidates = parallel::map(&list.cells, |&cell| {
            let mut candidate = Candidate::new(world, &land, &graph, cell);
            candidate.penalty = method.penalty(world, &list, cell, candidate.penalty);
            candidate
        });
        Some(Self {
            ground: Ground::Cells(land.into()),
            graph,
            candidates,
            count: list.count,
            pinned: scenario.pins_with_twins().len(),
            spacing: scenario.sites.spacing,
            home_reach: scenario.balance.home_reach as f32,
            method,
        })
    }
}
