//! Runs the program in a browser's tab.

mod kept_work;
mod status;

use super::{
    launch::window_app,
    pacing::draw_until_quiet,
    page::{self, LinkFollowed},
    schedule::TerraswarmSet,
    simulation::ActiveScenario,
    ui::layout::PanelLayout,
    workbench::document::{Document, Notice},
};
use crate::{Scenario, files};
use bevy::{
    prelude::*,
    window::PrimaryWindow,
    winit::{EventLoopProxyWrapper, WinitUserEvent},
};
use std::path::PathBuf;
use wasm_bindgen::closure::Closure;

/// On a narrower screen, such as a phone's, a side panel would leave no room for the map.
const NARROWEST_WITH_PANELS: f32 = 700.0;

/// Starts the program on the canvas of the page that tools/web/build makes.
pub fn run_in_page() {
    std::panic::set_hook(Box::new(|panic| page::show_panic(&panic.to_string())));
    let mut app = window_app(Window {
        canvas: Some("#terraswarm".into()),
        fit_canvas_to_parent: true,
        // That would take reloading and pasting from the user. The page holds back only our own keys.
        prevent_default_event_handling: false,
        ..default()
    });
    open_first_scenario(app.world_mut());
    app.add_systems(Startup, listen_to_page)
        .add_systems(First, take_news)
        .add_systems(Update, fold_panels_if_narrow.run_if(run_once))
        .add_systems(Update, kept_work::keep.after(TerraswarmSet::Generate))
        .add_systems(Last, status::show.after(draw_until_quiet))
        .run();
}

/// The link in the address, or else the work from before a reload, or else the handsomest preset.
fn open_first_scenario(ecs: &mut World) {
    // These are the heightmaps that the kept work needs.
    store_files();
    let fragment = page::fragment();
    let link = Scenario::is_link(&fragment).then(|| Scenario::from_link(&fragment));
    let kept = kept_work::recall();
    let has_unsaved_work = kept.as_ref().is_some_and(|(scenario, document)| document.differs_from(scenario));
    let unnamed = |scenario: Scenario| (scenario.clone(), Document::new(None, scenario));
    let (scenario, document) = match (link, kept) {
        (Some(Ok(linked)), Some(kept)) if linked == kept.0 => kept,
        (Some(Ok(linked)), _) if !has_unsaved_work => unnamed(linked),
        (link, kept) => {
            // The window then asks about the unsaved work, or says what is wrong with the link.
            ecs.write_message_batch(link.map(|_| LinkFollowed(fragment)));
            if has_unsaved_work {
                ecs.resource_mut::<Notice>().tell(Ok("Restored your work. It is not saved yet.".into()));
            }
            kept.unwrap_or_else(|| unnamed(Scenario::preset("realm").unwrap_or_default()))
        }
    };
    ecs.insert_resource(ActiveScenario(scenario));
    ecs.insert_resource(document);
}

/// Moves the files that have arrived to where the library's readers look, and gives their paths.
fn store_files() -> Vec<PathBuf> {
    let store = |file: page::OpenedFile| {
        let path = PathBuf::from(file.name());
        files::memory::put(&path, file.bytes());
        path
    };
    page::take_files().into_iter().map(store).collect()
}

/// An idle window runs no frames, so the page has to wake it.
fn listen_to_page(event_loop: Res<EventLoopProxyWrapper>) {
    let event_loop = (**event_loop).clone();
    let wake = Closure::<dyn Fn()>::new(move || _ = event_loop.send_event(WinitUserEvent::WakeUp));
    page::on_news(wake.into_js_value());
}

fn take_news(
    window: Single<Entity, With<PrimaryWindow>>,
    mut drops: MessageWriter<FileDragAndDrop>,
    mut links: MessageWriter<LinkFollowed>,
    mut notice: ResMut<Notice>,
) {
    for path_buf in store_files() {
        drops.write(FileDragAndDrop::DroppedFile { window: *window, path_buf });
    }
    let followed = page::take_navigation().then(page::fragment);
    links.write_batch(followed.filter(|fragment| Scenario::is_link(fragment)).map(LinkFollowed));
    if let Some(problem) = page::take_problem() {
        notice.0 = Some(Err(problem));
    }
}

fn fold_panels_if_narrow(mut layout: ResMut<PanelLayout>) {
    if page::width() < NARROWEST_WITH_PANELS {
        layout.settings = false;
        layout.legend = false;
        layout.plots = Some(false);
    }
}
