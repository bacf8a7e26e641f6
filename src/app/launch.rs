//! Opens the program's own window.

pub(crate) use super::workbench::document::ScenarioFile;

use super::{
    pacing::{self, QuietFrames, SETTLING_FRAMES, draw_until_quiet},
    plugins::TerraswarmPlugins,
    simulation::{ActiveScenario, ActiveWorld, Playback},
    ui::layout::LayoutFile,
    workbench::{recovery::Recovery, screenshot},
};
use crate::{Error, Result, World};
use bevy::{
    app::PanicHandlerPlugin,
    log::{Level, LogPlugin},
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
    window::RequestRedraw,
    winit::WinitPlugin,
};
use std::{
    panic::{self, AssertUnwindSafe},
    path::PathBuf,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
};

/// What the command line asks of the window.
pub(crate) struct Launch {
    pub world: World,
    /// The file that the world's scenario came from.
    pub file: Option<ScenarioFile>,
    /// Where to save a picture of the window, which then closes.
    pub screenshot: Option<PathBuf>,
    /// The iteration at which the search pauses.
    pub iterations: Option<u64>,
}

pub(crate) fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !cfg!(all(unix, not(target_os = "macos")))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

impl Launch {
    pub fn run(self) -> Result<()> {
        // Bevy and winit panic over a missing driver or library. Until the first frame, a panic
        // is therefore taken as a fault of the machine and explained.
        let has_started = Arc::new(AtomicBool::new(false));
        let cause = Arc::new(OnceLock::new());
        let usual_hook = panic::take_hook();
        panic::set_hook(Box::new({
            let has_started = has_started.clone();
            let cause = cause.clone();
            move |panic| match panic.payload_as_str() {
                Some(message) if !has_started.load(Ordering::Relaxed) => _ = cause.set(message.to_owned()),
                _ => usual_hook(panic),
            }
        }));
        let failure = Arc::new(OnceLock::new());
        let exit = panic::catch_unwind(AssertUnwindSafe(|| {
            self.into_app(failure.clone())
                .add_systems(First, move || has_started.store(true, Ordering::Relaxed))
                .run()
        }));
        match (exit, failure.get(), cause.get()) {
            (_, Some(failure), _) => Err(Error::Failed(failure.clone())),
            (Ok(AppExit::Success), ..) => Ok(()),
            (.., Some(cause)) => Err(Error::Failed(explain(cause))),
            _ => Err(Error::Failed("the window closed on an error".to_owned())),
        }
    }

    /// `failure` is given the reason if the screenshot cannot be saved.
    pub(super) fn into_app(self, failure: Arc<OnceLock<String>>) -> App {
        let mut app = window_app(Window { resolution: (1280, 720).into(), ..default() });
        app.insert_resource(ActiveScenario(self.world.scenario().clone()))
            .insert_resource(ActiveWorld(self.world));
        #[cfg(target_os = "macos")]
        app.add_systems(Startup, super::mac_menu::remove_quit_item);
        // Screenshots and tests must come out the same for every user, and leave the user's own files alone.
        if self.screenshot.is_none() && !cfg!(test) {
            if let Some(file) = LayoutFile::of_user() {
                app.insert_resource(file);
            }
            if let Some(recovery) = Recovery::of_user() {
                app.insert_resource(recovery);
            }
        }
        if let Some(file) = self.file {
            app.insert_resource(file);
        }
        if let Some(goal) = self.iterations.or(self.screenshot.is_some().then_some(u64::MAX)) {
            app.insert_resource(Playback { running: false, goal: Some(goal), ..default() });
        }
        if let Some(path) = self.screenshot {
            app.insert_resource(FinalShot { path, failure })
                .add_systems(Last, take_final_shot.after(draw_until_quiet));
        }
        app
    }
}

/// The whole program in this window, which draws only while something changes.
pub(super) fn window_app(window: Window) -> App {
    let window = Window { title: "terraswarm".into(), ..window };
    let bevy = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(WinitPlugin { run_on_any_thread: cfg!(test) })
        .set(LogPlugin { level: Level::ERROR, ..default() })
        .disable::<PanicHandlerPlugin>();
    #[cfg(not(target_family = "wasm"))]
    let bevy = bevy.disable::<bevy::app::TerminalCtrlCHandlerPlugin>();
    let mut app = App::new();
    app.add_plugins((bevy, TerraswarmPlugins, pacing::plugin));
    app
}

/// Turns the message of a panic at start-up into advice.
fn explain(cause: &str) -> String {
    let advice = if cause.contains("GPU") || cause.contains("adapter") || cause.contains("surface") {
        "no graphics driver was found. Install your card's Vulkan driver, or for software rendering on Debian and Ubuntu: \
         apt install libvulkan1 mesa-vulkan-drivers"
    } else if cause.contains(".so") || cause.contains("ibrary") {
        "a system library is missing. On Debian and Ubuntu: \
         apt install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 (for Wayland, libwayland-client0)"
    } else {
        "the display does not answer. Check DISPLAY or WAYLAND_DISPLAY"
    };
    format!(
        "cannot open the window: {advice}\n`terraswarm run` needs no window. The cause was: {}",
        cause.lines().next().unwrap_or(cause)
    )
}

/// The screenshot to take once the picture has come to rest.
#[derive(Resource, Clone)]
struct FinalShot {
    path: PathBuf,
    failure: Arc<OnceLock<String>>,
}

fn take_final_shot(
    mut commands: Commands,
    shot: If<Res<FinalShot>>,
    quiet: Res<QuietFrames>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    redraw.write(RequestRedraw);
    if quiet.0 < SETTLING_FRAMES {
        return;
    }
    let FinalShot { path, failure } = shot.clone();
    commands.remove_resource::<FinalShot>();
    commands.spawn(Screenshot::primary_window()).observe(
        move |captured: On<ScreenshotCaptured>, mut exit: MessageWriter<AppExit>| {
            if let Err(error) = screenshot::save(&captured.image, &path) {
                failure.get_or_init(|| error.to_string());
            }
            exit.write(AppExit::Success);
        },
    );
}
