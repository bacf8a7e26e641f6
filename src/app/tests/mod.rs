//! The plugins without a window. `window` has the test that needs one.

mod editing;
mod host;
mod jobs;
mod recovery;
mod simulation;
mod window;

use super::{schedule::Busy, workbench, *};
use crate::Scenario;
use bevy::{app::TaskPoolOptions, prelude::*, time::TimeUpdateStrategy};
use std::time::Duration;

/// An app that is paused, on manual time, with its first world ready.
pub(super) fn headless(scenario: Scenario) -> App {
    let mut app = App::new();
    let threads = TaskPoolPlugin { task_pool_options: TaskPoolOptions::with_num_threads(2) };
    app.add_plugins((MinimalPlugins.set(threads), WorldPlugin, SwarmPlugin, workbench::editing_plugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(10)))
        .insert_resource(ActiveScenario(scenario))
        .insert_resource(Playback { running: false, ..default() });
    settle(&mut app);
    app
}

/// Runs frames until nothing is going on any more.
pub(super) fn settle(app: &mut App) {
    app.update();
    while app.world().resource::<Busy>().0 {
        std::thread::yield_now();
        app.update();
    }
}

fn send(app: &mut App, message: impl Message) {
    app.world_mut().write_message(message);
    settle(app);
}

fn set(app: &mut App, key: &str, value: &str) {
    app.world_mut().resource_mut::<ActiveScenario>().set(key, value).unwrap();
}

pub(super) fn small() -> Scenario {
    let mut scenario = Scenario::default();
    scenario.map.width = 120;
    scenario.map.height = 90;
    scenario.swarm.evaluations = 2000;
    scenario
}
