//! Races, test functions and lessons.

use super::*;
use crate::{
    sites::{MapLandscape, race::lessons},
    swarm::{Landscape, Strategy},
};

fn shows(bench: &Bench, text: &str) -> bool {
    bench.query_all_by_label_contains(text).next().is_some()
}

fn open_lesson(bench: &mut Bench, index: usize) {
    for label in ["Presets", "Lessons about swarms", &lessons()[index].title] {
        click(bench, label);
    }
}

#[test]
fn racing_entities_end_where_each_swarm_would_alone_even_with_different_sizes_and_after_a_rewind() {
    #[derive(Component)]
    struct Tag;

    for function in ["none", "rastrigin"] {
        let mut scenario = small();
        scenario.set("fitness.function", function).unwrap();
        let mut app = headless(scenario.clone());
        let entrants = [
            (Strategy::Classic, 300),
            (Strategy::Scout, 40),
            (Strategy::Random, 17),
            (Strategy::Classic, 25),
        ];
        let swarms = entrants.map(|(strategy, particles)| crate::swarm::SwarmSettings {
            strategy,
            particles,
            ..default()
        });
        app.insert_resource(Race::of(swarms.to_vec(), None));
        for goal in [u64::MAX, 3, u64::MAX] {
            app.world_mut().write_message(SearchCommand::Seek(goal));
            settle(&mut app);
            // A host's component moves some particles to another table, where the swarms are mixed anew.
            let entities: Vec<_> =
                app.world_mut().query_filtered::<Entity, With<Particle>>().iter(app.world()).collect();
            for entity in entities.into_iter().step_by(3).rev() {
                app.world_mut().entity_mut(entity).insert(Tag);
            }
        }
        let mut query = app.world_mut().query::<(&SwarmIndex, &Particle, &Position)>();
        let search = app.world().resource::<Search>();
        assert!(search.stop().is_some() && search.report().is_none());
        for (index, contender) in search.contenders.iter().enumerate() {
            let mut alone = contender.swarm_on(&search.world).unwrap();
            let mut landscape = MapLandscape::of(&search.world);
            alone.run(|point| landscape.at(point));
            let members: Vec<_> =
                query.iter(app.world()).filter(|(swarm, ..)| swarm.get() == index).collect();
            assert_eq!(members.len(), alone.particles.len());
            assert!(
                members
                    .iter()
                    .all(|(_, particle, position)| ***position == alone.particles[particle.id()].position)
            );
            assert_eq!(search.swarms[index].director.best(), alone.best());
        }
    }
}

#[test]
fn a_race_has_two_to_four_equal_panes_and_undo_takes_it_back() {
    let mut bench = bench([1280.0, 720.0]);
    for (label, panes) in [
        ("Race", 2),
        ("Add a swarm", 3),
        ("Add a swarm", 4),
        ("Remove this swarm", 3),
        ("Undo", 4),
        ("Race", 0),
    ] {
        click(&mut bench, label);
        let view = get::<View>(&bench);
        assert_eq!((view.panes.len(), get::<Search>(&bench).swarms.len()), (panes, panes.max(1)), "{label}");
        for (index, pane) in view.panes.iter().enumerate() {
            assert_eq!(pane.size(), view.area.size());
            assert_eq!(view.to_viewport(pane.center()), view.area.center());
            assert!(view.panes[..index].iter().all(|other| other.intersect(*pane).is_empty()));
        }
    }
    assert_eq!(get::<ActiveScenario>(&bench).0, small());
}

#[test]
fn repeating_a_race_shows_the_hit_rates_until_the_race_changes() {
    let mut bench = bench([1280.0, 720.0]);
    click(&mut bench, "Race");
    click(&mut bench, "Repeat the race");
    while shows(&bench, "Cancel") {
        bench.step();
    }
    let search = get::<Search>(&bench);
    for standing in crate::sites::race::repeat(&search.world, &search.contenders, 100, &|| ()).unwrap() {
        let [low, high] = standing.hit_rate_interval.map(|end| 100.0 * end);
        assert!(
            shows(&bench, &format!("{:.0}%", 100.0 * standing.hit_rate))
                && shows(&bench, &format!("{low:.0} to {high:.0}"))
        );
    }
    click(&mut bench, "New seed");
    assert!(!shows(&bench, "confidence intervals"));
}

#[test]
fn each_lesson_opens_as_a_race_with_its_text_and_is_no_unsaved_change() {
    let mut bench = bench([1280.0, 720.0]);
    for (index, lesson) in lessons().iter().enumerate() {
        open_lesson(&mut bench, index);
        assert_eq!(get::<Search>(&bench).contenders, lesson.contenders);
        assert!(shows(&bench, lesson.text.trim()) && !get::<Document>(&bench).differs_from(&lesson.scenario));
    }
}

#[test]
fn a_test_function_hides_the_land_and_gives_its_own_figures() {
    let mut bench = bench([1280.0, 720.0]);
    let mut scenario = bench.state_mut().world_mut().resource_mut::<ActiveScenario>();
    scenario.merge_toml("fitness.function = 'eggholder'\nswarm.strategy = 'classic'").unwrap();
    bench.run_steps(2);
    finish(&mut bench);
    let lowest = -get::<Search>(&bench).best().unwrap().fitness;
    assert!(lowest < 0.0 && shows(&bench, &format!("{lowest:.2}")) && shows(&bench, "-959.6407"));
    assert!(
        !shows(&bench, "Sea level") && !shows(&bench, "Base layer") && shows(&bench, "This swarm settles")
    );
    bench.state_mut().world_mut().resource_mut::<ActiveScenario>().swarm.inertia = 0.95;
    bench.key_press_modifiers(egui::Modifiers::COMMAND, Key::E);
    bench.run_steps(3);
    assert!(shows(&bench, "This swarm never settles") && shows(&bench, "needs land"));
}
