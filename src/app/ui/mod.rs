//! The egui interface. Each panel is a plain function of a `Ui` and a [`PanelModel`].

mod balance;
mod brush;
mod dialogs;

mod fields;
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
mod settings;
mod sites;
#[cfg(test)]
mod tests;
mod theme;

mod timeline;
mod toolbar;

use super::{
    graphics::{Chunks, DisplayOptions, ScreenMapping, Terrain3d},
    schedule::Busy,
    simulation::{ActiveScenario, Generation, Particle, Playback, Position, Search},
    workbench::{
        action::{Action, FileJobs},
        camera::View,
        document::{Document, Notice},
        history::History,
        recovery::Recovery,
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
    app.add_plugins((input_fixes::plugin, layout::plugin))
        .add_systems(EguiPrimaryContextPass, draw)
        .add_systems(PostUpdate, name_window);
}

fn show(ui: &mut Ui, model: &mut PanelModel) {
    theme::install(ui.ctx(), &mut model.memory.tileset);
    keys::obey(ui.ctx(), model);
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
    display: ResMut<'w, DisplayOptions>,
    layout: ResMut<'w, PanelLayout>,
    view: ResMut<'w, View>,
    playback: ResMut<'w, Playback>,
    history: ResMut<'w, History>,
    notice: ResMut<'w, Notice>,
    busy: ResMut<'w, Busy>,
    actions: MessageWriter<'w, Action>,
    document: Res<'w, Document>,
    generation: Res<'w, Generation>,
    file_jobs: Res<'w, FileJobs>,
    recovery: Option<Res<'w, Recovery>>,
    search: Option<Res<'w, Search>>,
    chunks: Res<'w, Chunks>,
    terrain_3d: Res<'w, Terrain3d>,
    screen: Option<Res<'w, ScreenMapping>>,
    particles: Query<'w, 's, (&'static Particle, &'static Position)>,
    memory: Local<'s, PanelMemory>,
}

impl Sources<'_, '_> {
    /// Shows the panels on a fresh model, and applies what they did with it. `before` sees the model first.
    fn with_model(&mut self, ui: &mut Ui, before: &mut dyn FnMut(&mut PanelModel)) {
        let particles = || {
            let Some(search) = &self.search else { return Vec::new() };
            let drawn = |(particle, position): (&Particle, &Position)| {
                (particle.id(), search.swarm().drawn_position(particle.id(), position, self.playback.glide))
            };
            self.particles.iter().map(drawn).collect()
        };
        let mut model = PanelModel {
            scenario: self.scenario.0.clone(),
            display: self.display.clone(),
            layout: *self.layout,
            view: self.view.clone(),
            playback: self.playback.clone(),
            actions: Vec::new(),
            undo_steps: Vec::new(),
            memory: &mut self.memory,
            history: &self.history,
            document: &self.document,
            notice: &mut self.notice,
            generation: &self.generation,
            file_jobs: &self.file_jobs,
            recovery_offer: self.recovery.as_deref().and_then(Recovery::offer),
            search: self.search.as_deref(),
            painter: self.terrain_3d.painter().or(self.chunks.painter.as_deref()),
            screen: self.screen.as_deref(),
            particles: &particles,
        };
        before(&mut model);
        show(ui, &mut model);
        let PanelModel { scenario, display, layout, view, playback, actions, undo_steps, .. } = model;
        undo_steps.iter().for_each(|step| self.history.record(step));
        self.busy.0 |= self.scenario.set_if_neq(ActiveScenario(scenario))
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
) -> Result {
    sources.with_model(&mut whole_window(contexts.ctx_mut()?), &mut |model| {
        for drop in drops.read() {
            if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
                dialogs::take_dropped_file(model, path_buf);
            }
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
