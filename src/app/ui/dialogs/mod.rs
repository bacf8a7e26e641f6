//! Choosing files, and asking before unsaved changes are lost.

pub(super) mod export_form;
pub(super) mod state;

use super::{model::PanelModel, theme::modal};
use crate::{
    app::workbench::{
        action::{Action, RecoveryAnswer},
        recovery::Offer,
    },
    import::extension_of,
};
use bevy_egui::egui::{Context, Ui};
use export_form::Answer;
use state::{Intent, Purpose};
use std::path::PathBuf;
#[cfg(not(target_family = "wasm"))]
use {
    crate::{files, import::EXTENSIONS},
    bevy_egui::egui::{Align2, vec2},
    egui_file_dialog::{DialogMode, DialogState, FileDialog},
    std::path::Path,
};

/// An action that does `second` once `first`, if there is one, has succeeded.
fn after(first: Option<Action>, second: Action) -> Action {
    match first {
        Some(first) => Action::Both(Box::new([first, second])),
        None => second,
    }
}

/// Carries out `intent`, after asking about any unsaved changes.
pub(super) fn intend(model: &mut PanelModel, intent: Intent) {
    // In a page, files that are picked arrive like dropped ones, and the question comes then.
    let is_asked_later = cfg!(target_family = "wasm") && matches!(intent, Intent::ChooseScenario);
    if model.document.differs_from(&model.scenario) && !is_asked_later {
        model.memory.dialogs.question = Some(intent);
    } else {
        carry_out(model, None, intent);
    }
}

fn carry_out(model: &mut PanelModel, save_first: Option<Action>, intent: Intent) {
    match intent {
        Intent::ChooseScenario => {
            model.actions.extend(save_first.clone());
            choose_file(model, Purpose::Open { save_first });
        }
        Intent::Act(action) => model.actions.push(after(save_first, action)),
    }
}

/// Saves to the document's file, and asks for one if it has none.
pub(super) fn save(model: &mut PanelModel, then: Option<Intent>) {
    match model.document.path() {
        Some(path) => save_to(model, path.to_owned(), then),
        None => choose_file(model, Purpose::Save { then }),
    }
}

fn save_to(model: &mut PanelModel, path: PathBuf, then: Option<Intent>) {
    match then {
        Some(intent) => carry_out(model, Some(Action::Save(path)), intent),
        None => model.actions.push(Action::Save(path)),
    }
}

/// Opens files that were dropped or chosen together: a scenario if there is one, or else the tiles of a heightmap.
pub(super) fn take_files(model: &mut PanelModel, paths: Vec<PathBuf>) {
    if let Some(scenario) = paths.iter().find(|path| extension_of(path) == "toml") {
        intend(model, Intent::Act(Action::Open(scenario.clone())));
    } else if !paths.is_empty() {
        model.actions.push(Action::UseHeightmap(paths));
    }
}

/// The browser chooses where downloads go, and so they need only a name.
#[cfg(target_family = "wasm")]
pub(super) fn choose_file(model: &mut PanelModel, purpose: Purpose) {
    match purpose {
        Purpose::Open { .. } | Purpose::Heightmap => crate::app::page::pick_files(),
        Purpose::Save { then } => save_to(model, "scenario.toml".into(), then),
        Purpose::Trace => model.actions.push(Action::SaveTrace("trace.csv".into())),
        Purpose::ExportFolder => {}
    }
}

#[cfg(not(target_family = "wasm"))]
pub(super) fn choose_file(model: &mut PanelModel, purpose: Purpose) {
    let folder = files::resolve(model.document.path().map_or(Path::new("."), files::folder_of));
    let dialog = FileDialog::new().initial_directory(folder).anchor(Align2::CENTER_CENTER, [0.0, 0.0]);
    let mut dialog = match purpose {
        Purpose::Open { .. } => dialog
            .title("Open a scenario or a heightmap")
            .add_file_filter_extensions("Scenarios and heightmaps", [&["toml"], EXTENSIONS].concat())
            .default_file_filter("Scenarios and heightmaps"),
        Purpose::Save { .. } => dialog.title("Save the scenario").default_file_name("scenario.toml"),
        Purpose::Heightmap => dialog
            .title("Import a heightmap, or several tiles (Ctrl+click)")
            .add_file_filter_extensions("Heightmaps", EXTENSIONS.to_vec()),
        Purpose::Trace => dialog.title("Save the plots' data").default_file_name("trace.csv"),
        Purpose::ExportFolder => dialog.title("Export to a folder"),
    };
    match purpose {
        Purpose::Open { .. } | Purpose::Heightmap => dialog.pick_multiple(),
        Purpose::Save { .. } | Purpose::Trace => dialog.save_file(),
        Purpose::ExportFolder => dialog.pick_directory(),
    }
    model.memory.dialogs.chooser = Some((dialog, purpose));
}

