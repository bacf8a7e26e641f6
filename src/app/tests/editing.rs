use super::*;
use crate::{
    Export, Format,
    schema::{Field, Setting, Slot},
    seed::{combine, unit},
    settings::{Stroke, Tool},
};
use std::{fs, time::SystemTime};
use workbench::{
    action::Action,
    document::{Document, Notice},
    history::History,
};

fn scenario(app: &App) -> &Scenario {
    app.world().resource::<ActiveScenario>()
}

#[test]
fn a_drag_is_one_step_of_undo() {
    let mut app = headless(small());
    for (value, is_dragging) in [("0.6", true), ("0.7", true), ("0.8", false)] {
        app.world_mut().resource_mut::<History>().is_dragging = is_dragging;
        set(&mut app, "swarm.inertia", value);
        app.update();
    }
    send(&mut app, Action::Undo);
    assert_eq!(scenario(&app), &small());
    send(&mut app, Action::Redo);
    assert_eq!(scenario(&app).swarm.inertia, 0.8);
}

#[test]
fn a_file_edited_elsewhere_reloads_and_a_bad_one_leaves_the_world() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = headless(small());
    let path = folder.path().join("mine.toml");
    send(&mut app, Action::Save(path.clone()));
    for (age, text, is_fine) in
        [(1, "seed = 7", true), (2, "sead = 8", false), (3, "terrain.hill_level = 0.1", false)]
    {
        fs::write(&path, text).unwrap();
        fs::File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(age))
            .unwrap();
        settle(&mut app);
        assert_eq!(app.world().resource::<Notice>().0.as_ref().unwrap().is_ok(), is_fine);
        assert_eq!(app.world().resource::<ActiveWorld>().scenario().seed, 7.into());
    }
    send(&mut app, Action::Undo);
    assert_eq!(scenario(&app), &small());
}

#[test]
fn a_failed_save_stops_what_was_to_follow() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = headless(small());
    set(&mut app, "seed", "5");
    send(&mut app, Action::Both(Box::new([Action::Save(folder.path().to_owned()), Action::Quit])));
    assert!(app.should_exit().is_none() && app.world().resource::<Document>().differs_from(scenario(&app)));
}

#[test]
fn an_export_from_the_window_has_the_latest_edit() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = headless(small());
    set(&mut app, "seed", "5");
    send(&mut app, Action::Export(Export::new(&folder, &[Format::Csv])));
    assert_eq!(Scenario::load(folder.path().join("scenario.toml")).unwrap().seed, 5.into());
}

/// Any valid value, often an extreme one. Only what would make the test slow is capped.
fn scramble(mut fields: Vec<Field<'_>>, random: u64) {
    let mut field = fields.swap_remove(random as usize % fields.len());
    let random = combine(random, 1);
    let low = *field.range.start();
    let high = *field.range.end();
    let high = match field.key {
        "width" | "height" | "particles" => high.min(90.0),
        "evaluations" => 3000.0,
        "edge_margin" => 8.0,
        _ => high,
    };
    let number = [low, high, low + (high - low) * unit(random), low + (high - low) * unit(random).powi(6)]
        [random as usize % 4];
    match &mut field.slot {
        Slot::Real(value) => **value = number,
        Slot::Paths(paths) => paths.clear(),
        Slot::Amounts(amounts) => _ = amounts.insert("wood".to_owned(), random as u32 % 20),
        Slot::OptionalReal(value) | Slot::CostFactor(value) => **value = value.xor(Some(number)),
        Slot::Whole(value) => **value = number as u32,
        Slot::Flag(flag) => **flag ^= true,
        Slot::Point(point) => point[(random >> 8) as usize % 2] = number as i64,
        Slot::Points(points) => **points = vec![[(random % 60) as i64; 2]; (random >> 8) as usize % 2],
        Slot::Names(names) => **names = vec!["wood".to_owned(); random as usize % 2],
        Slot::Name(name) => **name = "wood".to_owned(),
        Slot::Seed(seed) => **seed = random.into(),
        Slot::Colour(colour) => colour.0[0] = random as u8,
        Slot::Path(path) => **path = None,
        Slot::Choice(choice) => choice.select(random as usize % choice.names().len()),
        Slot::Subset(subset) => *subset.bits() = random as u16 & 127,
        Slot::Table(fields) => scramble(std::mem::take(fields), random),
    }
}

