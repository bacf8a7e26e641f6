//! The cost of a layout: how unequal, sprawling and poor its starts are.

use super::{
    candidate::soft_log,
    figures::Measures,
    problem::{Estimate, Problem, Vacancy},
};

/// Past this logarithm of the worst ratio, balance outweighs the quality of a site.
const TOLERABLE: f32 = 0.24;
const EXCESS_WEIGHT: f32 = 3.0;
/// The worst ratio depends on two starts only, so the scatter is what guides the others.
const SCATTER_WEIGHT: f32 = 2.0;
/// Top-ups raise every territory to the richest. Past this logarithm of its lead over the mean, they add too much.
const AFFORDABLE_LEAD: f32 = 0.11;
const WORTH: usize = 1;
const SPRAWL_WEIGHT: f32 = 0.5;

pub(super) struct CostFunction {
    /// For each start, its exact figures less its estimates, where it was last measured.
    corrections: Vec<[f32; 4]>,
    tops_up: bool,
}

impl CostFunction {
    pub fn new(count: usize, tops_up: bool) -> Self {
        Self { corrections: vec![[0.0; 4]; count], tops_up }
    }

    /// From now on this layout gets its exact figures, and those near it nearly so.
    pub fn correct(&mut self, problem: &Problem, layout: &[usize], exact: &[Measures]) {
        let estimates = problem.estimate(&problem.vacate(layout, 0), layout);
        for ((correction, estimate), exact) in self.corrections.iter_mut().zip(estimates).zip(exact) {
            let errors =
                std::array::from_fn(|measure| exact.to_array()[measure] as f32 - estimate.measures[measure]);
            // A lone start has no rival.
            *correction = errors.map(|error: f32| if error.is_finite() { error } else { 0.0 });
        }
    }

    pub fn figures(&self, problem: &Problem, vacancy: &Vacancy, layout: &[usize]) -> Vec<Estimate> {
        let mut estimates = problem.estimate(vacancy, layout);
        for (estimate, correction) in estimates.iter_mut().zip(&self.corrections) {
            estimate.measures =
                std::array::from_fn(|measure| estimate.measures[measure] + correction[measure]);
        }
        estimates
    }

    pub fn cost(&self, problem: &Problem, vacancy: &Vacancy, layout: &[usize]) -> f32 {
        let (starts, count) = (self.figures(problem, vacancy, layout), layout.len() as f32);
        let (mut worst, mut scatter, mut lead) = (0f32, 0.0, 0.0);
        for measure in (0..4).filter(|_| layout.len() > 1) {
            let logs: Vec<f32> = starts.iter().map(|start| soft_log(start.measures[measure])).collect();
            let mean = logs.iter().sum::<f32>() / count;
            let (low, high) =
                logs.iter().fold((mean, mean), |(low, high), &log| (low.min(log), high.max(log)));
            worst = worst.max(high - low);
            if self.tops_up && measure == WORTH {
                lead = (high - mean - AFFORDABLE_LEAD).max(0.0);
            }
            scatter += (logs.iter().map(|log| (log - mean) * (log - mean)).sum::<f32>() / count).sqrt() / 4.0;
        }
        let sprawl = starts.iter().map(|start| soft_log(start.mean_walk)).sum::<f32>() / count;
        let handicap: f32 = layout.iter().map(|&at| problem.candidates[at].handicap).sum();
        worst
            + EXCESS_WEIGHT * ((worst - TOLERABLE).max(0.0) + 2.0 * lead)
            + SCATTER_WEIGHT * scatter
            + SPRAWL_WEIGHT * sprawl
            + handicap * (8.0 / count).min(2.0)
    }
}
