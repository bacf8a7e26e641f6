//! `cargo bench-core strokes`: what a thousand strokes cost, and what one more does.
//!
//! The tools take turns. A stroke has 8 points, about 17 cells apart, and a radius from 4 to 32.

#[expect(dead_code, reason = "there is no peer to be faster than")]
#[path = "common/timing.rs"]
mod timing;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::hint::black_box;
use terraswarm::{
    Result, Scenario, World,
    settings::{Stroke, Tool},
};
use timing::{print_cost, race};

const TOOLS: [Tool; 7] =
    [Tool::Raise, Tool::Lower, Tool::Flatten, Tool::Smooth, Tool::Deposit, Tool::Erase, Tool::KeepOut];

/// With fewer strokes, it has the first of the same ones.
fn painted(side: u32, count: usize) -> Result<Scenario> {
    let mut scenario = Scenario::default();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1001);
    scenario.seed = 1001.into();
    scenario.map.width = side;
    scenario.map.height = side;
    for &tool in TOOLS.iter().cycle().take(count) {
        let mut at = [(); 2].map(|()| f64::from(rng.random_range(0..side)));
        let mut heading = rng.random_range(0.0..std::f64::consts::TAU);
        let points = [(); 8].map(|()| {
            heading += rng.random_range(-0.6..0.6);
            at = [at[0] + 17.0 * heading.cos(), at[1] + 17.0 * heading.sin()].map(f64::round);
            at
        });
        let mut stroke = Stroke::new(tool, points);
        stroke.radius = rng.random_range(4..=32).into();
        stroke.resource = (tool == Tool::Deposit).then(|| "gold_ore".to_owned());
        scenario.strokes.push(stroke)?;
    }
    Ok(scenario)
}

fn keep(world: Result<World>) {
    black_box(world.expect("the scenario is valid"));
}

fn main() -> Result<()> {
    let plain = painted(1024, 0)?;
    let full = painted(1024, 1000)?;
    let times = race(15, [&mut || keep(World::generate(&full)), &mut || keep(World::generate(&plain))]);
    print_cost("1024² with 1,000 strokes / without", times);
    for side in [512, 1024] {
        for (index, tool) in TOOLS.into_iter().enumerate() {
            let [first, later] = [0, 1001].map(|count| {
                let before = painted(side, count).and_then(|scenario| World::generate(&scenario))?;
                let mut after = before.scenario().clone();
                painted(side, index + 1)?
                    .strokes
                    .iter()
                    .skip(index)
                    .try_for_each(|new| after.strokes.push(new.clone()))?;
                Ok::<_, terraswarm::Error>(move || keep(before.regenerate(&after)))
            });
            let times = race(9, [&mut later?, &mut first?]);
            print_cost(&format!("one {tool} at {side}², after 1,001 strokes / after none"), times);
        }
    }
    Ok(())
}
