//! The copy of the work that a reload brings back.

use crate::{
    Scenario,
    app::{
        page,
        simulation::{ActiveScenario, ActiveWorld},
        workbench::{document::Document, history::History},
    },
};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// What the page stores, as JSON.
#[derive(Serialize, Deserialize)]
struct KeptWork {
    /// The scenario as TOML. Its settings may contradict each other, as they can in the panel.
    scenario: String,
    /// The name that it is saved under.
    file: Option<PathBuf>,
    /// The page reads this too: a new tab takes up only work that is not saved.
    is_saved: bool,
}

/// The scenario and the document that the page had before it was loaded.
pub(super) fn recall() -> Option<(Scenario, Document)> {
    let kept: KeptWork = serde_json::from_str(&page::kept_work()?).ok()?;
    let mut scenario = Scenario::default();
    scenario.merge_toml(&kept.scenario).ok()?;
    // The saved scenario is gone with the download, so any other stands for it.
    let saved = if kept.is_saved { scenario.clone() } else { scenario.reseeded(scenario.seed.after(1)) };
    let document = match &kept.file {
        Some(path) => Document::of_whole_file(path, saved),
        None => Document::new(None, saved),
    };
    Some((scenario, document))
}

/// What the page was last given.
pub(super) struct Given {
    scenario: Scenario,
    file: Option<PathBuf>,
    is_saved: bool,
    is_confirmed: bool,
}

/// Gives the page the work after each finished edit.
pub(super) fn keep(
    scenario: Res<ActiveScenario>,
    document: Res<Document>,
    history: Res<History>,
    world: Option<Res<ActiveWorld>>,
    mut given: Local<Option<Given>>,
) {
    if history.is_dragging {
        return;
    }
    let is_saved = !document.differs_from(&scenario);
    given.take_if(|given| {
        given.scenario != scenario.0 || given.is_saved != is_saved || given.file.as_deref() != document.path()
    });
    let given = given.get_or_insert_with(|| {
        let file = document.path().map(PathBuf::from);
        let kept = KeptWork { scenario: scenario.to_toml(), file: file.clone(), is_saved };
        let names =
            scenario.0.clone().named_files().iter().map(|(_, path)| path.display().to_string()).collect();
        page::keep_work(&serde_json::to_string(&kept).unwrap_or_default(), names);
        drop_outdated_link(&scenario);
        Given { scenario: scenario.0.clone(), file, is_saved, is_confirmed: false }
    });
    if !given.is_confirmed && world.is_some_and(|world| *world.scenario() == given.scenario) {
        given.is_confirmed = true;
        page::confirm_work();
    }
}

/// A link that stayed in the address after an edit would be shared by mistake, and opened by a reload.
fn drop_outdated_link(scenario: &Scenario) {
    let fragment = page::fragment();
    if Scenario::is_link(&fragment) && Scenario::from_link(&fragment).ok().as_ref() != Some(scenario) {
        page::clear_fragment();
    }
}
