//! The slow work of a search, done once. A replay reuses it, and the window does it off its main thread.

use super::{
    figures::{Census, Measures},
    problem::{Layout, Problem},
};
use crate::world::World;
use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

pub(crate) struct SearchCache {
    pub world: World,
    problem: OnceLock<Option<Problem>>,
    measured: Mutex<BTreeMap<Layout, Vec<Measures>>>,
}

impl SearchCache {
    pub fn new(world: &World) -> Self {
        Self { world: world.clone(), problem: OnceLock::new(), measured: Mutex::default() }
    }

    /// `None` if no cell can be a start.
    pub(super) fn problem(&self) -> Option<&Problem> {
        // Computed outside the lock, which a rayon thread must not hold while it waits.
        let problem = self.problem.get().unwrap_or_else(|| {
            let problem = Problem::new(&self.world);
            self.problem.get_or_init(|| problem)
        });
        problem.as_ref()
    }

    pub(super) fn measure(&self, problem: &Problem, layout: &Layout) -> Vec<Measures> {
        if let Some(known) = self.measured().get(layout) {
            return known.clone();
        }
        let starts = Census::take(&self.world, &problem.paces, &problem.cells(layout)).starts;
        self.measured().insert(layout.clone(), starts.clone());
        starts
    }

    #[cfg(feature = "app")]
    pub(super) fn is_ready(&self, layout: Option<&Layout>) -> bool {
        self.problem.get().is_some() && layout.is_none_or(|layout| self.measured().contains_key(layout))
    }

    fn measured(&self) -> MutexGuard<'_, BTreeMap<Layout, Vec<Measures>>> {
        self.measured.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
