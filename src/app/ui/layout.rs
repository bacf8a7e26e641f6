//! Which panels are open, and the file that remembers it.

use crate::files;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// A longer file is not ours.
const MAX_FILE_BYTES: u64 = 1 << 12;

/// Which panels are open.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(in crate::app) struct PanelLayout {
    pub settings: bool,
    pub legend: bool,
    pub timeline: bool,
    /// `None` leaves it to the window's height.
    pub plots: Option<bool>,
    /// Hides every panel and the toolbar, without forgetting which were open.
    pub map_only: bool,
}

impl Default for PanelLayout {
    fn default() -> Self {
        Self { settings: true, legend: true, timeline: true, plots: None, map_only: false }
    }
}

/// Where the layout is kept. Without it, every start is the same.
#[derive(Resource)]
pub(in crate::app) struct LayoutFile(pub PathBuf);

impl LayoutFile {
    pub fn of_user() -> Option<Self> {
        directories::ProjectDirs::from("", "", "terraswarm")
            .map(|folders| Self(folders.config_dir().join("layout.toml")))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PanelLayout>().add_systems(Startup, recall).add_systems(Last, remember);
}

fn read(path: &Path) -> Option<PanelLayout> {
    path.metadata().ok().filter(|found| found.is_file() && found.len() <= MAX_FILE_BYTES)?;
    toml::from_str(&files::text::decode(&std::fs::read(path).ok()?).0).ok()
}

fn recall(file: If<Res<LayoutFile>>, mut layout: ResMut<PanelLayout>) {
    *layout = read(&file.0.0).unwrap_or_default();
}

fn remember(file: If<Res<LayoutFile>>, layout: Res<PanelLayout>, mut known: Local<Option<PanelLayout>>) {
    let path = &file.0.0;
    if known.replace(*layout).is_some_and(|before| before != *layout) && (path.is_file() || !path.exists()) {
        // A layout is not worth a message, let alone a failure.
        let _ =
            files::write(path, |out| out.write_all(toml::to_string(&*layout).unwrap_or_default().as_bytes()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Starts, folds the legend, and gives the layout that it started with.
    fn visit(path: &Path) -> PanelLayout {
        let mut app = App::new();
        app.add_plugins(plugin).insert_resource(LayoutFile(path.to_owned())).update();
        let found = *app.world().resource::<PanelLayout>();
        app.world_mut().resource_mut::<PanelLayout>().legend = false;
        app.update();
        found
    }

    #[test]
    fn the_layout_is_remembered_and_a_damaged_or_unwritable_file_is_ignored() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/layout.toml");
        let folded = PanelLayout { legend: false, ..default() };
        assert_eq!([visit(&path), visit(&path)], [default(), folded]);
        std::fs::write(&path, b"legend = \xff[").unwrap();
        assert_eq!([visit(&path), visit(&path)], [default(), folded]);
        for unwritable in [path.join("below a file"), folder.path().to_owned()] {
            assert_eq!([visit(&unwritable), visit(&unwritable)], [default(); 2]);
        }
    }
}
