//! Minimises Ackley's function in ten dimensions: `cargo run --no-default-features --example plain_function`.

use std::f64::consts::{E, TAU};
use terraswarm::{
    Result,
    settings::{Strategy, SwarmSettings},
    swarm::{Space, Swarm},
};

fn ackley(point: &[f64; 10]) -> f64 {
    let mean = |term: fn(f64) -> f64| point.iter().map(|&x| term(x)).sum::<f64>() / 10.0;
    20.0 + E - 20.0 * (-0.2 * mean(|x| x * x).sqrt()).exp() - mean(|x| (TAU * x).cos()).exp()
}

fn main() -> Result<()> {
    let mut settings = SwarmSettings::default();
    settings.strategy = Strategy::Adaptive;
    settings.evaluations = 20_000;
    // The swarm maximises, so both the function and the target are negated.
    settings.target = Some(-1e-6);
    let mut swarm = Swarm::new(Space::continuous([-20.0; 10], [40.0; 10]), &settings)?;
    let stop = swarm.run(|point| -ackley(point));
    if let Some(best) = swarm.best() {
        println!("{:.1e} after {} look-ups, stopped on {stop}", -best.fitness, swarm.evaluations());
    }
    Ok(())
}
