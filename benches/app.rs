//! The swarm as ECS systems beside argmin, and the cost of drawing a large one: `cargo bench --bench app`.

#[path = "common/peer_swarm.rs"]
mod peer_swarm;
#[path = "common/timing.rs"]
#[allow(dead_code, reason = "shared with the other benchmarks")]
mod timing;

use bevy::{log::LogPlugin, prelude::*, window::PresentMode, winit::WinitSettings};
use peer_swarm::PeerSwarm;
use std::{error::Error, hint::black_box, process::Command, time::Instant};
use terraswarm::{
    Scenario,
    app::{
        ActiveScenario, ActiveWorld, Playback, Search, SearchCommand, SwarmPlugin, TerraswarmPlugins,
        WorldPlugin,
    },
    settings::Strategy,
};
use timing::{print_cost, print_speedup, race};

fn main() -> Result<(), Box<dyn Error>> {
    // A process can open only one window loop, so each frame measurement gets its own.
    if let Some(particles) = std::env::args().nth(1).and_then(|argument| argument.parse().ok()) {
        frames(particles);
        return Ok(());
    }
    [256, 1024].into_iter().try_for_each(ecs)?;
    if std::env::var_os("DISPLAY").is_none() && cfg!(target_os = "linux") {
        println!("frames are not measured: DISPLAY is not set");
        return Ok(());
    }
    let frame = |particles: &str| -> Result<f64, Box<dyn Error>> {
        Ok(String::from_utf8(Command::new(std::env::current_exe()?).arg(particles).output()?.stdout)?
            .trim()
            .parse()?)
    };
    print_cost("a frame with 100,000 particles / with 60", [frame("100000")?, frame("60")?]);
    Ok(())
}

fn classic(particles: u32) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.swarm.strategy = Strategy::Classic;
    scenario.swarm.particles = particles;
    scenario.swarm.evaluations = 1_000_000_000;
    scenario
}

fn ecs(side: u32) -> Result<(), Box<dyn Error>> {
    let mut scenario = classic(10_000);
    scenario.map.width = side;
    scenario.map.height = side;
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, WorldPlugin, SwarmPlugin)).insert_resource(ActiveScenario(scenario));
    app.world_mut().resource_mut::<Playback>().running = false;
    while !app.world().contains_resource::<Search>() {
        app.update();
    }
    let world = app.world().resource::<ActiveWorld>().clone();
    let mut peer = PeerSwarm::new(world.fitness(), 10_000, 1)?;
    let mut ours = || {
        let goal = app.world().resource::<Search>().iterations() + 10;
        app.world_mut().write_message(SearchCommand::Seek(goal));
        while app.world().resource::<Search>().iterations() < goal {
            app.update();
        }
    };
    let times = race(21, [&mut ours, &mut || (0..10).for_each(|_| drop(black_box(peer.step())))]);
    print_speedup(
        &format!("an ECS iteration of 10,000 particles on {side}² / argmin"),
        times.map(|time| time / 10.0),
    );
    Ok(())
}

/// Prints the mean time of a frame in milliseconds, with the search running at its default speed.
fn frames(particles: u32) {
    const WARM_UP: u32 = 60;
    const MEASURED: u32 = 200;
    // High inertia keeps the swarm spread over the map, which is the harder case to draw.
    let mut scenario = classic(particles);
    scenario.swarm.inertia = 1.0;
    let window = Window { present_mode: PresentMode::AutoNoVsync, ..default() };
    let bevy =
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }).disable::<LogPlugin>();
    let mut frame = 0;
    let mut start = Instant::now();
    let count = move |mut exit: MessageWriter<AppExit>| {
        frame += 1;
        if frame == WARM_UP {
            start = Instant::now();
        } else if frame == WARM_UP + MEASURED {
            println!("{}", start.elapsed().as_secs_f64() * 1e3 / f64::from(MEASURED));
            exit.write(AppExit::Success);
        }
    };
    App::new()
        .add_plugins((bevy, TerraswarmPlugins))
        .insert_resource(ActiveScenario(scenario))
        .insert_resource(WinitSettings::continuous())
        .add_systems(Last, count)
        .run();
}