pub(super) fn show(context: &Context, model: &mut PanelModel) {
    #[cfg(not(target_family = "wasm"))]
    if model.memory.dialogs.chooser.is_some() {
        return chooser(context, model);
    }
    if let Some(intent) = model.memory.dialogs.question.clone() {
        if modal(context, "Unsaved changes", &mut |ui| question(ui, model, intent.clone())) {
            model.memory.dialogs.question = None;
        }
    } else if let Some(offer) = model.recovery_offer {
        let mut answer = None;
        let closes = modal(context, "Unsaved work was found", &mut |ui| {
            answer = recovery_question(ui, offer);
            answer.is_some()
        });
        if closes {
            model.actions.push(Action::Recover(answer.unwrap_or(RecoveryAnswer::Later)));
        }
    } else if model.memory.dialogs.shows_export {
        model.memory.dialogs.shows_export = !modal(context, "Export", &mut |ui| export(ui, model));
    }
}

#[cfg(not(target_family = "wasm"))]
fn chooser(context: &Context, model: &mut PanelModel) {
    let is_closed = |(dialog, _): &mut (FileDialog, Purpose)| {
        dialog.config_mut().max_size =
            Some((context.viewport_rect().size() - vec2(30.0, 60.0)).max(dialog.config_mut().min_size));
        *dialog.update(context).state() != DialogState::Open
    };
    let Some((mut dialog, purpose)) = model.memory.dialogs.chooser.take_if(is_closed) else { return };
    let paths = if dialog.mode() == DialogMode::PickMultiple {
        dialog.take_picked_multiple()
    } else {
        dialog.take_picked().map(|path| vec![path])
    };
    let paths = paths.unwrap_or_default();
    let Some(path) = paths.iter().find(|path| extension_of(path) == "toml").or(paths.first()).cloned() else {
        return;
    };
    match purpose {
        // Someone who opens heightmaps here means to import them.
        Purpose::Open { .. } if EXTENSIONS.contains(&&*extension_of(&path)) => take_files(model, paths),
        // If the save failed, it fails again here, and the changes are kept.
        Purpose::Open { save_first } => model.actions.push(after(save_first, Action::Open(path))),
        Purpose::Save { then } => save_to(model, path, then),
        Purpose::Heightmap => take_files(model, paths),
        Purpose::Trace => model.actions.push(Action::SaveTrace(path)),
        Purpose::ExportFolder => model.memory.dialogs.export.folder = path.display().to_string(),
    }
}

/// Asks about unsaved changes, and says whether there was an answer.
fn question(ui: &mut Ui, model: &mut PanelModel, intent: Intent) -> bool {
    ui.label("Save the changes to this scenario first?");
    let [saves, discards, cancels] =
        ui.horizontal(|ui| ["Save", "Discard", "Cancel"].map(|label| ui.button(label).clicked())).inner;
    if saves {
        save(model, Some(intent));
    } else if discards {
        carry_out(model, None, intent);
    }
    saves || discards || cancels
}

fn recovery_question(ui: &mut Ui, offer: &Offer) -> Option<RecoveryAnswer> {
    let work = offer.document.as_ref().map_or("a new scenario".to_owned(), |path| path.display().to_string());
    let minutes = offer.modified.elapsed().unwrap_or_default().as_secs() / 60;
    let age = match minutes {
        0..2 => "a moment".to_owned(),
        2..120 => format!("{minutes} minutes"),
        120..2880 => format!("{} hours", minutes / 60),
        _ => format!("{} days", minutes / 1440),
    };
    ui.label(format!(
        "An earlier window ended without saving its changes to {work}.\nThe last of them was made {age} ago."
    ));
    let answers = [
        ("Restore", RecoveryAnswer::Restore),
        ("Delete them", RecoveryAnswer::Discard),
        ("Ask next time", RecoveryAnswer::Later),
    ];
    let clicked =
        ui.horizontal(|ui| answers.map(|(label, answer)| ui.button(label).clicked().then_some(answer)));
    clicked.inner.into_iter().flatten().next()
}

/// Shows the export form, and says whether it is to close.
fn export(ui: &mut Ui, model: &mut PanelModel) -> bool {
    // With a heightmap, only the world knows the map's size.
    let map = model.painter.map_or(model.scenario.map.region(), |painter| painter.world.region());
    let answer = model.memory.dialogs.export.show(ui, map.size);
    let closes = matches!(answer, Some(Answer::Write(_) | Answer::Cancel));
    match answer {
        Some(Answer::Write(export)) => model.actions.push(Action::Export(export)),
        Some(Answer::Browse) => choose_file(model, Purpose::ExportFolder),
        Some(Answer::Cancel) | None => {}
    }
    closes
}
