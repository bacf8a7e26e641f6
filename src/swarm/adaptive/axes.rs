//! The search of a separable function, which is a sum of one function for each axis.
//!
//! Such a function's best point can be found an axis at a time, however many peaks it has.

use super::fold::{MIRRORS, between_mirrors};
use crate::sort;

/// A function counts as separable if the effects of the axes add up to within this share of their size.
const TOLERANCE: f64 = 1e-6;
/// A line's search aims this far above its best, as a share of the gap from its median to its best.
/// A higher aim explores more, and refines less.
const AIM: f64 = 1e-3;

/// Points that test whether a function is separable. Each but the last takes one coordinate from
/// `other` and the rest from `base`. The last is `other` itself.
pub(super) fn test_points(base: &[f64], other: Vec<f64>) -> Vec<Vec<f64>> {
    let mut points: Vec<_> = other.iter().enumerate().map(|(axis, &at)| moved(base, axis, at)).collect();
    points.push(other);
    points
}

/// Whether, at the [`test_points`], the changes along single axes add up to the change along all at once.
pub(super) fn is_separable(base_fitness: f64, fitness: &[f64]) -> bool {
    let Some((together, apart)) = fitness.split_last() else { return false };
    let changes = apart.iter().map(|fitness| fitness - base_fitness);
    let mismatch = changes.clone().sum::<f64>() - (together - base_fitness);
    mismatch.abs() < TOLERANCE * changes.map(f64::abs).sum::<f64>()
}

fn moved(base: &[f64], axis: usize, at: f64) -> Vec<f64> {
    let mut point = base.to_vec();
    point[axis] = at;
    point
}

/// A coordinate on a line, and the fitness there.
#[derive(Clone, Copy)]
struct Probe {
    at: f64,
    fitness: f64,
}

/// A search along every axis through one point, by the STEP method of Swarzberg, Seront and Bersini.
pub(super) struct AxisSearch {
    base: Vec<f64>,
    /// For each axis, the probes so far, in the order of their coordinates.
    lines: Vec<Vec<Probe>>,
    /// The axis of each point that was last proposed.
    proposed: Vec<usize>,
    /// The look-ups that the search may still make.
    allowance: usize,
}

impl AxisSearch {
    /// A search through `base`, which has this fitness. Each line runs from one mirror to the other.
    pub fn new(base: &[f64], fitness: f64, allowance: usize) -> Self {
        let base: Vec<f64> = base.iter().copied().map(between_mirrors).collect();
        let lines = base.iter().map(|&at| vec![Probe { at, fitness }]).collect();
        Self { base, lines, proposed: Vec::new(), allowance }
    }

    /// The next points: at least one on each line, and more if there are the particles for them.
    pub fn propose(&mut self, particles: usize) -> Vec<Vec<f64>> {
        let per_line = (particles / self.base.len()).max(1);
        let mut points = Vec::new();
        self.proposed.clear();
        for (axis, line) in self.lines.iter().enumerate() {
            for at in most_promising(line).into_iter().take(per_line) {
                points.push(moved(&self.base, axis, at));
                self.proposed.push(axis);
            }
        }
        points
    }

    /// Takes in the fitness of the proposed points, and says whether the search goes on.
    pub fn advance(&mut self, points: &[Vec<f64>], fitness: &[f64]) -> bool {
        for ((&axis, point), &fitness) in self.proposed.iter().zip(points).zip(fitness) {
            let line = &mut self.lines[axis];
            let index = line.partition_point(|probe| probe.at < point[axis]);
            line.insert(index, Probe { at: point[axis], fitness });
        }
        self.allowance = self.allowance.saturating_sub(points.len());
        self.allowance > 0
    }

    /// The point that has the best coordinate of every line.
    pub fn best_point(&self) -> Vec<f64> {
        let best = |line: &Vec<Probe>| line.iter().copied().max_by(|a, b| a.fitness.total_cmp(&b.fitness));
        self.lines.iter().filter_map(best).map(|probe| probe.at).collect()
    }
}

/// Where to probe a line next, best first.
///
/// The line's ends come first. Then come the middles of the gaps between probes, by how gently a
/// parabola through a gap's two ends could curve and still rise above the line's best.
fn most_promising(line: &[Probe]) -> Vec<f64> {
    let mut fitness: Vec<f64> = line.iter().map(|probe| probe.fitness).collect();
    fitness.sort_unstable_by(f64::total_cmp);
    let best = fitness[fitness.len() - 1];
    let margin = (AIM * (best - fitness[fitness.len() / 2])).max(f64::MIN_POSITIVE);
    let root_of_rise = |probe: &Probe| (best - probe.fitness + margin).sqrt();
    let mut gaps: Vec<_> = line
        .array_windows()
        .map(|[left, right]| {
            let difficulty = (root_of_rise(left) + root_of_rise(right)) / (right.at - left.at);
            (difficulty, left.at.midpoint(right.at))
        })
        .collect();
    sort::ascending(&mut gaps, |&(difficulty, _)| difficulty);
    let ends = MIRRORS.into_iter().filter(|&end| line.iter().all(|probe| probe.at != end));
    ends.chain(gaps.into_iter().map(|(_, middle)| middle)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sum_over_the_axes_is_separable() {
        let passes = |function: fn(&[f64]) -> f64| {
            let base = [0.1, 0.5, 0.7];
            let fitness: Vec<_> =
                test_points(&base, vec![0.9, 0.3, 0.2]).iter().map(|at| function(at)).collect();
            is_separable(function(&base), &fitness)
        };
        assert!(passes(|at| at[0] * at[0] - 3.0 * at[1] + at[2].sqrt()));
        assert!(!passes(|at| at[0] + at[1] * at[2]));
        assert!(!passes(|_| 1.0));
    }
}
