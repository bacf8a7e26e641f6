//! How a search narrows as its budget is spent.

/// The share of the budget that is spent before the first exact measurement.
pub(super) const ANNEALING_SHARE: f64 = 0.75;

/// The three values that make a search bold at first, and careful later.
pub(super) struct Schedule {
    /// How readily a start moves to a place that costs more.
    pub temperature: Falling,
    /// How far a flock scatters, as a share of the typical gap between starts.
    pub reach: Falling,
    /// How far a home may differ from the others and still be worth a visit, as the logarithm of a ratio.
    pub leeway: Falling,
}

/// A value that falls exponentially as the budget is spent, and goes on falling after the annealing.
pub(super) struct Falling {
    pub first: f64,
    pub after_annealing: f64,
}

impl Falling {
    /// The value once this share of the budget is spent.
    pub fn at(&self, spent: f64) -> f64 {
        self.first * libm::pow(self.after_annealing / self.first, spent / ANNEALING_SHARE)
    }
}
