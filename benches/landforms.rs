//! `cargo bench-core landforms`: what erosion costs, and the worlds of the presets that have it.
//!
//! Erosion's time is that of a world with it, less that of the same world without.

#[expect(dead_code, reason = "there is no peer to print a ratio for")]
#[path = "common/timing.rs"]
mod timing;

use std::hint::black_box;
use terraswarm::{Result, Scenario, World};
use timing::race;

fn generator(scenario: Scenario) -> impl FnMut() {
    move || drop(black_box(World::generate(&scenario).expect("the scenario is valid")))
}

/// The process's peak memory in bytes, on Linux.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0)
}

fn erosion(side: u32, rounds: usize) -> Result<f64> {
    let mut plain = Scenario::preset("skirmish")?;
    plain.seed = 1001.into();
    plain.map.width = side;
    plain.map.height = side;
    // Rivers are quicker on land without hollows, which would flatter the difference.
    plain.rivers.enabled = false;
    plain.fitness.water_weight = 0.0;
    let mut eroded = plain.clone();
    eroded.erosion.enabled = true;
    let [with, without] = race(rounds, [&mut generator(eroded), &mut generator(plain)]);
    println!("erosion at {side}²: {:.0} ms ({with:.0} ms with it, {without:.0} ms without)", with - without);
    Ok(with - without)
}

fn main() -> Result<()> {
    for preset in ["realm", "duel", "alliances", "league"] {
        let [time] = race(7, [&mut generator(Scenario::preset(preset)?)]);
        println!("the world of the {preset} preset: {time:.0} ms");
    }
    let small = erosion(1024, 9)?;
    let large = erosion(4096, 3)?;
    println!("4096² takes {:.1}× the time of 1024²", large / small);
    if let Some(bytes) = peak_memory() {
        println!("the eroded world of 4096² peaks at {:.0} bytes a cell", bytes / (4096.0 * 4096.0));
    }
    Ok(())
}
