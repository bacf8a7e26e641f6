//! A contender's results over many runs.

use super::Contender;
use crate::swarm::Strategy;
use serde::Serialize;

/// The result of one search.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    /// On land: the best find as a share of the optimum, if the optimum is positive.
    pub share: Option<f64>,
    /// On a test function: how far the best find lies above the minimum.
    pub error: Option<f64>,
    /// The number of look-ups up to the first one that hit the optimum, if any did.
    pub look_ups_to_hit: Option<u64>,
}

/// A summary of one contender's runs. It serialises to a row of `compare --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Standing {
    pub strategy: Strategy,
    /// The share of runs that hit the optimum.
    pub hit_rate: f64,
    /// The best find as a share of the optimum, on average. It is `None` unless the optima are positive.
    pub mean_share: Option<f64>,
    /// The median number of look-ups up to the optimum, among the runs that hit it.
    pub median_evaluations: Option<u64>,
    pub label: String,
    /// The lower and upper end of a 95% confidence interval for the hit rate.
    pub hit_rate_interval: [f64; 2],
    /// On a test function: the median of the runs' final errors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub median_error: Option<f64>,
}

impl Standing {
    /// `worlds` holds the runs on each world, and equally many for each.
    pub fn new(contender: &Contender, worlds: &[Vec<Run>]) -> Self {
        let runs = worlds.concat();
        let mut hits: Vec<u64> = runs.iter().filter_map(|run| run.look_ups_to_hit).collect();
        hits.sort_unstable();
        let mut errors: Vec<f64> = runs.iter().filter_map(|run| run.error).collect();
        errors.sort_unstable_by(f64::total_cmp);
        let total_share: Option<f64> = runs.iter().map(|run| run.share).sum();
        let rate = hit_rate(&runs);
        Self {
            strategy: contender.swarm.strategy,
            hit_rate: rate,
            mean_share: total_share.map(|total| total / runs.len() as f64),
            median_evaluations: hits.get(hits.len() / 2).copied(),
            label: contender.label.clone(),
            hit_rate_interval: wilson_interval(rate, effective_runs(worlds, rate)),
            median_error: errors.get(errors.len() / 2).copied(),
        }
    }
}

fn hit_rate(runs: &[Run]) -> f64 {
    runs.iter().filter(|run| run.look_ups_to_hit.is_some()).count() as f64 / runs.len().max(1) as f64
}

/// The number of independent runs that would tell as much as these do.
///
/// Runs on the same world tend to end alike. So the more the worlds' hit rates differ, the nearer
/// this falls from the number of runs to the number of worlds.
fn effective_runs(worlds: &[Vec<Run>], rate: f64) -> f64 {
    let count = worlds.len() as f64;
    let runs = worlds.iter().map(Vec::len).sum::<usize>() as f64;
    let squares: f64 = worlds.iter().map(|runs| hit_rate(runs) - rate).map(|gap| gap * gap).sum();
    if squares == 0.0 {
        return runs;
    }
    let variance_of_rate = squares / (count * (count - 1.0));
    (rate * (1.0 - rate) / variance_of_rate).max(count).min(runs)
}

/// Wilson's 95% score interval for a rate, which also holds for rates near 0 and 1.
fn wilson_interval(rate: f64, runs: f64) -> [f64; 2] {
    const Z: f64 = 1.96;
    let runs = runs.max(1.0);
    let correction = Z * Z / runs;
    let middle = (rate + correction / 2.0) / (1.0 + correction);
    let half_width = Z * ((rate * (1.0 - rate) + correction / 4.0) / runs).sqrt() / (1.0 + correction);
    [(middle - half_width).clamp(0.0, rate), (middle + half_width).clamp(rate, 1.0)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons() {
        let rounded = |rate, runs| wilson_interval(rate, runs).map(|end| (end * 1000.0).round() / 1000.0);
        assert_eq!(rounded(0.5, 100.0), [0.404, 0.596]);
        assert_eq!(rounded(0.0, 20.0), [0.0, 0.161]);
        assert_eq!(rounded(1.0, 10.0), [0.722, 1.0]);
    }

    #[test]
    fn runs_that_end_alike_on_each_world_count_as_one() {
        let run = |hits: bool| Run { share: None, error: None, look_ups_to_hit: hits.then_some(1) };
        let alike: Vec<_> = (0..10).map(|world| vec![run(world < 5); 4]).collect();
        let mixed = vec![[true, false, true, false].map(run).to_vec(); 10];
        assert_eq!([effective_runs(&alike, 0.5), effective_runs(&mixed, 0.5)], [10.0, 40.0]);
    }
}
