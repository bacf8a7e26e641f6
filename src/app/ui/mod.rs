//! The egui interface. Each panel is a plain function of a `Ui` and a [`PanelModel`].

mod brush;
mod dialogs;

mod gallery;
mod input_fixes;
mod inspect;
mod keys;
pub(super) mod layout;
mod legend;
mod map_area;
mod model;
mod panels;
mod pins;
mod plots;
mod race;
mod settings;
mod sites;
mod starts;
#[cfg(test)]
mod tests;
mod theme;

mod timeline;
mod toolbar;

use super::{
    graphics::{Chunks, DisplayOptions, ScreenMapping, Terrain3d},
    schedule::Busy,
    simulation::{ActiveScenario, Generation, Particle, Playback, Position, Race, Search, SwarmIndex},
    workbench::{
        action::{Action, FileJobs},
        document::{Document, Notice},
        history::History,
        recovery::Recovery,
        view::View,
    },
};

use bevy::{
    ecs::system::SystemParam,
    prelude::*,
    window::{PrimaryWindow, WindowCloseRequested},
};
use bevy_egui::{
    EguiContexts, EguiPlugin, EguiPrimaryContextPass,
    egui::{self, Ui},
};
use dialogs::state::Intent;
use layout::PanelLayout;
use model::{PanelMemory, PanelModel};

pub(super) fn plugin(app: &mut App) {
    if !app.is_plugin_added::<EguiPlugin>() {
        app.add_plugins(EguiPlugin::default());
    }
    #[cfg(target_family = "wasm")]
    app.add_message::<super::page::LinkFollowed>();
    app.add_plugins((input_fixes::plugin, layout::plugin))
        .add_systems(EguiPrimaryContextPass, draw)
        .add_systems(PostUpdate, name_window);
}

fn show(ui: &mut Ui, model: &mut PanelModel) {
    theme::install(ui.ctx(), &mut model.memory.tileset);
    keys::obey(ui.ctx(), model);
    model.memory.brush.is_in_hand &= model.can_paint();
    race::update(model);
    let side_panel = panels::show(ui, model);
    brush::bar::show(ui, model);
    let area = ui.available_rect_before_wrap();
    map_area::show(ui, model, side_panel);
    panels::handles(ui, model, area);
    dialogs::show(ui.ctx(), model);
    gallery::show(ui.ctx(), model);
    keys::show_list(ui.ctx(), model);
}

/// The resources that a [`PanelModel`] is made from.
#[derive(SystemParam)]
struct Sources<'w, 's> {
    scenario: ResMut<'w, ActiveScenario>,
    race: ResMut<'w, Race>,
    display: ResMut<'w, DisplayOptions>,
    layout: ResMut<'w, PanelLayout>,
    view: ResMut<'w, View>,
    playback: ResMut<'w, Playback>,
    history: ResMut<'w, History>,
    notice: ResMut<'w, Notice>,
    busy: ResMut<'w, Busy>,
    actions: MessageWriter<'w, Action>,

    generation: Res<'w, Generation>,
    files: FileSources<'w>,
    search: Option<Res<'w, Search>>,
    pictures: PictureSources<'w>,
    particles: Query<'w, 's, (&'static SwarmIndex, &'static Particle, &'static Position)>,
    memory: Local<'s, PanelMemory>,
}

#[derive(SystemParam)]
struct FileSources<'w> {
    document: Res<'w, Document>,
    jobs: Res<'w, FileJobs>,
    recovery: Option<Res<'w, Recovery>>,
}

#[derive(SystemParam)]
struct PictureSources<'w> {
    chunks: Res<'w, Chunks>,
    terrain_3d: Res<'w, Terrain3d>,
    screen: Option<Res<'w, ScreenMapping>>,
}

impl Sources<'_, '_> {
    /// Shows the panels on a fresh model, and applies what they did with it. `before` sees the model first.
    fn with_model(&mut self, ui: &mut Ui, before: &mut dyn FnMut(&mut PanelModel)) {
        let particles = |index: usize| {
            let Some(swarm) = self.search.as_ref().and_then(|search| search.swarms.get(index)) else {
                return Vec::new();
            };
            let members = self.particles.iter().filter(|(its_swarm, ..)| its_swarm.get() == index);
            members
                .map(|(_, particle, position)| {
                    (particle.id(), swarm.drawn_position(particle.id(), position, self.playback.glide))
                })
                .collect()
        };
        let mut model = PanelModel {
            scenario: self.scenario.0.clone(),
            race: self.race.clone(),
            display: self.display.clone(),
            layout: *self.layout,
            view: self.view.clone(),
            playback: self.playback.clone(),
            actions: Vec::new(),
            undo_steps: Vec::new(),
            memory: &mut self.memory,
            history: &self.history,
            document: &self.files.document,
            notice: &mut self.notice,
            generation: &self.generation,
            file_jobs: &self.files.jobs,
            recovery_offer: self.files.recovery.as_deref().and_then(Recovery::offer),
            search: self.search.as_deref(),
            painter: self.pictures.terrain_3d.painter().or(self.pictures.chunks.painter.as_deref()),
            screen: self.pictures.screen.as_deref(),
            particles: &particles,
        };
        before(&mut model);
        show(ui, &mut model);
        let PanelModel { scenario, race, display, layout, view, playback, actions, undo_steps, .. } = model;
        undo_steps.iter().for_each(|step| self.history.record(step, &race));
        self.busy.0 |= self.scenario.set_if_neq(ActiveScenario(scenario))
            | self.race.set_if_neq(race)
            | self.memory.repetition.is_running()
            | self.display.set_if_neq(display)
            | self.layout.set_if_neq(layout)
            | self.memory.gallery.is_filling
            | self.view.set_if_neq(view)
            | self.playback.set_if_neq(playback)
            | !actions.is_empty();
        self.actions.write_batch(actions);
        self.history.is_dragging = ui.input(|input| input.pointer.any_down());
    }
}

fn whole_window(context: &egui::Context) -> Ui {
    let place =
        egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    Ui::new(context.clone(), "window".into(), place)
}

fn draw(
    mut contexts: EguiContexts,
    mut sources: Sources,
    mut drops: MessageReader<FileDragAndDrop>,
    mut closes: MessageReader<WindowCloseRequested>,
    #[cfg(target_family = "wasm")] mut links: MessageReader<super::page::LinkFollowed>,
) -> Result {
    sources.with_model(&mut whole_window(contexts.ctx_mut()?), &mut |model| {
        // Files that are dropped together arrive in one frame.
        let dropped = drops.read().filter_map(|drop| match drop {
            FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
            _ => None,
        });
        dialogs::take_files(model, dropped.collect());
        #[cfg(target_family = "wasm")]
        if let Some(link) = links.read().last() {
            dialogs::intend(model, Intent::Act(Action::OpenLink(link.0.clone())));
        }
        if closes.read().count() > 0 {
            dialogs::intend(model, Intent::Act(Action::Quit));
        }
    });
    Ok(())
}

fn name_window(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    document: Res<Document>,
    scenario: Res<ActiveScenario>,
) {
    let name = document.path().and_then(|path| path.file_name()).map(|name| format!("{} - ", name.display()));
    let title = format!(
        "{}{}terraswarm",
        if document.differs_from(&scenario) { "*" } else { "" },
        name.unwrap_or_default()
    );
    if window.title != title {
        window.title = title;
    }
}
