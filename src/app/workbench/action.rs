//! Everything that a button, a key or a dropped file can ask for.

use super::{
    delivery::{self, Exported},
    document::{Document, Notice},
    history::{History, Snapshot},
    recovery::Recovery,
    screenshot::TakeScreenshot,
    view::View,
};
use crate::{
    Error, Export, Result, Scenario, Seed,
    app::{
        job::Job,
        schedule::Busy,
        simulation::{ActiveScenario, ActiveWorld, Playback, Race, Search, SearchCommand},
    },
    files,
    scenario::Fitted,
    sites::race::lessons,
    terrain::MAX_ORIGIN,
};
use bevy::{ecs::system::SystemParam, prelude::*};
use rand::{TryRng, rngs::SysRng};
use std::path::PathBuf;

/// A request from the user. The panels only send these, and [`perform`] carries them out.
#[derive(Message, Clone, Debug)]
pub(in crate::app) enum Action {
    RunOrPause,
    Search(SearchCommand),
    NewSeed,
    Seed(Seed),
    Preset(&'static str),
    /// Opens the lesson with this index.
    Lesson(usize),
    Undo,
    Redo,
    /// Moves the map to the view.
    SearchHere,
    Open(PathBuf),
    Save(PathBuf),
    /// Opens the scenario in the fragment of an address.
    #[cfg(target_family = "wasm")]
    OpenLink(String),
    /// Puts the scenario in the page's address, and that on the clipboard.
    #[cfg(target_family = "wasm")]
    CopyLink,
    /// Opens a heightmap, or several adjacent tiles as one.
    UseHeightmap(Vec<PathBuf>),
    Export(Export),
    SaveTrace(PathBuf),
    Screenshot,
    /// Stops the export that is being written.
    CancelExport,
    /// Stops reading a heightmap.
    CancelOpening,
    /// Answers the offer of work that an earlier window left unsaved.
    Recover(RecoveryAnswer),
    /// Does the second only if the first succeeds.
    Both(Box<[Action; 2]>),
    Quit,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::app) enum RecoveryAnswer {
    Restore,
    Discard,
    Later,
}

/// The reading and writing of files that goes on in the background.
#[derive(Resource, Default)]
pub(in crate::app) struct FileJobs {
    pub exporting: Job<Result<Exported>>,
    /// Reads a heightmap, and fits the scenario to it.
    pub opening: Job<Result<Fitted>>,
}

/// Everything that an action may read or change.
#[derive(SystemParam)]
pub(super) struct Targets<'w> {
    scenario: ResMut<'w, ActiveScenario>,
    race: ResMut<'w, Race>,
    history: ResMut<'w, History>,
    document: ResMut<'w, Document>,
    playback: ResMut<'w, Playback>,
    view: ResMut<'w, View>,
    world: Option<Res<'w, ActiveWorld>>,
    search: Option<Res<'w, Search>>,
    jobs: ResMut<'w, FileJobs>,
    recovery: Option<ResMut<'w, Recovery>>,
    search_commands: MessageWriter<'w, SearchCommand>,
    screenshots: MessageWriter<'w, TakeScreenshot>,
    exit: MessageWriter<'w, AppExit>,
}

pub(super) fn perform(
    mut actions: MessageReader<Action>,
    mut targets: Targets,
    mut notice: ResMut<Notice>,
    mut busy: ResMut<Busy>,
) {
    for action in actions.read() {
        targets.history.record(&targets.scenario, &targets.race);
        // Good news is stale by now. Bad news stays until it is dismissed or replaced.
        notice.0.take_if(|told| told.is_ok());
        if let Some(outcome) = targets.perform(action).transpose() {
            notice.tell(outcome);
        }
    }
    busy.0 |= targets.jobs.opening.is_running() || targets.jobs.exporting.is_running();
    if let Some(fitted) = targets.jobs.opening.take_result() {
        notice.tell(fitted.flatten().and_then(|fitted| targets.use_heightmap(fitted)));
    }
    if let Some(outcome) = targets.jobs.exporting.take_result() {
        notice.tell(outcome.flatten().map(Exported::hand_over));
    }
}

