//! The real window, driven by real input. It needs X11 and xdotool:
//! `xvfb-run -s "-screen 0 1280x720x24" cargo test --lib -- --ignored`.
//!
//! A process can open only one event loop, so this is one test with several chapters.

use super::*;
use crate::{
    app::{
        graphics::{Chunks, DisplayOptions, ScreenMapping},
        launch::Launch,
        pacing::QuietFrames,
    },
    picture::Layer,
};
use bevy::{
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
    window::RequestRedraw,
};
use bevy_egui::{EguiContext, EguiOutput, egui::accesskit::Role};
use image::RgbImage;
use std::{
    process::Command,
    sync::{Mutex, mpsc},
    time::Instant,
};
use workbench::{document::Document, view::View};

type Probe = Box<dyn FnOnce(&mut World) + Send>;

struct User(mpsc::Sender<Probe>);

impl User {
    /// Looks inside the app, between two frames.
    fn ask<T: Send + 'static>(&self, question: impl FnOnce(&mut World) -> T + Send + 'static) -> T {
        let (sender, answer) = mpsc::channel();
        self.0.send(Box::new(move |ecs| sender.send(question(ecs)).unwrap())).unwrap();
        answer.recv().unwrap()
    }

    fn copy<R: Resource + Clone>(&self) -> R {
        self.ask(|ecs| ecs.resource::<R>().clone())
    }

    #[track_caller]
    fn wait_until(&self, is_so: impl Fn(&mut World) -> bool + Send + Clone + 'static) {
        let deadline = Instant::now() + Duration::from_secs(90);
        while !self.ask(is_so.clone()) {
            assert!(Instant::now() < deadline, "it never happened");
        }
    }

    fn settle(&self) {
        self.wait_until(|ecs| ecs.resource::<QuietFrames>().0 > 4);
    }

    /// Runs xdotool, and lets the app take the input in.
    fn input(&self, words: &str) {
        assert!(Command::new("xdotool").args(words.split(' ')).status().unwrap().success());
        (0..5).for_each(|_| self.ask(|_| ()));
    }

    fn point_at(&self, label: &'static str) {
        let find = move |ecs: &mut World| {
            let output = ecs.query::<&EguiOutput>().single(ecs).ok()?;
            let nodes = &output.platform_output.accesskit_update.as_ref()?.nodes;
            let is_named = |id| nodes.iter().any(|(other, node)| other == id && node.value() == Some(label));
            let mut widgets = nodes.iter().filter(|(_, node)| node.role() != Role::Label);
            widgets
                .find(|(_, node)| node.label() == Some(label) || node.labelled_by().iter().any(is_named))?
                .1
                .bounds()
        };
        self.wait_until(move |ecs| find(ecs).is_some());
        let bounds = self.ask(find).unwrap();
        self.input(&format!(
            "mousemove {:.0} {:.0}",
            bounds.x0.midpoint(bounds.x1),
            bounds.y0.midpoint(bounds.y1)
        ));
    }

    fn click(&self, label: &'static str) {
        self.point_at(label);
        self.input("click 1");
    }

    /// The middle of the map, as it is on screen.
    fn map(&self) -> RgbImage {
        self.settle();
        let (sender, picture) = mpsc::channel();
        self.ask(|ecs| {
            ecs.spawn(Screenshot::primary_window())
                .observe(move |shot: On<ScreenshotCaptured>| sender.send(shot.image.clone()).unwrap());
        });
        picture.recv().unwrap().try_into_dynamic().unwrap().crop_imm(450, 150, 450, 400).into_rgb8()
    }

    fn iterations(&self) -> u64 {
        self.ask(|ecs| ecs.resource::<Search>().iterations())
    }
}

fn changed_share(a: &RgbImage, b: &RgbImage) -> f64 {
    a.pixels().zip(b.pixels()).filter(|(a, b)| a != b).count() as f64 / a.pixels().len() as f64
}

