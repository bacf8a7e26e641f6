//! Background work that is outdated, cancelled or broken.

use super::*;
use crate::{Export, Format, Place, Term, cancel::checkpoint};
use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::SeqCst},
};
use workbench::{
    action::{Action, FileJobs},
    document::{Document, Notice},
};

/// Switches that make the generation of a world hang or panic.
#[derive(Default)]
struct Switches {
    hangs: AtomicBool,
    panics: AtomicBool,
    /// How many threads are hanging now.
    hanging: AtomicU32,
}

/// A fitness term that obeys the switches.
struct Saboteur(Arc<Switches>);

struct Hanging<'a>(&'a Switches);

impl Drop for Hanging<'_> {
    fn drop(&mut self) {
        self.0.hanging.fetch_sub(1, SeqCst);
    }
}

impl Term for Saboteur {
    fn name(&self) -> &str {
        "saboteur"
    }

    fn value(&self, _: &Place) -> f32 {
        assert!(!self.0.panics.load(SeqCst), "the term broke");
        if self.0.hangs.load(SeqCst) {
            self.0.hanging.fetch_add(1, SeqCst);
            let _hanging = Hanging(&self.0);
            loop {
                checkpoint();
                std::thread::yield_now();
            }
        }
        0.0
    }
}

fn sabotaged() -> (App, Arc<Switches>) {
    let switches = Arc::new(Switches::default());
    let mut app = headless(small());
    let world = app.world().resource::<ActiveWorld>().with_term(Saboteur(switches.clone())).unwrap();
    app.insert_resource(ActiveWorld(world));
    settle(&mut app);
    (app, switches)
}

#[track_caller]
fn run_until(app: &mut App, is_so: impl Fn() -> bool) {
    let deadline = std::time::Instant::now() + Duration::from_secs(60);
    while !is_so() {
        assert!(std::time::Instant::now() < deadline, "it never happened");
        app.update();
    }
}

#[test]
fn an_outdated_generation_and_a_cancelled_export_stop() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, switches) = sabotaged();
    switches.hangs.store(true, SeqCst);
    set(&mut app, "seed", "1");
    app.world_mut().write_message(Action::Export(Export::new(&folder, &[Format::Csv])));
    run_until(&mut app, || switches.hanging.load(SeqCst) > 0);
    app.world_mut().write_message(Action::CancelExport);
    // The first world's fitness is still there to be reused, so going back to it cannot hang.
    set(&mut app, "seed", "42");
    settle(&mut app);
    run_until(&mut app, || switches.hanging.load(SeqCst) == 0);
    assert!(!app.world().resource::<FileJobs>().exporting.is_running());
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0);
    assert!(app.world().resource::<Generation>().error().is_none());
}

#[test]
fn a_panic_in_generation_or_an_export_is_shown_and_the_document_stays() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, switches) = sabotaged();
    switches.panics.store(true, SeqCst);
    set(&mut app, "strokes", "[{ tool = 'raise', points = [[9, 9]] }]");
    let edited = app.world().resource::<ActiveScenario>().clone();
    send(&mut app, Action::Export(Export::new(&folder, &[Format::Csv])));
    assert!(app.world().resource::<Generation>().error().unwrap().to_string().contains("the term broke"));
    assert!(
        matches!(&app.world().resource::<Notice>().0, Some(Err(text)) if text.contains("the term broke"))
    );
    assert_eq!(app.world().resource::<ActiveScenario>(), &edited);
    assert!(app.world().resource::<Document>().differs_from(&edited));

    switches.panics.store(false, SeqCst);
    set(&mut app, "seed", "2");
    settle(&mut app);
    assert_eq!(app.world().resource::<ActiveWorld>().scenario().strokes, edited.strokes);
}

#[test]
fn a_report_that_is_on_its_way_does_not_bring_back_an_older_world() {
    let mut app = headless(small());
    let mut recoloured = small();
    recoloured.set("resources.wood.colour", "#010203").unwrap();
    let world = app.world().resource::<ActiveWorld>().regenerate(&recoloured).unwrap();
    app.world_mut().write_message(SearchCommand::Seek(u64::MAX));
    // The report's job starts in the frame in which the search ends, and is collected in a later one.
    while app.world().resource::<Search>().stop().is_none() {
        app.update();
    }
    assert!(app.world().resource::<Search>().report().is_none());
    // The scenario is left alone, so that no generation replaces the world once more.
    app.insert_resource(ActiveWorld(world));
    while app.world().resource::<Search>().report().is_none() {
        app.update();
    }
    assert_eq!(app.world().resource::<Search>().shown_world().scenario(), &recoloured);
}

#[test]
fn a_heightmap_that_is_being_read_does_not_land_on_a_later_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("land.r16");
    std::fs::write(&path, (0..900u16).flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    for later in [Action::Undo, Action::Preset("classic"), Action::CancelOpening] {
        let mut app = headless(small());
        app.world_mut().write_message(Action::UseHeightmap(vec![path.clone()]));
        send(&mut app, later);
        assert!(app.world().resource::<ActiveScenario>().terrain.heightmap.is_none());
    }
}
