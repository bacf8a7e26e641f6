//! The open scenario file: whether it is saved, and reloading it when it changes elsewhere.

use crate::{
    Result, Scenario,
    app::{job::JobFailed, schedule::Busy, simulation::ActiveScenario},
    files,
};
use bevy::{
    prelude::*,
    winit::{EventLoopProxyWrapper, WinitUserEvent},
};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, SystemTime},
};

/// The outcome of the latest thing that the user asked for.
#[derive(Resource, Default)]
pub(in crate::app) struct Notice(pub Option<Result<String, String>>);

impl Notice {
    pub fn tell(&mut self, outcome: Result<String>) {
        self.0 = Some(outcome.map_err(|error| error.to_string()));
    }
}

/// A file, and how to read it: the command line's preset and options still apply on a reload.
#[derive(Resource)]
pub(crate) struct ScenarioFile {
    pub path: PathBuf,
    pub read: Box<dyn Fn() -> Result<Scenario> + Send + Sync>,
}

/// What the window edits: a file, or a scenario that has none yet.
#[derive(Resource)]
pub(in crate::app) struct Document {
    file: Option<ScenarioFile>,
    /// The file's modification time when it was last read or written.
    modified: Option<SystemTime>,
    /// The scenario as it was then, or as the window opened with it.
    saved: Scenario,
    /// Presets that were chosen while nothing was edited. They do not count as unsaved work.
    presets: Vec<Scenario>,
    /// The thread that watches the file lives as long as this does.
    watch: Option<Arc<PathBuf>>,
}

impl Document {
    pub fn new(file: Option<ScenarioFile>, saved: Scenario) -> Self {
        Self {
            modified: file.as_ref().and_then(|file| files::modified(&file.path)),
            file,
            saved,
            presets: Vec::new(),
            watch: None,
        }
    }

    pub fn of_whole_file(path: &Path, saved: Scenario) -> Self {
        let source = path.to_owned();
        Self::new(
            Some(ScenarioFile { path: path.to_owned(), read: Box::new(move || Scenario::load(&source)) }),
            saved,
        )
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    /// Whether `scenario` has changes that would be lost on quitting.
    pub fn differs_from(&self, scenario: &Scenario) -> bool {
        self.saved != *scenario && !self.presets.contains(scenario)
    }

    /// Notes that `preset` replaces `before`. If that had unsaved edits, undo can still bring them
    /// back, and so the document stays unsaved.
    pub fn note_preset(&mut self, before: &Scenario, preset: &Scenario) {
        if !self.differs_from(before) && self.differs_from(preset) {
            self.presets.push(preset.clone());
        }
    }

    /// Gives the file's scenario, and any warning about how it was read.
    pub fn open(&mut self, path: &Path) -> Result<(Scenario, Option<String>)> {
        let mut scenario = Scenario::default();
        let warning = scenario.merge_file(path)?;
        scenario.validate().map_err(|error| error.within(path.display()))?;
        *self = Self::of_whole_file(path, scenario.clone());
        Ok((scenario, warning))
    }

    /// Makes this the document of recovered work: the file that it was an edit of, if that still opens.
    /// Either way, saving the work cannot overwrite another file that was open.
    pub fn reopen(&mut self, path: Option<&Path>) {
        if path.is_none_or(|path| self.open(path).is_err()) {
            *self = Self::new(None, self.saved.clone());
        }
    }

    pub fn save(&mut self, path: &Path, scenario: &Scenario) -> Result<()> {
        files::check_not_input(path, scenario.terrain.heightmap.as_deref())?;
        scenario.save(path)?;
        *self = Self::of_whole_file(path, scenario.clone());
        Ok(())
    }
}

pub(super) fn begin(ecs: &mut World) {
    // A page that is reloaded brings back the document that it had.
    if !ecs.contains_resource::<Document>() {
        let document = Document::new(ecs.remove_resource(), ecs.resource::<ActiveScenario>().0.clone());
        ecs.insert_resource(document);
    }
}

pub(super) fn show_failures(mut failures: MessageReader<JobFailed>, mut notice: ResMut<Notice>) {
    if let Some(JobFailed(text)) = failures.read().last() {
        notice.0 = Some(Err(text.clone()));
    }
}

/// Reads the file again if something else has changed it.
pub(super) fn reload(
    mut document: ResMut<Document>,
    mut scenario: ResMut<ActiveScenario>,
    mut notice: ResMut<Notice>,
    mut busy: ResMut<Busy>,
    event_loop: Option<Res<EventLoopProxyWrapper>>,
) {
    // A page holds a copy of the file, and cannot see the original change.
    if cfg!(target_family = "wasm") {
        return;
    }
    let Document { file: Some(file), modified, saved, watch, .. } = &mut *document else { return };
    if let (None, Some(event_loop)) = (&watch, event_loop) {
        *watch = Some(wake_on_change(&file.path, &event_loop));
    }
    // An editor may remove the file for a moment as it saves.
    let Some(now) = files::modified(&file.path).filter(|now| Some(*now) != *modified) else { return };
    *modified = Some(now);
    busy.0 = true;
    let read = (file.read)().and_then(|read| read.validate().map(|()| read));
    notice.tell(read.map(|read| {
        let hint = if *saved == scenario.0 { "" } else { " Undo brings back your unsaved changes." };
        *saved = read.clone();
        scenario.set_if_neq(ActiveScenario(read));
        format!("Reloaded {}.{hint}", file.path.display())
    }));
}

/// An idle window runs no frames, so a thread looks at the file for it.
fn wake_on_change(path: &Path, event_loop: &EventLoopProxyWrapper) -> Arc<PathBuf> {
    let watch = Arc::new(path.to_owned());
    let watched = Arc::downgrade(&watch);
    let event_loop = (**event_loop).clone();
    let mut known = files::modified(path);
    std::thread::spawn(move || {
        while let Some(now) = watched.upgrade().map(|path| files::modified(&path)) {
            if std::mem::replace(&mut known, now) != now
                && event_loop.send_event(WinitUserEvent::WakeUp).is_err()
            {
                return;
            }
            std::thread::sleep(Duration::from_millis(300));
        }
    });
    watch
}
