//! The adaptive strategy on its own, for any number of dimensions and for functions that are evaluated elsewhere.

use super::{
    Stop, SwarmSettings,
    adaptive::Adaptive,
    space::{MAX_COORDINATE, check_bounds},
};
use crate::{
    error::{Result, bad_input},
    schema::check_all,
};

/// A search for the highest value of a continuous function, whose dimension need not be known until run time.
///
/// It is the same search as a [`Swarm`](super::Swarm) with the adaptive strategy. Give
/// [`run`](Self::run) a function, or [`ask`](Self::ask) for points and [`tell`](Self::tell) their values:
///
/// ```
/// use terraswarm::{settings::SwarmSettings, swarm::AdaptiveSwarm};
///
/// let dimensions = 5;
/// let mut swarm = AdaptiveSwarm::new(&vec![-5.0; dimensions], &vec![5.0; dimensions], &SwarmSettings::default())?;
/// while !swarm.ask().is_empty() {
///     let value = |point: &Vec<f64>| -point.iter().map(|x| (x - 1.0) * (x - 1.0)).sum::<f64>();
///     let values: Vec<f64> = swarm.ask().iter().map(value).collect();
///     swarm.tell(&values)?;
/// }
/// assert!(swarm.best().is_some_and(|(_, value)| value > -1e-12));
/// # Ok::<(), terraswarm::Error>(())
/// ```
pub struct AdaptiveSwarm {
    low: Vec<f64>,
    high: Vec<f64>,
    settings: SwarmSettings,
    strategy: Adaptive,
    /// The points whose values are awaited.
    asked: Vec<Vec<f64>>,
    best_point: Vec<f64>,
    best_value: f64,
    evaluations: u64,
    /// The number of iterations since the best last improved.
    stalled: u32,
}

impl AdaptiveSwarm {
    /// A search from `low` to `high` along each axis, both included, in up to 2,000 dimensions.
    /// Of the settings it uses only `seed`, `evaluations`, `stall` and `target`.
    pub fn new(low: &[f64], high: &[f64], settings: &SwarmSettings) -> Result<Self> {
        let mut settings = settings.clone();
        check_all(&settings.fields(), "swarm")?;
        if low.len() != high.len() {
            return Err(bad_input!("there are {} lower bounds and {} upper ones", low.len(), high.len()));
        }
        check_bounds(low, high, MAX_COORDINATE)?;
        let mut swarm = Self {
            low: low.to_vec(),
            high: high.to_vec(),
            strategy: Adaptive::new(low.len(), &settings)?,
            settings,
            asked: Vec::new(),
            best_point: Vec::new(),
            best_value: f64::NEG_INFINITY,
            evaluations: 0,
            stalled: 0,
        };
        swarm.asked = swarm.next_points();
        Ok(swarm)
    }

    /// The points whose values the search needs next. They stay the same until [`tell`](Self::tell)
    /// is called, and there are none once the search has ended.
    pub fn ask(&self) -> &[Vec<f64>] {
        &self.asked
    }

    /// Takes the values of the asked points, in their order, and says why the search ended once it has.
    /// NaN and −∞ rule a point out. A wrong number of values is an error, and changes nothing.
    pub fn tell(&mut self, values: &[f64]) -> Result<Option<Stop>> {
        if values.len() != self.asked.len() {
            return Err(bad_input!(
                "{} values were told for {} asked points",
                values.len(),
                self.asked.len()
            ));
        }
        self.take(values);
        Ok(self.stop())
    }

    /// Asks and tells until the search ends.
    pub fn run(&mut self, mut function: impl FnMut(&[f64]) -> f64) -> Stop {
        loop {
            if let Some(stop) = self.stop() {
                return stop;
            }
            let values: Vec<f64> = self.asked.iter().map(|point| function(point)).collect();
            self.take(&values);
        }
    }

    /// The best point so far and its value, if any point was not ruled out.
    pub fn best(&self) -> Option<(&[f64], f64)> {
        (self.best_value > f64::NEG_INFINITY).then_some((&self.best_point, self.best_value))
    }

    /// How many values have been told.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    fn stop(&self) -> Option<Stop> {
        self.settings.reason_to_stop(self.best_value, self.evaluations, self.stalled)
    }

    /// Takes one value for each asked point.
    fn take(&mut self, values: &[f64]) {
        if values.is_empty() {
            return;
        }
        self.stalled += 1;
        for (point, &value) in self.asked.iter().zip(values) {
            if value > self.best_value {
                self.best_point.clone_from(point);
                self.best_value = value;
                self.stalled = 0;
            }
        }
        self.evaluations += values.len() as u64;
        // `max` turns NaN into −∞.
        self.strategy.review(values.iter().map(|value| value.max(f64::NEG_INFINITY)));
        self.asked = if self.stop().is_some() { Vec::new() } else { self.next_points() };
    }

    /// As many of the strategy's targets as the budget pays for, scaled from the unit cube to the bounds.
    fn next_points(&self) -> Vec<Vec<f64>> {
        let budget_left = u64::from(self.settings.evaluations) - self.evaluations;
        let scaled = |shares: Vec<f64>| {
            let bounds = self.low.iter().zip(&self.high);
            bounds
                .zip(shares)
                .map(|((&low, &high), share)| (low + share * (high - low)).clamp(low, high))
                .collect()
        };
        self.strategy.targets().take(budget_left as usize).map(scaled).collect()
    }
}
