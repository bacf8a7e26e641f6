//! Finds four fair starts, without Bevy: `cargo run --no-default-features --example sites`.

use terraswarm::{Result, Scenario, World, settings::Objective};

fn main() -> Result<()> {
    let mut scenario = Scenario::default();
    scenario.seed = "misty isles".into();
    scenario.sites.count = 4;
    scenario.sites.objective = Objective::Fair;
    for site in World::generate(&scenario)?.search()?.sites {
        println!("{} at {}, {}: fitness {:.1}", site.biome, site.x, site.y, site.fitness);
    }
    Ok(())
}
