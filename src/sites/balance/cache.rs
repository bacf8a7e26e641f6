//! The slow work of a search, done once. A replay reuses it, and the window does it off its main thread.

use super::{
    board_census::BoardCensus,
    board_problem,
    census::Census,
    measures::Measures,
    problem::{Layout, Problem},
    setup::{Ground, Setup},
};
use crate::world::World;
use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

/// A world, its [`Problem`] once that is built, and the exact figures of each layout that was measured.
pub(crate) struct SearchCache {
    pub world: World,
    problem: OnceLock<Option<Problem>>,
    measured: Mutex<BTreeMap<Layout, Vec<Measures>>>,
}

impl SearchCache {
    pub fn new(world: &World) -> Self {
        Self { world: world.clone(), problem: OnceLock::new(), measured: Mutex::default() }
    }

    /// It is `None` if no cell can be a start.
    pub(super) fn problem(&self) -> Option<&Problem> {
        // Computed outside the lock, which a rayon thread must not hold while it waits.
        let problem = self.problem.get().unwrap_or_else(|| {
            let setup = match &self.world.board {
                Some(board) => board_problem::setup(&self.world, board),
                None => Setup::on_cells(&self.world),
            };
            let problem = setup.map(|setup| Problem::new(&self.world, setup));
            self.problem.get_or_init(|| problem)
        });
        problem.as_ref()
    }

    /// Each start's exact figures.
    pub(super) fn measure(&self, problem: &Problem, layout: &Layout) -> Vec<Measures> {
        if let Some(known) = self.measured().get(layout) {
            return known.clone();
        }
        let cells = problem.cells(layout);
        let figures = match &problem.ground {
            Ground::Cells(land) => {
                let territories = land.step_costs.territories(&cells, f32::INFINITY);
                Census::take(&self.world, &land.step_costs, territories, &cells, &problem.teams).measures()
            }
            Ground::Tiles { board, .. } => {
                BoardCensus::take(&self.world, board, &cells, &problem.teams).measures()
            }
        };
        self.measured().insert(layout.clone(), figures.clone());
        figures
    }

    /// Whether the problem is built, and this layout, if there is one, is measured.
    #[cfg(feature = "app")]
    pub(super) fn is_ready(&self, layout: Option<&Layout>) -> bool {
        self.problem.get().is_some() && layout.is_none_or(|layout| self.measured().contains_key(layout))
    }

    fn measured(&self) -> MutexGuard<'_, BTreeMap<Layout, Vec<Measures>>> {
        self.measured.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
