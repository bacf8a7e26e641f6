//! Repeats a race over many seeds, in the background.

use crate::{
    Result, World,
    app::{job::Job, simulation::Search},
    sites::race::{Contender, Standing, repeat},
};
use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

const USUAL_RUNS: u32 = 100;

/// The repetition of a race: not started, running, or finished.
pub(in crate::app::ui) struct Repetition {
    /// How many seeds the next repetition is to try.
    pub(super) runs: u32,
    started: Option<Started>,
    job: Job<Result<Vec<Standing>>>,
    pub(super) result: Option<Result<Vec<Standing>>>,
}

/// What the latest repetition is of, and how far it has got.
struct Started {
    world: World,
    contenders: Vec<Contender>,
    runs: u32,
    searches_done: Arc<AtomicU32>,
}

impl Default for Repetition {
    fn default() -> Self {
        Self { runs: USUAL_RUNS, started: None, job: Job::default(), result: None }
    }
}

impl Repetition {
    pub(super) fn start(&mut self, search: &Search) {
        let world = search.world.clone();
        let contenders = search.contenders.clone();
        let runs = self.runs;
        let searches_done = Arc::new(AtomicU32::new(0));
        self.started = Some(Started {
            world: world.clone(),
            contenders: contenders.clone(),
            runs,
            searches_done: searches_done.clone(),
        });
        self.result = None;
        self.job.start(move || {
            repeat(&world, &contenders, runs, &|| _ = searches_done.fetch_add(1, Ordering::Relaxed))
        });
    }

    pub(super) fn clear(&mut self) {
        *self = Self { runs: self.runs, ..Self::default() };
    }

    /// Takes in the result, and drops a result or work that is about another race than this search.
    pub(super) fn update(&mut self, search: Option<&Search>) {
        let is_current = |(started, search): (&Started, &Search)| {
            search.is_for(&started.world) && search.contenders == started.contenders
        };
        if !self.started.as_ref().zip(search).is_some_and(is_current) {
            self.clear();
        } else if let Some(result) = self.job.take_result() {
            self.result = Some(result.flatten());
        }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_running()
    }

    /// The number of seeds of the latest repetition.
    pub(super) fn runs_started(&self) -> u32 {
        self.started.as_ref().map_or(0, |started| started.runs)
    }

    /// The share of the searches that are done, from 0 to 1.
    pub(super) fn progress(&self) -> f32 {
        self.started.as_ref().map_or(0.0, |started| {
            started.searches_done.load(Ordering::Relaxed) as f32
                / (started.runs as usize * started.contenders.len()) as f32
        })
    }
}