#[test]
fn two_thousand_random_edits_and_commands_end_on_the_world_of_the_final_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = headless(small());
    let file = folder.path().join("mine.toml");
    let heightmap = folder.path().join("land.r16");
    fs::write(
        &heightmap,
        (0..900u16).flat_map(|index| (index % 30 * 9 + index / 30).to_le_bytes()).collect::<Vec<_>>(),
    )
    .unwrap();
    let mut during_regeneration = 0;
    let mut checked = 0;
    for step in 0..2000 {
        let roll = combine(step, 0) % 40;
        let random = combine(step, 1);
        during_regeneration += u32::from(app.world().resource::<Generation>().is_running());
        let mut edited = scenario(&app).clone();
        let actions = [
            Action::RunOrPause,
            Action::Search(SearchCommand::Step),
            Action::Search(SearchCommand::Restart),
            Action::Search(SearchCommand::Seek(random % 80)),
            Action::Undo,
            Action::Undo,
            Action::Redo,
            Action::SearchHere,
            Action::Preset(["classic", "simulopolis"][random as usize % 2]),
            Action::Save(file.clone()),
            Action::Open(file.clone()),
            Action::UseHeightmap(vec![heightmap.clone()]),
            Action::SaveTrace(folder.path().join("trace.csv")),
        ];
        match actions.into_iter().nth(roll as usize) {
            Some(action) => _ = app.world_mut().write_message(action),
            None if roll < 18 => {
                let (_, kind) = edited.resources.iter_mut().nth(random as usize % 9).unwrap();
                scramble(vec![Field { key: "", help: "", range: 0.0..=0.0, slot: kind.slot() }], random);
            }
            None if roll < 21 => {
                let mut stroke =
                    Stroke::new(Tool::ALL[random as usize % 7], [[(random % 90) as f64, 9.0], [20.0, 30.0]]);
                stroke.radius = 0.5 + 9.0 * unit(random);
                stroke.resource = Some("wood".to_owned());
                edited.strokes.push(stroke).unwrap();
            }
            None => scramble(edited.fields(), random),
        }
        app.insert_resource(ActiveScenario(edited));
        app.update();
        if step % 10 == 9 {
            app.world_mut().resource_mut::<Playback>().running = false;
            send(&mut app, SearchCommand::Seek(u64::MAX));
            send(&mut app, SearchCommand::Seek(u64::MAX));
            let fresh = crate::World::generate(scenario(&app))
                .and_then(|world| world.check_request(&world.scenario().sites).map(|()| world));
            assert_eq!(
                fresh.as_ref().err().map(ToString::to_string),
                app.world().resource::<Generation>().error().map(ToString::to_string)
            );
            let Ok(fresh) = fresh else { continue };
            let shown = app.world().resource::<ActiveWorld>();
            assert!(
                shown.scenario() == fresh.scenario() && shown.fitness() == fresh.fitness(),
                "step {step}"
            );
            assert_eq!(
                app.world().resource::<Search>().report(),
                Some(&fresh.search().unwrap()),
                "step {step}"
            );
            let style =
                crate::picture::Style { layer: crate::picture::Layer::ALL[random as usize % 6], ..default() };
            let zoom = crate::picture::Zoom((step % 7) as i32 - 2);
            let chunk = crate::Region::new(fresh.region().origin, [zoom.chunk_cells(); 2]);
            assert_eq!(
                crate::picture::Painter::new(&fresh, &style)
                    .paint_with_surroundings(chunk, zoom)
                    .dimensions(),
                (256, 256)
            );
            checked += 1;
        }
    }
    assert!(during_regeneration > 200 && checked > 100, "{during_regeneration}, {checked}");
}

#[test]
fn after_a_stroke_the_particles_set_off_from_where_they_were_and_end_as_run_does() {
    let drawn = |app: &mut App| {
        let mut query = app.world_mut().query::<(&Particle, &Position)>();
        let search = app.world().resource::<Search>();
        let glide = app.world().resource::<Playback>().glide;
        let particles = query.iter(app.world()).sort_by_key::<&Particle, _>(|particle| particle.id());
        particles
            .map(|(particle, at)| search.swarm().drawn_position(particle.id(), at, glide))
            .collect::<Vec<_>>()
    };
    for objective in ["total", "balanced"] {
        let mut app = headless(small());
        set(&mut app, "sites", &format!("{{ count = 2, objective = '{objective}' }}"));
        settle(&mut app);
        send(&mut app, SearchCommand::Seek(u64::MAX));
        let before = drawn(&mut app);
        let site = app.world().resource::<Search>().report().unwrap().sites[0].cell();
        app.world_mut().resource_mut::<Playback>().is_held = true;
        set(&mut app, "strokes", &format!("[{{ tool = 'keep_out', points = [{site:?}] }}]"));
        settle(&mut app);
        assert_eq!((app.world().resource::<Search>().iterations(), drawn(&mut app)), (0, before.clone()));

        let mut playback = app.world_mut().resource_mut::<Playback>();
        playback.is_held = false;
        playback.running = true;
        app.update();
        let moved = drawn(&mut app)
            .iter()
            .zip(&before)
            .map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]))
            .fold(0.0, f64::max);
        assert!(0.0 < moved && moved < 3.0, "{moved}");
        send(&mut app, SearchCommand::Seek(u64::MAX));
        let expected = crate::World::generate(scenario(&app)).unwrap().search().unwrap();
        assert_eq!(app.world().resource::<Search>().report(), Some(&expected));
        assert!(expected.sites.iter().all(|found| found.cell() != site));
    }
}
