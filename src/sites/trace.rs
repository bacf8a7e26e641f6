//! A search's course, iteration by iteration, in bounded memory.

use super::balance::Balancer;
use crate::{
    fitness::TestFunction,
    scenario::Scenario,
    swarm::{Director, Particle, Point, squared_distance},
};
use serde::Serialize;
use std::io::{self, Write};

/// At this length every other row is dropped, and later rows come half as often.
const MAX_ROWS: usize = 4096;

/// The state of a search after one iteration. On a test function, its figures have the function's
/// own units and sign.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct TraceRow {
    pub iteration: u64,
    pub evaluations: u64,
    /// The best fitness so far.
    pub best: Option<f64>,
    /// The mean fitness of this iteration's look-ups, without those that were ruled out.
    pub mean: Option<f64>,
    /// The particles' mean distance to the best, or to their own balanced start.
    pub diversity: Option<f64>,
    /// For balanced starts: the worst ratio between the starts, which is an estimate until the end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst_ratio: Option<f64>,
    /// On a test function: how far the best value lies above the minimum.
    #[serde(skip)]
    pub error: Option<f64>,
}

/// The last column of a test function's trace. It is there even in a row that has no best yet.
#[derive(Serialize)]
struct ErrorColumn {
    error: Option<f64>,
}

/// The rows of a search, at evenly spaced iterations and at its last.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Trace {
    rows: Vec<TraceRow>,
    /// How many times every other row has been dropped.
    halvings: u32,
    function: TestFunction,
}

impl Trace {
    /// An empty trace for a search of this scenario.
    pub fn new(scenario: &Scenario) -> Self {
        Self { function: scenario.fitness.function, ..Self::default() }
    }

    /// Notes the latest iteration, unless a replay has noted it before.
    pub fn record(&mut self, director: &Director, particles: &[Particle], balancer: Option<&Balancer>) {
        let iteration = director.iterations();
        let is_due = |iteration: u64, halvings: u32| (iteration - 1).is_multiple_of(1 << halvings);
        let is_new = iteration > self.rows.last().map_or(0, |row| row.iteration);
        if !is_new || !(is_due(iteration, self.halvings) || director.stop().is_some()) {
            return;
        }
        if self.rows.len() == MAX_ROWS {
            self.halvings += 1;
            self.rows.retain(|row| is_due(row.iteration, self.halvings));
        }
        let best = director.best();
        let centre = best.map_or([f64::NAN; 2], |best| director.shown_at(&best));
        let means = if balancer.is_some() {
            let starts = director.sites();
            let start = |id: usize| starts.get(usize::from(director.order(id).flock?));
            means(particles, |id| start(id).map_or(centre, |start| director.shown_at(start)))
        } else {
            means(particles, |_| centre)
        };
        let best = best.map(|best| best.fitness);
        let formula = self.function.formula();
        // A swarm maximises the negation of a test function, in world coordinates.
        let value = |fitness: f64| if formula.is_some() { -fitness } else { fitness };
        let length = |cells: f64| formula.map_or(cells, |formula| cells * formula.cell_size());
        self.rows.push(TraceRow {
            iteration,
            evaluations: director.evaluations(),
            best: best.map(value),
            mean: means.fitness.get().map(value),
            diversity: means.distance.get().map(length),
            worst_ratio: balancer.map(Balancer::worst_ratio),
            error: formula.zip(best).map(|(formula, best)| formula.error(best)),
        });
    }

    #[cfg(feature = "app")]
    pub fn rows(&self) -> &[TraceRow] {
        &self.rows
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        for row in &self.rows {
            match self.function {
                TestFunction::None => table.serialize(row)?,
                _ => table.serialize((row, ErrorColumn { error: row.error }))?,
            }
        }
        table.flush()
    }
}

/// The particles' mean fitness, and their mean distance to a centre.
struct Means {
    fitness: Mean,
    distance: Mean,
}

/// `centre` gives the centre for a particle's id.
// In a function of its own, the sums stay in registers.
#[inline(never)]
fn means(particles: &[Particle], centre: impl Fn(usize) -> Point) -> Means {
    let mut fitness = Mean::default();
    let mut distance = Mean::default();
    for (id, particle) in particles.iter().enumerate() {
        fitness.add(particle.fitness);
        distance.add(squared_distance(&particle.position, &centre(id)).sqrt());
    }
    Means { fitness, distance }
}

/// The mean of the finite values.
#[derive(Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn add(&mut self, value: f64) {
        // There is no branch here, because land and water come in an order that the processor cannot predict.
        let is_finite = value.abs() < f64::INFINITY;
        self.sum += f64::from_bits(std::hint::select_unpredictable(is_finite, value.to_bits(), 0));
        self.count += u32::from(is_finite);
    }

    fn get(&self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::swarm::{Space, Strategy, Swarm, SwarmSettings};

    #[test]
    fn a_long_search_keeps_a_bounded_trace_from_its_first_row_to_its_last() {
        let settings = SwarmSettings {
            strategy: Strategy::Random,
            particles: 1,
            evaluations: 20_002,
            ..Default::default()
        };
        let mut swarm = Swarm::new(Space::continuous([0.0; 2], [1.0; 2]), &settings).unwrap();
        let mut trace = Trace::default();
        while swarm.director.stop().is_none() {
            swarm.step(|point| point[0]);
            trace.record(&swarm.director, &swarm.particles, None);
        }
        assert!((MAX_ROWS / 2..=MAX_ROWS).contains(&trace.rows.len()));
        assert_eq!(trace.rows[0].iteration, 1);
        assert_eq!(trace.rows.last().unwrap().iteration, 20_002);
    }
}
