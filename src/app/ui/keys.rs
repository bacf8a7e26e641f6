//! Keyboard shortcuts, and the list of them.

use super::{
    brush,
    dialogs::{self, state::Intent},
    gallery::state::Sheet,
    model::PanelModel,
    theme,
};
use crate::{
    app::{
        graphics::HeightSource,
        simulation::{Race, SearchCommand},
        workbench::action::Action,
    },
    picture::Layer,
};
use bevy_egui::egui::{Context, Grid, Key, KeyboardShortcut, Modifiers, RichText, Ui};
use std::ops::RangeInclusive;

/// The speeds that the user can choose, in iterations per second.
pub(super) const SPEEDS: RangeInclusive<f32> = 1.0..=1000.0;
const LAYER_KEYS: [Key; Layer::ALL.len()] =
    [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];

/// Something that both a key and a button do.
pub(super) struct Command {
    pub shortcut: KeyboardShortcut,
    pub help: &'static str,
    pub run: fn(&mut PanelModel),
}

const fn command(modifiers: Modifiers, key: Key, help: &'static str, run: fn(&mut PanelModel)) -> Command {
    Command { shortcut: KeyboardShortcut::new(modifiers, key), help, run }
}

const PLAIN: Modifiers = Modifiers::NONE;
const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(super) const RUN: Command =
    command(PLAIN, Key::Space, "Run or pause", |model| model.actions.push(Action::RunOrPause));
pub(super) const STEP: Command = command(PLAIN, Key::ArrowRight, "Run one iteration", |model| {
    model.actions.push(Action::Search(SearchCommand::Step))
});
const BACK: Command = command(PLAIN, Key::ArrowLeft, "Go back one iteration", |model| {
    model.actions.extend(
        model.search.map(|search| Action::Search(SearchCommand::Seek(search.iterations().saturating_sub(1)))),
    );
});
pub(super) const RESTART: Command = command(PLAIN, Key::R, "Restart the search", |model| {
    model.actions.push(Action::Search(SearchCommand::Restart))
});
pub(super) const NEW_SEED: Command =
    command(PLAIN, Key::N, "Try a new seed", |model| model.actions.push(Action::NewSeed));
const FASTER: Command = command(PLAIN, Key::ArrowUp, "Faster", |model| {
    model.playback.speed = (model.playback.speed * 2.0).min(*SPEEDS.end())
});
const SLOWER: Command = command(PLAIN, Key::ArrowDown, "Slower", |model| {
    model.playback.speed = (model.playback.speed / 2.0).max(*SPEEDS.start())
});
pub(super) const FIT: Command = command(PLAIN, Key::F, "Fit the map in the view", |model| model.view.fit());
pub(super) const SEARCH_HERE: Command =
    command(PLAIN, Key::H, "Move the map to the view, and search there", |model| {
        model.actions.extend(model.scenario.function().is_none().then_some(Action::SearchHere))
    });
pub(super) const RELIEF: Command = command(PLAIN, Key::V, "Switch between the flat map and 3-D", |model| {
    model.display.relief = model.display.relief.xor(Some(HeightSource::Land));
});
pub(super) const MAP_ONLY: Command =
    command(PLAIN, Key::P, "Hide or show all panels", |model| model.layout.map_only ^= true);
pub(super) const PRESETS: Command =
    command(PLAIN, Key::G, "Open the gallery of presets and lessons", |model| {
        model.memory.gallery.open = Some(Sheet::Presets)
    });
pub(super) const SEEDS: Command = command(PLAIN, Key::S, "Look at the next seeds", |model| {
    model.memory.gallery.open = model.scenario.function().is_none().then_some(Sheet::Seeds { page: 0 })
});
pub(super) const RACE: Command =
    command(PLAIN, Key::C, "Race swarms against each other, or end the race", |model| {
        model.race =
            if model.race.is_on() { Race::default() } else { Race::against_a_rival(&model.scenario.swarm) };
        model.playback.running = true;
    });
const LINKS: Command =
    command(PLAIN, Key::I, "Show or hide who informs whom", |model| model.display.links ^= true);
pub(super) const PAINT: Command = command(PLAIN, Key::B, "Take up the brush, or put it away", |model| {
    model.memory.brush.is_in_hand ^= true
});
const OPTIMUM: Command =
    command(PLAIN, Key::O, "Show or hide the true optimum", |model| match model.scenario.function() {
        Some(_) => model.display.minima ^= true,
        None => model.display.optimum ^= true,
    });
const SCREENSHOT_HELP: &str = if cfg!(target_family = "wasm") {
    "Download a screenshot"
} else {
    "Save a screenshot in the working folder"
};
pub(super) const SCREENSHOT: Command =
    command(PLAIN, Key::F12, SCREENSHOT_HELP, |model| model.actions.push(Action::Screenshot));
pub(super) const REDO: Command =
    command(CONTROL_SHIFT, Key::Z, "Redo", |model| model.actions.push(Action::Redo));
pub(super) const UNDO: Command = command(CONTROL, Key::Z, "Undo", |model| model.actions.push(Action::Undo));
pub(super) const OPEN: Command =
    command(CONTROL, Key::O, "Open a scenario", |model| dialogs::intend(model, Intent::ChooseScenario));
