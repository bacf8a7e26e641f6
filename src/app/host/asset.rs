//! Scenario files as Bevy assets.

use crate::{
    Error, Scenario,
    app::{
        schedule::TerraswarmSet,
        simulation::{ActiveScenario, WorldFailed, generation::StartGenerating},
    },
    files,
};
use bevy::{
    asset::{AssetLoadFailedEvent, AssetLoader, LoadContext, io::Reader},
    prelude::*,
    time::common_conditions::on_real_timer,
};
use std::{
    path::PathBuf,
    time::{Duration, SystemTime},
};

const WATCH_INTERVAL: Duration = Duration::from_millis(300);

/// Loads [`ScenarioAsset`]s, and follows the one in [`ScenarioHandle`]. Add it after Bevy's
/// `AssetPlugin`; without that it does nothing.
#[derive(Debug, Default)]
pub struct ScenarioAssetPlugin;

impl Plugin for ScenarioAssetPlugin {
    fn build(&self, app: &mut App) {
        let Some(assets) = app.get_added_plugins::<AssetPlugin>().pop() else { return };
        let folder = PathBuf::from(&assets.file_path);
        #[cfg(not(target_family = "wasm"))]
        let folder = bevy::asset::io::file::FileAssetReader::get_base_path().join(folder);
        app.init_asset::<ScenarioAsset>()
            .register_type::<ScenarioHandle>()
            .register_asset_loader(Loader { folder: folder.clone() })
            .insert_resource(AssetWatch { folder, modified: None, adopted: None })
            .configure_sets(PostStartup, StartGenerating.run_if(has_no_asset_pending))
            .configure_sets(Update, StartGenerating.run_if(has_no_asset_pending))
            .add_systems(
                Update,
                (reload_when_changed.run_if(on_real_timer(WATCH_INTERVAL)), adopt, report_failure)
                    .chain()
                    .in_set(TerraswarmSet::Edit),
            );
    }
}

/// A scenario file. Its heightmap, if any, is read from the disk beside it.
#[derive(Asset, TypePath, Clone, Debug, PartialEq, Deref)]
pub struct ScenarioAsset(pub Scenario);

/// Insert this, and [`ActiveScenario`] follows the asset. Nothing is generated until it has loaded,
/// and a file in the assets folder is loaded again when it changes.
#[derive(Resource, Reflect, Clone, Debug, PartialEq)]
#[reflect(Resource)]
pub struct ScenarioHandle(pub Handle<ScenarioAsset>);

/// What is known about the asset in [`ScenarioHandle`].
#[derive(Resource)]
struct AssetWatch {
    /// Bevy's assets folder.
    folder: PathBuf,
    /// The file's modification time when it was last checked.
    modified: Option<SystemTime>,
    /// The asset that [`ActiveScenario`] was last copied from.
    adopted: Option<AssetId<ScenarioAsset>>,
}

#[derive(TypePath)]
struct Loader {
    folder: PathBuf,
}

impl AssetLoader for Loader {
    type Asset = ScenarioAsset;
    type Settings = ();
    type Error = Error;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        (): &(),
        context: &mut LoadContext<'_>,
    ) -> Result<ScenarioAsset, Error> {
        let path = self.folder.join(context.path().path());
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await.map_err(|error| files::unreadable(&path, error))?;
        let mut scenario = Scenario::default();
        if let Some(warning) = scenario.merge_contents(&path, &bytes)? {
            warn!("{warning}");
        }
        Ok(ScenarioAsset(scenario))
    }

    /// Plain `toml` is left to the host's own loaders. Any name loads when the handle's type is known.
    fn extensions(&self) -> &[&str] {
        &["scenario.toml"]
    }
}

/// This is false while the host has named an asset that has not arrived.
fn has_no_asset_pending(handle: Option<Res<ScenarioHandle>>, watch: Res<AssetWatch>) -> bool {
    handle.is_none_or(|handle| watch.adopted == Some(handle.0.id()))
}

fn adopt(
    handle: If<Res<ScenarioHandle>>,
    assets: Res<Assets<ScenarioAsset>>,
    mut events: MessageReader<AssetEvent<ScenarioAsset>>,
    mut watch: ResMut<AssetWatch>,
    mut scenario: ResMut<ActiveScenario>,
) {
    let id = handle.0.0.id();
    let is_modified = events.read().filter(|event| event.is_modified(id)).count() > 0;
    if let Some(asset) = assets.get(id).filter(|_| is_modified || watch.adopted != Some(id)) {
        watch.adopted = Some(id);
        scenario.set_if_neq(ActiveScenario(asset.0.clone()));
    }
}

fn report_failure(
    mut failures: MessageReader<AssetLoadFailedEvent<ScenarioAsset>>,
    mut failed: MessageWriter<WorldFailed>,
) {
    failed.write_batch(failures.read().map(|failure| WorldFailed { message: failure.error.to_string() }));
}

/// Polls the file, unless the host has turned on Bevy's own watcher, which is a Cargo feature.
fn reload_when_changed(
    handle: If<Res<ScenarioHandle>>,
    server: Res<AssetServer>,
    mut watch: ResMut<AssetWatch>,
) {
    let Some(path) = handle.0.0.path().filter(|_| !server.watching_for_changes()) else { return };
    // The first look reloads too, since the file may have changed before it.
    if let Some(modified) = files::modified(&watch.folder.join(path.path()))
        && watch.modified.replace(modified) != Some(modified)
    {
        server.reload(path);
    }
}
