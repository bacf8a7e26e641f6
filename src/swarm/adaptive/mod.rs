//! The adaptive strategy, for continuous functions. docs/strategies.md explains it.
//!
//! It searches the unit cube in any number of dimensions, and knows neither the bounds nor the
//! particles. It gives out a point for each particle, and is told their fitness.
//! Its constants were tuned on instances 1 to 5 of the BBOB functions.

mod axes;
mod climb;
mod cloud;
mod fold;
mod rates;
mod triangle;

use super::{Phase, SwarmSettings, random::generator};
use crate::error::{Result, bad_input};
use axes::AxisSearch;
use climb::Climb;
use cloud::uniform;
use fold::fold;
use rand_chacha::ChaCha8Rng;

/// The most dimensions. A cloud's memory and its work for each look-up grow with their square.
const MAX_AXES: usize = 2000;
/// A first or large cloud starts with this standard deviation, as a share of the bounds.
const WIDE: f64 = 0.2;
/// A small cloud starts with this one.
const NARROW: f64 = 0.1;
/// The cloud that refines the result of a search along the axes starts with this one.
const FINE: f64 = 1e-4;
/// The first large cloud has this many points for each particle. Each later one has one more.
const FIRST_LARGE_MULTIPLE: usize = 3;
/// A search along the axes gets this share of the remaining budget, up to so many look-ups on each axis.
const AXES_SHARE: f64 = 0.4;
const MAX_PROBES_PER_AXIS: usize = 400;
/// Fitness is cut off at this size, so that sums and differences of infinite values stay finite.
const MAX_FITNESS: f64 = 1e300;

/// What the search is doing.
enum Stage {
    Climbing(Box<Climb>),
    /// Finding out whether the function is separable, from a point that has this fitness.
    Testing {
        base: Vec<f64>,
        fitness: f64,
    },
    SearchingAxes(AxisSearch),
}

/// The state of the adaptive strategy.
///
/// Its stages propose points in batches, and a batch takes as many iterations as the swarm needs to
/// visit it. Those points may lie anywhere. They are folded into the unit cube on their way out.
pub(super) struct Adaptive {
    particles: usize,
    budget_left: usize,
    random: ChaCha8Rng,
    stage: Stage,
    batch: Vec<Vec<f64>>,
    /// The fitness of as many of the batch's points as have been visited.
    fitness: Vec<f64>,
    best_point: Vec<f64>,
    best_fitness: f64,
    restarts: Restarts,
}

/// What the restarts so far have been, which decides the next one.
#[derive(Default)]
struct Restarts {
    has_tested_axes: bool,
    large_clouds: usize,
    /// The look-ups that large clouds have made, less those that small ones have.
    lead_of_large: i64,
    /// How each look-up of the current stage changes that lead: by 1, −1 or 0.
    lead_per_look_up: i64,
}

impl Adaptive {
    /// Of the settings it reads only `seed` and `evaluations`.
    pub fn new(axes: usize, settings: &SwarmSettings) -> Result<Self> {
        if axes > MAX_AXES {
            return Err(bad_input!("the adaptive strategy takes up to {MAX_AXES} dimensions, not {axes}"));
        }
        let budget = settings.evaluations as usize;
        let particles = swarm_size(axes, budget);
        let middle = vec![0.5; axes];
        let mut adaptive = Self {
            particles,
            budget_left: budget,
            // The streams of the iterations count up from 0, and never reach this one.
            random: generator(&settings.seed, u64::MAX),
            stage: Stage::Climbing(Climb::new(middle.clone(), WIDE, particles, -MAX_FITNESS).into()),
            batch: Vec::new(),
            fitness: Vec::new(),
            best_point: middle,
            best_fitness: -MAX_FITNESS,
            restarts: Restarts::default(),
        };
        adaptive.propose();
        Ok(adaptive)
    }

    /// The number of particles that the search wants.
    pub fn particles(&self) -> usize {
        self.particles
    }

    pub fn phase(&self) -> Phase {
        if matches!(self.stage, Stage::Climbing(_)) { Phase::Swarming } else { Phase::Polishing }
    }