fn pause_and_toggle(user: &User) {
    user.wait_until(|ecs| ecs.get_resource::<Search>().is_some_and(|search| search.iterations() > 3));
    user.input("mousemove 600 400");
    user.input("search --name terraswarm windowfocus");
    user.click("Pause");
    let paused_at = user.iterations();
    let terrain = user.map();
    assert!(!user.copy::<Playback>().running && user.iterations() == paused_at);

    user.input("mousemove 1100 12");
    user.wait_until(|ecs| {
        !ecs.query::<&mut EguiContext>().single_mut(ecs).unwrap().get_mut().has_requested_repaint()
    });

    let meshes = || user.ask(|ecs| ecs.resource::<Assets<Mesh>>().ids().collect::<Vec<_>>());
    let before = meshes();
    user.click("Show wood");
    assert!((0.01..0.6).contains(&changed_share(&terrain, &user.map())));
    assert_eq!((user.copy::<DisplayOptions>().style.resources, meshes()), (!(1 << 5), before));
    user.click("Show wood");
    assert_eq!(changed_share(&terrain, &user.map()), 0.0);

    user.click("Slope");
    assert!(
        changed_share(&terrain, &user.map()) > 0.8
            && user.copy::<DisplayOptions>().style.layer == Layer::Slope
    );
    user.input("key 1");
    assert_eq!(user.copy::<DisplayOptions>().style.layer, Layer::Terrain);
    user.input("key Right");
    assert_eq!(user.iterations(), paused_at + 1);
}

fn race_and_return(user: &User) {
    let cameras = || user.ask(|ecs| ecs.query::<&Camera>().iter(ecs).count());
    let alone = user.map();
    user.input("key c");
    user.wait_until(|ecs| ecs.resource::<Search>().is_race() && ecs.resource::<Search>().stop().is_some());
    let racing = user.map();
    assert!(cameras() == 3 && changed_share(&alone, &racing) > 0.8);
    let [left, right] = [0, 250].map(|x| image::imageops::crop_imm(&racing, x, 0, 200, 300).to_image());
    assert!(
        [left, right].iter().all(|pane| pane.pixels().any(|pixel| pixel[1] > 150)),
        "both panes show land"
    );
    user.input("key c");
    assert!(changed_share(&alone, &user.map()) < 0.3 && cameras() == 1);
}

fn move_the_camera(user: &User) {
    let fitted = user.copy::<View>();
    for panel in ["150 650", "1180 700", "1100 12"] {
        user.input(&format!("mousemove {panel}"));
        user.input("click --repeat 3 4");
        user.input("mousedown 1");
        user.input("mousemove 700 300");
        user.input("mouseup 1");
        assert_eq!(user.copy::<View>(), fitted);
    }
    let under_pointer = || {
        user.ask(|ecs| {
            Vec2::from(
                ecs.resource::<ScreenMapping>().pick(Vec2::new(700.0, 300.0)).unwrap().map(|at| at as f32),
            )
        })
    };
    let before = under_pointer();
    user.input("click --repeat 3 4");
    assert!(user.copy::<View>().zoom > 1.5 * fitted.zoom && under_pointer().distance(before) < 0.1);

    user.input("mousedown 1");
    user.input("mousemove 500 300");
    user.input("mouseup 1");
    let moved = f64::from(under_pointer().x - before.x) * user.copy::<View>().zoom;
    assert!((moved - 200.0).abs() < 1.0, "{moved}");
}

fn pan_far_away(user: &User) {
    let textures = || {
        user.ask(|ecs| ecs.resource_mut::<View>().pan(Vec2::new(-700.0, 90.0), false));
        user.settle();
        user.ask(|ecs| ecs.resource::<Assets<ColorMaterial>>().len())
    };
    let counts: Vec<usize> = (0..30).map(|_| textures()).collect();
    assert!(
        counts[20..].iter().max() <= counts[..10].iter().max().map(|most| most + 12).as_ref(),
        "{counts:?}"
    );
    assert!(user.map().pixels().any(|pixel| pixel[1] > 60), "the surroundings are drawn");
    let centre = user.copy::<View>().centre;
    user.input("key h");
    user.wait_until(move |ecs| {
        ecs.resource::<Chunks>().painter.as_ref().unwrap().world.region().contains(centre.as_i64vec2().into())
    });
}

