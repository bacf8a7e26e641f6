//! The weights and learning rates of covariance matrix adaptation. They are Hansen's usual ones,
//! and the comments give his symbols.

use super::triangle::dot;
use libm::log;

/// How fast a cloud of a given size learns, in a given number of dimensions.
pub(super) struct Rates {
    /// The weight of each rank in a generation, from the fittest down. The better half's are
    /// positive and add up to 1. The worse half's are negative.
    pub weights: Vec<f64>,
    /// The number of equally weighted points that the better half is worth (μ_eff).
    pub effective_parents: f64,
    /// How fast the path that steers the step size forgets (c_σ).
    pub step_path: f64,
    /// How slowly the step size follows that path (d_σ).
    pub step_damping: f64,
    /// How fast the path that stretches the covariance forgets (c_c).
    pub shape_path: f64,
    /// How much of the covariance that path replaces in a generation (c_1).
    pub from_path: f64,
    /// How much of the covariance a generation's own points replace (c_μ).
    pub from_points: f64,
}

impl Rates {
    /// `size` is the number of points in a generation, which must be at least 4.
    pub fn new(axes: usize, size: usize) -> Self {
        let n = axes as f64;
        let middle_rank = (size as f64 + 1.0) / 2.0;
        let preferences: Vec<f64> = (1..=size).map(|rank| log(middle_rank) - log(rank as f64)).collect();
        let (better, worse) = preferences.split_at(size / 2);
        let parents = effective_count(better);
        let from_path = 2.0 / ((n + 1.3) * (n + 1.3) + parents);
        let from_points = 2.0 * (parents - 1.75 + 1.0 / parents) / ((n + 2.0) * (n + 2.0) + parents);
        let from_points = from_points.min(1.0 - from_path);
        // The last of these limits keeps the covariance positive definite.
        let negative_total = (1.0 + from_path / from_points)
            .min(1.0 + 2.0 * effective_count(worse) / (parents + 2.0))
            .min((1.0 - from_path - from_points) / (n * from_points));
        let step_path = (parents + 2.0) / (n + parents + 3.0);
        Self {
            weights: [scaled_to(1.0, better), scaled_to(-negative_total, worse)].concat(),
            effective_parents: parents,
            step_path,
            step_damping: 1.0 + 2.0 * (((parents - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0) + step_path,
            shape_path: (4.0 + parents / n) / (n + 4.0 + 2.0 * parents / n),
            from_path,
            from_points,
        }
    }
}

/// The number of equal weights that would average noise away as well as these do.
fn effective_count(weights: &[f64]) -> f64 {
    let sum: f64 = weights.iter().sum();
    sum * sum / dot(weights, weights)
}

/// The weights, scaled so that they add up to `total`.
fn scaled_to(total: f64, weights: &[f64]) -> Vec<f64> {
    let sum: f64 = weights.iter().sum();
    weights.iter().map(|weight| total * weight / sum).collect()
}
