//! Decides when the program's own window draws its next frame.

use super::schedule::Busy;
use bevy::{
    prelude::*,
    window::{RequestRedraw, WindowEvent},
    winit::{UpdateMode, WinitSettings},
};
use std::time::Duration;

/// Frames to draw after the last change, for the renderer's pipelines and the panels to catch up.
pub(super) const SETTLING_FRAMES: u32 = 12;

pub(super) fn plugin(app: &mut App) {
    let on_input = UpdateMode::reactive_low_power(Duration::from_secs(60));
    app.insert_resource(WinitSettings { focused_mode: on_input, unfocused_mode: on_input })
        .init_resource::<QuietFrames>()
        .add_systems(Last, draw_until_quiet);
    // A page's jobs run between its frames, so waiting for them there would never end.
    #[cfg(not(target_family = "wasm"))]
    app.add_systems(First, make_way_for_the_map);
}

/// How many frames have passed with nothing going on.
#[derive(Resource, Default)]
pub(super) struct QuietFrames(pub u32);

/// The window sleeps until input comes, unless this asks for another frame.
pub(super) fn draw_until_quiet(
    mut input: MessageReader<WindowEvent>,
    busy: Res<Busy>,
    mut quiet: ResMut<QuietFrames>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    quiet.0 = if busy.0 { 0 } else { quiet.0.saturating_add(1) };
    // New glyphs reach the screen a frame or two after the input that called for them.
    if input.read().count() > 0 {
        quiet.0 = quiet.0.min(SETTLING_FRAMES - 3);
    }
    if quiet.0 < SETTLING_FRAMES {
        redraw.write(RequestRedraw);
    }
}

/// Without a graphics card, every frame takes the processor from the work on a new map. So while
/// the user only waits for that map, frames wait for it too.
#[cfg(not(target_family = "wasm"))]
fn make_way_for_the_map(
    mut input: MessageReader<WindowEvent>,
    mut frames_without_input: Local<u32>,
    adapter: Option<Res<bevy::render::renderer::RenderAdapterInfo>>,
    generation: Res<super::simulation::Generation>,
    chunks: Res<super::graphics::Chunks>,
) {
    const LONGEST_WAIT: Duration = Duration::from_millis(250);
    // What the input has caused must be drawn first, and that can take a second frame.
    *frames_without_input = if input.read().count() > 0 { 0 } else { frames_without_input.saturating_add(1) };
    // Bevy does not export the type of the device, so it is known by its name.
    let draws_on_processor = adapter.is_some_and(|adapter| format!("{:?}", adapter.device_type) == "Cpu");
    if *frames_without_input < 2 || !draws_on_processor {
        return;
    }
    let start = std::time::Instant::now();
    while (generation.job.is_working() || chunks.is_repainting()) && start.elapsed() < LONGEST_WAIT {
        std::thread::sleep(Duration::from_millis(2));
    }
}
