//! One cloud's climb from its start to a peak, and the rules for when it is over.

use super::cloud::Cloud;
use crate::sort;

/// A cloud narrower than this share of the bounds has run out of digits.
const LEAST_WIDTH: f64 = 1e-14;
/// A climb has converged when its recent fitness varies by less than this share of its size.
const TOLERANCE: f64 = 1e-11;
/// A climb is given up when it trails the record by this many times its recent variation.
const HOPELESS_GAP: f64 = 2.0;
/// A climb has stagnated when this many windows of generations did no better than as many before them.
const STAGNATION_WINDOWS: usize = 3;

/// The fitness of one generation.
#[derive(Clone, Copy)]
struct Generation {
    best: f64,
    median: f64,
}

/// A cloud, and the recent fitness of its generations.
pub(super) struct Climb {
    pub cloud: Cloud,
    /// The fitness to beat: the best that was known when the climb began.
    record: f64,
    /// The number of generations over which progress is judged.
    window: usize,
    /// The latest generations, oldest first.
    history: Vec<Generation>,
}

impl Climb {
    pub fn new(centre: Vec<f64>, step_size: f64, size: usize, record: f64) -> Self {
        let window = 3 + 10 * centre.len() / size;
        Self { cloud: Cloud::new(centre, step_size, size), record, window, history: Vec::new() }
    }

    /// Takes in a generation's fitness, and says whether the climb is worth going on with.
    pub fn advance(&mut self, fitness: &[f64]) -> bool {
        let mut sorted = fitness.to_vec();
        sort::descending(&mut sorted, |&fitness| fitness);
        if self.history.len() == 2 * STAGNATION_WINDOWS * self.window {
            self.history.remove(0);
        }
        self.history.push(Generation { best: sorted[0], median: sorted[sorted.len() / 2] });
        self.cloud.learn(fitness)
            && self.cloud.width() >= LEAST_WIDTH
            && !self.has_settled()
            && !self.has_stagnated()
    }

    /// Whether the cloud has reached its peak, or is near enough to show that the peak is no record.
    fn has_settled(&self) -> bool {
        let Some(start) = self.history.len().checked_sub(self.window) else { return false };
        let recent = self.history[start..].iter();
        let best = recent.clone().map(|generation| generation.best).fold(f64::MIN, f64::max);
        let variation = best - recent.map(|generation| generation.median).fold(f64::MAX, f64::min);
        variation <= TOLERANCE * best.abs() || self.record - best > HOPELESS_GAP * variation
    }

    /// Whether the cloud wanders without gain, as it does on noise or on very rough ground.
    fn has_stagnated(&self) -> bool {
        let span = STAGNATION_WINDOWS * self.window;
        let typical = |generations: &[Generation]| {
            let mut medians: Vec<f64> = generations.iter().map(|generation| generation.median).collect();
            medians.sort_unstable_by(f64::total_cmp);
            medians[medians.len() / 2]
        };
        self.history.len() == 2 * span && typical(&self.history[span..]) <= typical(&self.history[..span])
    }
}