    /// The points of the unit cube that the particles are to visit next, by their ids. At the end of
    /// a batch there may be fewer points than particles, but there is always one.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = Vec<f64>> {
        self.batch[self.fitness.len()..]
            .iter()
            .take(self.particles)
            .map(|point| point.iter().copied().map(fold).collect())
    }

    /// Takes in the fitness at each of the [`Self::targets`], which must not be NaN. Further values are ignored.
    pub fn review(&mut self, fitness: impl Iterator<Item = f64>) {
        let visited = self.targets().len();
        for fitness in fitness.take(visited) {
            let fitness = fitness.clamp(-MAX_FITNESS, MAX_FITNESS);
            if fitness > self.best_fitness {
                self.best_fitness = fitness;
                self.best_point = self.batch[self.fitness.len()].clone();
            }
            self.fitness.push(fitness);
            self.budget_left = self.budget_left.saturating_sub(1);
            self.restarts.lead_of_large += self.restarts.lead_per_look_up;
        }
        if self.fitness.len() == self.batch.len() {
            if let Some(stage) = self.next_stage() {
                self.stage = stage;
            }
            self.propose();
        }
    }

    /// Replaces the batch with the stage's next one.
    fn propose(&mut self) {
        self.fitness.clear();
        self.batch = match &mut self.stage {
            Stage::Climbing(climb) => climb.cloud.draw(&mut self.random),
            Stage::Testing { base, .. } => {
                axes::test_points(base, base.iter().map(|_| uniform(&mut self.random)).collect())
            }
            Stage::SearchingAxes(search) => search.propose(self.particles),
        };
    }

    /// Tells the stage the fitness of its batch, and gives the stage to follow if that ends it.
    fn next_stage(&mut self) -> Option<Stage> {
        match &mut self.stage {
            Stage::Climbing(climb) => (!climb.advance(&self.fitness)).then(|| self.restart()),
            Stage::Testing { base, fitness } if axes::is_separable(*fitness, &self.fitness) => {
                let allowance = (AXES_SHARE * self.budget_left as f64) as usize;
                let allowance = allowance.min(MAX_PROBES_PER_AXIS * base.len());
                Some(Stage::SearchingAxes(AxisSearch::new(base, *fitness, allowance)))
            }
            Stage::Testing { .. } => Some(self.restart()),
            Stage::SearchingAxes(search) => (!search.advance(&self.batch, &self.fitness)).then(|| {
                Stage::Climbing(Climb::new(search.best_point(), FINE, self.particles, -MAX_FITNESS).into())
            }),
        }
    }

    /// What follows a climb. After the first, that is the test for a separable function.
    ///
    /// Then large and small clouds take turns, so that both kinds get the same number of look-ups.
    /// A large one starts on the best point, and sees past small peaks to the trend beneath them.
    /// A small one starts at random, and tries its chance where there is no trend.
    fn restart(&mut self) -> Stage {
        let has_a_find = self.best_fitness > -MAX_FITNESS;
        let restarts = &mut self.restarts;
        if has_a_find && !restarts.has_tested_axes {
            restarts.has_tested_axes = true;
            restarts.lead_per_look_up = 0;
            return Stage::Testing { base: self.best_point.clone(), fitness: self.best_fitness };
        }
        let axes = self.best_point.len();
        // A cloud needs about this many generations to converge, so the budget limits its size.
        let generations = 40 + 10 * axes;
        let affordable = self.budget_left / (generations * self.particles);
        let multiple = (FIRST_LARGE_MULTIPLE + restarts.large_clouds).min(affordable);
        let climb = if has_a_find && restarts.lead_of_large <= 0 && multiple > 1 {
            restarts.large_clouds += 1;
            restarts.lead_per_look_up = 1;
            Climb::new(self.best_point.clone(), WIDE, multiple * self.particles, self.best_fitness)
        } else {
            restarts.lead_per_look_up = -1;
            let centre = (0..axes).map(|_| 0.1 + 0.8 * uniform(&mut self.random)).collect();
            Climb::new(centre, NARROW, self.particles, self.best_fitness)
        };
        Stage::Climbing(climb.into())
    }
}

/// The number of particles. It is even, since a cloud's points come in pairs.
///
/// The usual size for a cloud suits 1,000 look-ups an axis. A larger budget pays for up to three
/// times as many particles, which are caught by small peaks less often.
fn swarm_size(axes: usize, budget: usize) -> usize {
    let usual = 4.0 + 3.0 * libm::log(axes as f64);
    let growth = (budget as f64 / (1000.0 * axes as f64)).sqrt().clamp(1.0, 3.0);
    2 * (usual * growth / 2.0) as usize
}
