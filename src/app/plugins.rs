//! The public plugins, each put together from the modules' own parts.

use super::{graphics, host, job::JobFailed, schedule, simulation, ui, workbench};
use bevy::{app::PluginGroupBuilder, prelude::*};

/// All of terraswarm's plugins. Disable [`WorkbenchPlugin`] to bring your own camera and interface.
#[derive(Debug, Default)]
pub struct TerraswarmPlugins;

impl PluginGroup for TerraswarmPlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>()
            .add(WorldPlugin)
            .add(SwarmPlugin)
            .add(host::ScenarioAssetPlugin)
            .add(MapPlugin)
            .add(WorkbenchPlugin)
    }
}

/// Keeps [`ActiveWorld`](crate::app::ActiveWorld) generated from [`ActiveScenario`](crate::app::ActiveScenario).
/// The other plugins need this one.
#[derive(Debug, Default)]
pub struct WorldPlugin;

impl Plugin for WorldPlugin {
    fn build(&self, app: &mut App) {
        app.add_message::<JobFailed>();
        schedule::plugin(app);
        simulation::generation::plugin(app);
        // `Map` needs this even where nothing is drawn.
        app.init_resource::<graphics::MapTransform>().register_type::<graphics::MapTransform>();
    }
}

/// Searches [`ActiveWorld`](crate::app::ActiveWorld) with an entity for each particle, exactly as
/// [`World::search`](crate::World::search) does.
#[derive(Debug, Default)]
pub struct SwarmPlugin;

impl Plugin for SwarmPlugin {
    fn build(&self, app: &mut App) {
        simulation::tick::plugin(app);
        simulation::playback::plugin(app);
        host::sites::plugin(app);
    }
}

/// Draws the map, its endless surroundings and the search. It needs Bevy's `DefaultPlugins` and a `Camera2d`.
#[derive(Debug, Default)]
pub struct MapPlugin;

impl Plugin for MapPlugin {
    fn build(&self, app: &mut App) {
        graphics::plugin(app);
    }
}

/// The camera, panels, keys, undo and files of the `terraswarm` window. It needs the three other plugins.
#[derive(Debug, Default)]
pub struct WorkbenchPlugin;

impl Plugin for WorkbenchPlugin {
    fn build(&self, app: &mut App) {
        workbench::editing_plugin(app);
        workbench::camera::plugin(app);
        workbench::screenshot::plugin(app);
        ui::plugin(app);
    }
}