fn edit_save_and_reopen(user: &User, path: &std::path::Path) {
    user.ask(|ecs| ecs.resource_mut::<Playback>().running = false);
    user.click("Presets");
    user.click("Classic");
    let classic = Scenario::preset("classic").unwrap();
    assert_eq!(user.copy::<ActiveScenario>().0, classic);

    user.point_at("Sea level");
    user.input("mousedown 1");
    (0..3).for_each(|_| user.input("mousemove_relative -- -7 0"));
    user.input("mouseup 1");
    let edited = user.copy::<ActiveScenario>().0;
    assert!(edited.terrain.water_level < 0.4);
    user.input("key ctrl+z");
    assert_eq!(user.copy::<ActiveScenario>().0, classic);
    user.click("Redo");

    user.input("key Right");
    let flat = user.map();
    let iterations = user.iterations();
    user.input("key v");
    assert!(
        changed_share(&flat, &user.map()) > 0.8 && !user.ask(|ecs| ecs.resource::<ScreenMapping>().is_flat())
    );
    assert_eq!(user.iterations(), iterations);

    user.input("key ctrl+s");
    assert_eq!(Scenario::load(path).unwrap(), edited);
    user.input("key n");
    assert_ne!(user.copy::<ActiveScenario>().0, edited);
    user.input("key ctrl+o");
    user.click("Discard");
    user.click("🗋 mine.toml");
    user.click("🗀  Open");
    assert_eq!(user.copy::<ActiveScenario>().0, edited);
    assert!(!user.ask(move |ecs| ecs.resource::<Document>().differs_from(&edited)));
}

fn shrink_and_drop_a_file(user: &User, heightmap: std::path::PathBuf) {
    for size in ["1 1", "200 90", "1280 720"] {
        user.input(&format!("search --name terraswarm windowsize {size}"));
        user.settle();
    }
    std::fs::write(&heightmap, (0..1600u16).flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    user.ask(|ecs| {
        _ = ecs
            .write_message(FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: heightmap })
    });
    user.wait_until(|ecs| ecs.resource::<ActiveWorld>().region().size == [40, 40]);
}

#[test]
#[ignore = "needs a display and xdotool"]
fn a_user_works_through_the_window() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    Scenario::default().save(&path).unwrap();
    let source = path.clone();
    let file =
        Some(launch::ScenarioFile { path: path.clone(), read: Box::new(move || Scenario::load(&source)) });
    let world = crate::World::generate(&Scenario::default()).unwrap();
    let mut app = Launch { world, file, screenshot: None, iterations: None }.into_app(default());

    let (sender, probes) = mpsc::channel::<Probe>();
    let probes = Mutex::new(probes);
    app.add_systems(Last, move |ecs: &mut World| {
        ecs.write_message(RequestRedraw);
        ecs.query::<&mut EguiContext>()
            .iter_mut(ecs)
            .for_each(|mut context| context.get_mut().enable_accesskit());
        match probes.lock().unwrap().try_recv() {
            Ok(probe) => probe(ecs),
            Err(mpsc::TryRecvError::Disconnected) => _ = ecs.write_message(AppExit::Success),
            Err(mpsc::TryRecvError::Empty) => {}
        }
    });
    let user = std::thread::spawn(move || {
        let user = User(sender);
        pause_and_toggle(&user);
        race_and_return(&user);
        move_the_camera(&user);
        pan_far_away(&user);
        edit_save_and_reopen(&user, &path);
        shrink_and_drop_a_file(&user, path.with_extension("r16"));
    });
    assert_eq!(app.run(), AppExit::Success);
    user.join().unwrap();
}
