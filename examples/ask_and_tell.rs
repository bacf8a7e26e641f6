//! Minimises a function that another program evaluates, in a dimension that is given at run time:
//! `cargo run --no-default-features --example ask_and_tell -- DIMENSIONS REACH BUDGET SEED`.
//!
//! The search runs from −REACH to REACH along every axis. Each line of output is a JSON list of
//! points, and must be answered by a line of input with a JSON list of their values. An empty list
//! of points ends the search. benches/bbob.py talks to this program.

use std::{env, error::Error, io};
use terraswarm::{settings::SwarmSettings, swarm::AdaptiveSwarm};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [dimensions, reach, budget, seed] = arguments.as_slice() else {
        return Err("give DIMENSIONS REACH BUDGET SEED, such as 2 5 2000 1".into());
    };
    let dimensions: usize = dimensions.parse()?;
    let reach: f64 = reach.parse()?;
    let mut settings = SwarmSettings::default();
    settings.evaluations = budget.parse()?;
    settings.seed = seed.as_str().into();

    let mut swarm = AdaptiveSwarm::new(&vec![-reach; dimensions], &vec![reach; dimensions], &settings)?;
    let mut answers = io::stdin().lines();
    loop {
        println!("{}", serde_json::to_string(swarm.ask())?);
        if swarm.ask().is_empty() {
            return Ok(());
        }
        // The other program may end the search early, by closing our input.
        let Some(answer) = answers.next() else { return Ok(()) };
        let values: Vec<f64> = serde_json::from_str(&answer?)?;
        // The swarm maximises.
        let fitness: Vec<f64> = values.iter().map(|value| -value).collect();
        swarm.tell(&fitness)?;
    }
}
