//! Corrects the graph's estimates by an exact measurement.

use super::{
    estimate::Estimate,
    measures::{Measure, Measures, PerMeasure},
    problem::Problem,
};

/// For each start, its exact figures less their estimates, where it was last measured.
/// With them that layout gets its exact figures, and the layouts near it nearly so.
#[derive(Default)]
pub(super) struct Corrections(Vec<PerMeasure>);

impl Corrections {
    pub fn between(estimate: &Estimate, exact: &[Measures]) -> Self {
        let errors = estimate.starts.iter().zip(exact).map(|(estimate, exact)| {
            PerMeasure::from_fn(|measure| {
                let error = exact[measure] as f32 - estimate.measures[measure];
                // A start without a rival has an infinite walk to one.
                if error.is_finite() { error } else { 0.0 }
            })
        });
        Self(errors.collect())
    }

    pub fn apply(&self, problem: &Problem, mut estimate: Estimate) -> Estimate {
        for (start, correction) in estimate.starts.iter_mut().zip(&self.0) {
            start.measures = PerMeasure::from_fn(|measure| start.measures[measure] + correction[measure]);
        }
        // Exact twins have equal land, so any difference between them is the graph's error.
        if problem.twins.are_equal() {
            for set in estimate.starts.chunks_mut(problem.twins.count()) {
                for measure in [Measure::Area, Measure::Worth, Measure::HomeWorth, Measure::HomeRoom] {
                    let mean =
                        set.iter().map(|start| start.measures[measure]).sum::<f32>() / set.len() as f32;
                    set.iter_mut().for_each(|start| start.measures[measure] = mean);
                }
            }
        }
        estimate
    }

    /// The cost of a layout with this estimate, once it is corrected.
    pub fn cost(&self, problem: &Problem, estimate: Estimate) -> f32 {
        problem.method.cost(&self.apply(problem, estimate), &problem.teams)
    }
}
