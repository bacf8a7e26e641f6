//! A copy of unsaved work, which outlives a crash and is offered at the next start.
//!
//! Each window has a *slot* of its own in the recovery folder: `NAME.toml` is the scenario, and
//! `NAME.lock` holds the path of the document, if it has one. The window keeps the second file locked
//! for as long as it runs, and the system frees the lock however the process ends. So a scenario whose
//! lock is free was left behind, and no window touches the slot of another that is still running.

use super::{
    document::{Document, Notice},
    history::History,
};
use crate::{Error, Result, Scenario, app::simulation::ActiveScenario, files};
use bevy::prelude::*;
use std::{
    fs::{self, File, TryLockError},
    io::{self, Read, Seek, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

/// Only the program's own window has this resource. Without it, no copy is kept or offered.
#[derive(Resource)]
pub(in crate::app) struct Recovery {
    folder: PathBuf,
    /// This window's slot, while it has unsaved work.
    own: Option<RecoverySlot>,
    /// The scenario that was last written there, or that could not be.
    copied: Option<Scenario>,
    /// Work that an earlier window left, until the user has decided about it.
    offer: Option<Offer>,
    has_warned: bool,
    has_quit: bool,
}

pub(in crate::app) struct Offer {
    slot: RecoverySlot,
    /// The file that the work was an edit of.
    pub document: Option<PathBuf>,
    pub modified: SystemTime,
}

struct RecoverySlot {
    scenario_path: PathBuf,
    lock: File,
}

impl RecoverySlot {
    fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let (lock, path) =
            tempfile::Builder::new().prefix("unsaved-").suffix(".lock").tempfile_in(folder)?.keep()?;
        // A file system without locks still gets its copy.
        let _ = lock.try_lock();
        Ok(Self { scenario_path: path.with_extension("toml"), lock })
    }

    /// Takes over the slot of this scenario, unless a running window has it.
    fn claim(scenario_path: PathBuf) -> Option<Self> {
        let lock_path = scenario_path.with_extension("lock");
        let lock =
            File::options().read(true).write(true).create(true).truncate(false).open(lock_path).ok()?;
        let is_in_use = matches!(lock.try_lock(), Err(TryLockError::WouldBlock));
        (!is_in_use && scenario_path.is_file()).then_some(Self { scenario_path, lock })
    }

    fn write(&mut self, scenario: &Scenario, document: Option<&Path>) -> Result<()> {
        // Settings that contradict each other cannot be saved, but the strokes beside them must not be lost.
        let text = scenario.text_at(&self.scenario_path).unwrap_or_else(|_| scenario.to_toml());
        files::write(&self.scenario_path, |out| {
            let document = document.map(files::resolve).unwrap_or_default();
            self.lock.set_len(0)?;
            self.lock.rewind()?;
            self.lock.write_all(document.to_str().unwrap_or_default().as_bytes())?;
            out.write_all(text.as_bytes())
        })
    }

    fn document(&mut self) -> Option<PathBuf> {
        let mut path = String::new();
        self.lock.read_to_string(&mut path).ok()?;
        (!path.is_empty()).then(|| path.into())
    }

    fn delete(self) {
        // If this fails, the copy is only offered once more.
        let _ = fs::remove_file(&self.scenario_path);
        #[cfg_attr(target_family = "wasm", expect(clippy::drop_non_drop, reason = "a page has no files"))]
        drop(self.lock);
        let _ = fs::remove_file(self.scenario_path.with_extension("lock"));
    }
}

impl Recovery {
    pub fn of_user() -> Option<Self> {
        let folders = directories::ProjectDirs::from("", "", "terraswarm")?;
        Some(Self::new(folders.state_dir().unwrap_or(folders.data_local_dir()).join("recovery")))
    }

    pub fn new(folder: PathBuf) -> Self {
        Self {
            offer: newest_left_behind(&folder),
            folder,
            own: None,
            copied: None,
            has_warned: false,
            has_quit: false,
        }
    }

    pub fn offer(&self) -> Option<&Offer> {
        self.offer.as_ref()
    }

    /// Gives the offered scenario and the path of its document. Its slot becomes this window's, so
    /// that the work is on the disk at every moment. A copy that cannot be read stays where it is.
    pub fn restore(&mut self) -> Result<Option<(Scenario, Option<PathBuf>)>> {
        let Some(Offer { slot, document, .. }) = self.offer.take() else { return Ok(None) };
        let scenario = Scenario::load(&slot.scenario_path)?;
        self.delete_own();
        self.own = Some(slot);
        Ok(Some((scenario, document)))
    }

    /// Deletes the offered copy, and offers the next if there is one.
    pub fn discard(&mut self) {
        if let Some(offer) = self.offer.take() {
            offer.slot.delete();
            self.offer = newest_left_behind(&self.folder);
        }
    }

    /// Leaves the offered copy for the next start.
    pub fn postpone(&mut self) {
        self.offer = None;
    }

    /// The user has quit, and so has saved the work or chosen to lose it.
    pub fn quit(&mut self) {
        self.delete_own();
        self.has_quit = true;
    }

    fn delete_own(&mut self) {
        self.copied = None;
        if let Some(slot) = self.own.take() {
            slot.delete();
        }
    }

    fn write(&mut self, scenario: &Scenario, document: Option<&Path>) -> Result<()> {
        self.copied = Some(scenario.clone());
        let slot = match &mut self.own {
            Some(slot) => slot,
            none => none.insert(
                RecoverySlot::create(&self.folder)
                    .map_err(|source| Error::Write { path: self.folder.clone(), source })?,
            ),
        };
        slot.write(scenario, document)
    }
}

fn newest_left_behind(folder: &Path) -> Option<Offer> {
    let mut newest: Option<Offer> = None;
    for path in fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()) {
        if path.extension().is_some_and(|extension| extension == "toml")
            && let Some(modified) = files::modified(&path)
            && newest.as_ref().is_none_or(|newest| newest.modified < modified)
            && let Some(mut slot) = RecoverySlot::claim(path)
        {
            newest = Some(Offer { document: slot.document(), slot, modified });
        }
    }
    newest
}

/// Copies the scenario after each finished edit, and deletes the copy once nothing is unsaved.
pub(super) fn keep_copy(
    recovery: Option<ResMut<Recovery>>,
    scenario: Res<ActiveScenario>,
    document: Res<Document>,
    history: Res<History>,
    mut notice: ResMut<Notice>,
) {
    let Some(mut recovery) = recovery.filter(|recovery| !recovery.has_quit && !history.is_dragging) else {
        return;
    };
    if !document.differs_from(&scenario) {
        recovery.delete_own();
    } else if recovery.copied.as_ref() != Some(&scenario)
        && let Err(error) = recovery.write(&scenario, document.path())
        && !std::mem::replace(&mut recovery.has_warned, true)
    {
        notice.0 = Some(Err(format!("Unsaved work has no recovery copy: {error}.")));
    }
}