#[cfg(not(target_family = "wasm"))]
pub(super) const SAVE_AS: Command =
    command(CONTROL_SHIFT, Key::S, "Save the scenario under a new name", |model| {
        dialogs::choose_file(model, dialogs::state::Purpose::Save { then: None })
    });
pub(super) const SAVE: Command =
    command(CONTROL, Key::S, "Save the scenario", |model| dialogs::save(model, None));
pub(super) const EXPORT: Command =
    command(CONTROL, Key::E, "Export the map", |model| match model.scenario.check_has_land("an export") {
        Ok(()) => model.memory.dialogs.shows_export = true,
        Err(error) => model.notice.tell(Err(error)),
    });
#[cfg(target_family = "wasm")]
pub(super) const COPY_LINK: Command =
    command(CONTROL, Key::K, "Copy a link to the scenario", |model| model.actions.push(Action::CopyLink));
#[cfg(not(target_family = "wasm"))]
pub(super) const QUIT: Command =
    command(CONTROL, Key::Q, "Quit", |model| dialogs::intend(model, Intent::Act(Action::Quit)));
pub(super) const HELP: Command =
    command(PLAIN, Key::Questionmark, "List the keys", |model| model.memory.shows_keys ^= true);

/// egui ignores an extra Shift, so a shortcut with it comes before the same one without.
const ALL: &[Command] = &[
    RUN,
    STEP,
    BACK,
    RESTART,
    NEW_SEED,
    FASTER,
    SLOWER,
    FIT,
    SEARCH_HERE,
    RELIEF,
    OPTIMUM,
    LINKS,
    RACE,
    SCREENSHOT,
    REDO,
    UNDO,
    OPEN,
    #[cfg(not(target_family = "wasm"))]
    SAVE_AS,
    SAVE,
    EXPORT,
    #[cfg(target_family = "wasm")]
    COPY_LINK,
    #[cfg(not(target_family = "wasm"))]
    QUIT,
    MAP_ONLY,
    PRESETS,
    SEEDS,
    PAINT,
    HELP,
];

pub(super) fn obey(context: &Context, model: &mut PanelModel) {
    if context.text_edit_focused() || model.has_dialog() {
        return;
    }
    brush::obey_keys(context, model);
    // Any action would cut the stroke into two steps of undo.
    if model.memory.brush.is_drawing() && context.input(|input| input.pointer.primary_down()) {
        return;
    }
    // A widget that was reached with Tab keeps Space and the arrows for itself.
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let is_widget_key = |key: Key| {
        matches!(key, Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown)
    };
    let is_ours = |key: Key| key != Key::Questionmark && !(has_focus && is_widget_key(key));
    for command in ALL.iter().filter(|command| is_ours(command.shortcut.logical_key)) {
        if context.input_mut(|input| input.consume_shortcut(&command.shortcut)) {
            (command.run)(model);
        }
    }
    for (key, &layer) in LAYER_KEYS.into_iter().zip(Layer::ALL) {
        if context.input_mut(|input| input.consume_key(PLAIN, key)) {
            model.display.style.layer = layer;
        }
    }
    // The question mark is a different key on each layout, but always the same text.
    if context.input(|input| {
        input.events.iter().any(|event| matches!(event, bevy_egui::egui::Event::Text(text) if text == "?"))
    }) {
        (HELP.run)(model);
    }
}

pub(super) fn spelling(context: &Context, command: &Command) -> String {
    context.format_shortcut(&command.shortcut).replace("Questionmark", "?")
}

pub(super) fn show_list(context: &Context, model: &mut PanelModel) {
    if model.memory.shows_keys && !model.memory.dialogs.is_any_open() {
        model.memory.shows_keys = !theme::modal(context, "Keys", &mut |ui| {
            list(ui);
            ui.button("Close").clicked()
        });
    }
}

fn list(ui: &mut Ui) {
    let others = [
        ("U, L, T, M", "Raise, lower, flatten, smooth"),
        ("D, E, K", "Deposit, erase, keep out"),
        ("[ and ]", "A smaller or larger brush"),
        ("Shift+drag", "Drag as if without the brush"),
        ("1 to 9", "Choose the base layer"),
        ("Drag", "Pan; in 3-D, orbit"),
        ("Right drag", "Pan"),
        ("Wheel, pinch", "Zoom at the pointer"),
        ("Click", "Show a particle's pulls"),
        ("Drag a site", "Pin it elsewhere; right click frees it"),
        ("Drop a file", "Open a heightmap or a scenario"),
    ];
    let commands = ALL.iter().map(|command| (spelling(ui.ctx(), command), command.help));
    let rows: Vec<_> = commands.chain(others.map(|(keys, help)| (keys.to_owned(), help))).collect();
    let (left, right) = rows.split_at(rows.len().div_ceil(2));
    Grid::new("keys").spacing([14.0, 5.0]).show(ui, |ui| {
        for (row, first) in left.iter().enumerate() {
            for (keys, help) in std::iter::once(first).chain(right.get(row)) {
                ui.label(RichText::new(keys).color(theme::ACCENT));
                ui.label(*help);
            }
            ui.end_row();
        }
    });
}
