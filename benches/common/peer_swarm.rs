//! argmin's particle swarm on one of our fitness grids.

use argmin::{
    core::{CostFunction, Error, PopulationState, Problem, Solver, State},
    solver::particleswarm::{Particle, ParticleSwarm},
};
use rand_chacha_for_argmin::{ChaCha8Rng, rand_core::SeedableRng};
use terraswarm::Grid;

struct Landscape<'a>(&'a Grid<f32>);

impl CostFunction for Landscape<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, position: &Vec<f64>) -> Result<f64, Error> {
        let fitness = self.0.get([position[0] as i64, position[1] as i64]);
        Ok(fitness.map_or(f64::INFINITY, |fitness| -f64::from(fitness)))
    }
}

type Population = PopulationState<Particle<Vec<f64>, f64>, f64>;

/// Stepped by hand, which spares it the executor's bookkeeping.
pub struct PeerSwarm<'a> {
    problem: Problem<Landscape<'a>>,
    solver: ParticleSwarm<Vec<f64>, f64, ChaCha8Rng>,
    state: Option<Population>,
}

impl<'a> PeerSwarm<'a> {
    /// Uses argmin's own default coefficients. Starting costs one look-up for each particle.
    pub fn new(fitness: &'a Grid<f32>, particles: usize, seed: u64) -> Result<Self, Error> {
        let high = fitness.region().size().map(|side| (side as f64).next_down()).to_vec();
        let solver = ParticleSwarm::new((vec![0.0; 2], high), particles);
        let mut solver = solver.with_rng_generator(ChaCha8Rng::seed_from_u64(seed));
        let mut problem = Problem::new(Landscape(fitness));
        let (state, _) = solver.init(&mut problem, Population::new())?;
        Ok(Self { problem, solver, state: Some(state) })
    }

    /// Runs an iteration, and gives the best fitness so far.
    pub fn step(&mut self) -> Result<f64, Error> {
        let state = self.state.take().ok_or_else(|| Error::msg("an earlier step failed"))?;
        let (state, _) = self.solver.next_iter(&mut self.problem, state)?;
        Ok(-self.state.insert(state).get_cost())
    }
}
