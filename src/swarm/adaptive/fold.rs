//! Folds all of space into the unit cube, so that a cloud need not know of any bounds.
//!
//! Space is mirrored at the cube's sides, and each crease is rounded off with a parabola. A best
//! point on a side of the cube thus becomes a smooth peak, which a cloud closes in on like any other.

/// The rounding begins this far inside the cube, and the mirrors stand this far outside it.
const MARGIN: f64 = 0.05;
/// Where the two mirrors stand on each axis. They fold onto 0 and 1.
pub(super) const MIRRORS: [f64; 2] = [-MARGIN, 1.0 + MARGIN];

/// The coordinate between the mirrors that folds onto the same place as `at`.
pub(super) fn between_mirrors(at: f64) -> f64 {
    let [low, high] = MIRRORS;
    if (low..=high).contains(&at) {
        return at;
    }
    let period = 2.0 * (high - low);
    let phase = (at - low).rem_euclid(period);
    (low + phase.min(period - phase)).min(high)
}

/// The coordinate from 0 to 1 that `at` folds onto.
pub(super) fn fold(at: f64) -> f64 {
    let [low, high] = MIRRORS;
    let parabola = |from_mirror: f64| from_mirror * from_mirror / (4.0 * MARGIN);
    match between_mirrors(at) {
        at if at < MARGIN => parabola(at - low),
        at if at > 1.0 - MARGIN => 1.0 - parabola(high - at),
        at => at,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fold_reaches_both_ends_and_has_no_jumps() {
        assert_eq!([MIRRORS[0], 0.3, MIRRORS[1]].map(fold), [0.0, 0.3, 1.0]);
        let folded: Vec<_> = (-5000..5000).map(|step| fold(f64::from(step) / 1000.0)).collect();
        assert!(folded.iter().all(|at| (0.0..=1.0).contains(at)));
        assert!(folded.array_windows().all(|[a, b]| (a - b).abs() < 0.001_001));
    }
}