impl Targets<'_> {
    /// Gives what the user should be told, if anything.
    fn perform(&mut self, action: &Action) -> Result<Option<String>> {
        // A heightmap that arrived after one of these would change a scenario that it was not meant for.
        if matches!(
            action,
            Action::Preset(_)
                | Action::Lesson(_)
                | Action::Open(_)
                | Action::Undo
                | Action::Redo
                | Action::Recover(_)
        ) {
            self.jobs.opening.cancel();
        }
        let scenario = &mut self.scenario;
        match action {
            Action::RunOrPause if self.search.as_ref().is_some_and(|search| search.stop().is_some()) => {
                self.search_commands.write(SearchCommand::Restart);
            }
            Action::RunOrPause => self.playback.running ^= true,
            Action::Search(command) => _ = self.search_commands.write(*command),
            Action::NewSeed => self.reseed(),
            Action::Seed(seed) => scenario.0 = scenario.reseeded(seed.clone()),
            Action::Preset(name) => self.start_from(Scenario::preset(name)?, Race::default()),
            Action::Lesson(index) => {
                let lesson = &lessons()[*index];
                self.start_from(
                    lesson.scenario.clone(),
                    Race { contenders: lesson.contenders.clone(), lesson: Some(*index) },
                );
                self.playback.running = true;
                self.view.fit();
            }
            Action::Undo | Action::Redo => {
                let Snapshot { scenario, race } =
                    if matches!(action, Action::Undo) { self.history.undo() } else { self.history.redo() };
                self.scenario.0 = scenario;
                self.race.set_if_neq(race);
            }
            Action::SearchHere => {
                let size = scenario.map.region().size;
                let corner = |axis: usize| (self.view.centre[axis] - size[axis] as f64 / 2.0).round() as i64;
                scenario.map.origin =
                    [0, 1].map(|axis| corner(axis).clamp((-MAX_ORIGIN).into(), MAX_ORIGIN.into()));
                scenario.sites.pinned.clear();
                self.playback.running = true;
            }
            Action::Open(path) => {
                let (opened, warning) = self.document.open(path)?;
                scenario.0 = opened;
                self.race.set_if_neq(Race::default());
                return Ok(Some(format!(
                    "Opened {}.",
                    warning.unwrap_or_else(|| path.display().to_string())
                )));
            }
            Action::Save(path) => {
                self.document.save(path, scenario)?;
                return Ok(Some(delivery::hand_over(path)));
            }
            #[cfg(target_family = "wasm")]
            Action::OpenLink(link) => {
                scenario.0 = Scenario::from_link(link)?;
                *self.document = Document::new(None, scenario.0.clone());
                self.race.set_if_neq(Race::default());
                self.jobs.opening.cancel();
            }
            #[cfg(target_family = "wasm")]
            Action::CopyLink => {
                let is_copied = crate::app::page::share_link(&scenario.to_link()?);
                let place = if is_copied { "on the clipboard, and in" } else { "in" };
                return Ok(Some(format!("The link is {place} the address bar.")));
            }
            Action::UseHeightmap(paths) => {
                let paths = paths.clone();
                let scenario = scenario.with_function(default());
                self.jobs.opening.start(move || scenario.fitted_to_files(&paths));
            }
            Action::Export(_) | Action::Quit if self.jobs.exporting.is_running() => {
                return Err(Error::Failed("Wait for the export that is running, or cancel it.".into()));
            }
            Action::Export(export) => {
                let Some(world) = &self.world else { return Ok(None) };
                let export = export.clone();
                let world = world.0.clone();
                let scenario = scenario.0.clone();
                // The world on screen may lag behind the latest edit.
                self.jobs.exporting.start(move || Exported::new(&export, &world.regenerate(&scenario)?));
            }
            Action::SaveTrace(path) => {
                let Some(search) = &self.search else { return Ok(None) };
                if search.is_race() {
                    return Err(Error::Failed(
                        "The plots of a race cannot be saved. End the race first.".into(),
                    ));
                }
                files::write(path, |out| search.swarm().trace.write_csv(out))?;
                return Ok(Some(delivery::hand_over(path)));
            }
            Action::Screenshot => _ = self.screenshots.write(TakeScreenshot::numbered()),
            Action::Both(actions) => {
                return self.perform(&actions[0]).and_then(|_| self.perform(&actions[1]));
            }
            Action::CancelExport => self.jobs.exporting.cancel(),
            Action::CancelOpening => self.jobs.opening.cancel(),
            Action::Recover(answer) => return self.answer_recovery(*answer),
            Action::Quit => {
                if let Some(recovery) = &mut self.recovery {
                    recovery.quit();
                }
                self.exit.write(AppExit::Success);
            }
        }
        Ok(None)
    }

    /// Gives the land a new seed. A test function has none, so there the swarms get it.
    fn reseed(&mut self) {
        // Six digits are easy to note down.
        let random = SysRng.try_next_u64().map(|random| Seed::from(random % 1_000_000));
        let after = |seed: &Seed| random.as_ref().map_or_else(|_| seed.after(1), Seed::clone);
        if self.scenario.function().is_none() {
            self.scenario.0 = self.scenario.reseeded(after(&self.scenario.seed));
        } else if self.race.is_on() {
            for contender in &mut self.race.contenders {
                contender.swarm.seed = after(&contender.swarm.seed);
            }
        } else {
            self.scenario.swarm.seed = after(&self.scenario.swarm.seed);
        }
    }

    /// Replaces the scenario with one of those that come with the program.
    fn start_from(&mut self, preset: Scenario, race: Race) {
        self.document.note_preset(&self.scenario, &preset);
        self.scenario.0 = preset;
        self.race.set_if_neq(race);
    }

    fn answer_recovery(&mut self, answer: RecoveryAnswer) -> Result<Option<String>> {
        let Some(recovery) = &mut self.recovery else { return Ok(None) };
        match answer {
            RecoveryAnswer::Discard => recovery.discard(),
            RecoveryAnswer::Later => recovery.postpone(),
            RecoveryAnswer::Restore => {
                if let Some((scenario, path)) = recovery.restore()? {
                    self.document.reopen(path.as_deref());
                    self.scenario.0 = scenario;
                    return Ok(Some("Restored your work. It is not saved yet.".to_owned()));
                }
            }
        }
        Ok(None)
    }

    /// The files and their keys come as one step of undo. Other edits since they were asked for stay.
    fn use_heightmap(&mut self, fitted: Fitted) -> Result<String> {
        self.history.record(&self.scenario, &self.race);
        fitted.apply_to(&mut self.scenario)?;
        // Land has been asked for, so it takes the place of any test function.
        self.scenario.fitness.function = default();
        let opened = format!("Opened {}.", fitted.scenario.terrain.heightmap.unwrap_or_default().display());
        Ok(fitted.note.map_or(opened, |note| format!("The scenario is {note}")))
    }
}
