//! Regenerates the world when its scenario changes.

use crate::{
    Error, Result, Scenario, World,
    app::{
        job::Job,
        schedule::{Busy, TerraswarmSet},
    },
};
use bevy::{platform::time::Instant, prelude::*};
use std::time::Duration;

/// Once the scenario has not been edited for this long, a job for an older one is cancelled.
const EDITING_PAUSE: Duration = Duration::from_millis(40);

/// The systems that start generation. A plugin that is still loading the scenario can hold them back.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::app) struct StartGenerating;

pub(in crate::app) fn plugin(app: &mut App) {
    app.init_resource::<ActiveScenario>()
        .init_resource::<Generation>()
        .register_type::<ActiveScenario>()
        .register_type::<ActiveWorld>()
        .register_type::<Generation>()
        .add_message::<WorldReady>()
        .add_message::<WorldFailed>()
        .add_systems(PostStartup, start_generating.in_set(StartGenerating))
        .add_systems(
            Update,
            (
                adopt_world,
                announce_world.run_if(resource_exists_and_changed::<ActiveWorld>),
                start_generating.in_set(StartGenerating),
            )
                .chain()
                .in_set(TerraswarmSet::Generate),
        );
}

/// The scenario to show. Edit it at any time: only the stages that the edit touches are redone.
#[derive(Resource, Reflect, Clone, Debug, Default, PartialEq, Deref, DerefMut)]
#[reflect(Resource, Default)]
pub struct ActiveScenario(pub Scenario);

impl ActiveScenario {
    /// [`Scenario::set`], which `Reflect::set` would otherwise hide.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        self.0.set(key, value)
    }
}

/// The latest world. It is absent until the first is ready, and stays until the next one is.
///
/// Insert one to use a world with [terms of your own](World::with_term), together with its scenario.
#[derive(Resource, Reflect, Clone, Deref)]
#[reflect(opaque, Resource, Clone)]
pub struct ActiveWorld(pub World);

impl ActiveWorld {
    /// Where a world position is drawn, in Bevy's coordinates before the [`MapTransform`](crate::app::MapTransform).
    pub fn to_bevy(&self, [x, y]: [f64; 2]) -> Vec2 {
        let [west, north] = self.region().origin;
        Vec2::new((x - west as f64) as f32, (north as f64 - y) as f32)
    }
}

/// [`ActiveWorld`] is new.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct WorldReady;

/// A scenario gave no world, or its asset could not be loaded. The world before it stays.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct WorldFailed {
    /// The cause, in words for the user.
    pub message: String,
}

/// How generation is going.
#[derive(Resource, Reflect, Default)]
#[reflect(Resource, Default)]
pub struct Generation {
    #[reflect(ignore)]
    pub(in crate::app) job: Job<Result<World>>,
    /// The scenario of the latest job.
    requested: Option<Scenario>,
    #[reflect(ignore)]
    last_edit: Option<Instant>,
    #[reflect(ignore)]
    error: Option<Error>,
}

impl Generation {
    /// Whether a world is being generated.
    pub fn is_running(&self) -> bool {
        self.job.is_running()
    }

    /// Why the latest scenario gave no world.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

fn adopt_world(
    mut commands: Commands,
    mut generation: ResMut<Generation>,
    mut failed: MessageWriter<WorldFailed>,
) {
    if let Some(result) = generation.job.take_result() {
        generation.error = result.flatten().map(|world| commands.insert_resource(ActiveWorld(world))).err();
        failed.write_batch(generation.error.iter().map(|error| WorldFailed { message: error.to_string() }));
    }
}

fn announce_world(mut ready: MessageWriter<WorldReady>) {
    ready.write(WorldReady);
}

/// While edits keep coming, as in a drag, each job runs to its end and the next takes the newest
/// scenario, so that the map follows the drag. Once they pause, only the newest is wanted.
fn start_generating(
    scenario: Res<ActiveScenario>,
    world: Option<Res<ActiveWorld>>,
    mut generation: ResMut<Generation>,
    mut busy: ResMut<Busy>,
) {
    if scenario.is_changed() {
        generation.last_edit = Some(Instant::now());
    }
    let has_paused = generation.last_edit.is_none_or(|time| time.elapsed() >= EDITING_PAUSE);
    if (has_paused || !generation.is_running()) && generation.requested.as_ref() != Some(&scenario) {
        let scenario = scenario.0.clone();
        let earlier = world.map(|world| world.0.clone());
        generation.requested = Some(scenario.clone());
        generation.job.start(move || {
            #[cfg(target_family = "wasm")]
            check_fits_in_a_page(&scenario)?;
            let world =
                earlier.map_or_else(|| World::generate(&scenario), |world| world.regenerate(&scenario))?;
            world.check_request(&scenario.sites)?;
            Ok(world)
        });
    }
    busy.0 |= generation.is_running();
}

/// A page has 4 GiB at most, and running out ends the program. A cell takes 40 to 70 bytes.
#[cfg(target_family = "wasm")]
fn check_fits_in_a_page(scenario: &Scenario) -> Result<()> {
    const MAX_CELLS: u64 = 32_000_000;
    let [width, height] = [scenario.map.width, scenario.map.height].map(u64::from);
    // A heightmap brings its own size.
    if width * height <= MAX_CELLS || scenario.terrain.heightmap.is_some() {
        return Ok(());
    }
    Err(crate::error::bad_input!(
        "a map of {width}×{height} cells is too large for a browser's memory, which holds {} million cells \
         at most. The installed program can make larger ones",
        MAX_CELLS / 1_000_000
    ))
}
