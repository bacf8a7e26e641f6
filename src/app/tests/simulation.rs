use super::*;
use crate::{
    sites::swarm_for,
    swarm::{Sample, Strategy},
};
use bevy::ecs::schedule::{MultiThreadedExecutor, SingleThreadedExecutor};

type ParticleState = ([f64; 2], [f64; 2], Sample);

fn particles(app: &mut App) -> Vec<ParticleState> {
    let mut query = app.world_mut().query::<(&Particle, &Position, &Velocity, &PersonalBest)>();
    let sorted = query.iter(app.world()).sort_by_key::<&Particle, _>(|particle| particle.id());
    sorted.map(|(_, position, velocity, best)| (**position, **velocity, **best)).collect()
}

#[derive(Component)]
struct Tag;

#[test]
fn the_ecs_and_the_plain_loop_give_identical_particles_on_one_thread_and_on_two() {
    for (&strategy, threads) in Strategy::ALL.iter().flat_map(|strategy| [(strategy, 1), (strategy, 2)]) {
        let mut scenario = small();
        scenario.swarm.strategy = strategy;
        scenario.sites.count = threads;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads as usize).build().unwrap();
        let world = pool.install(|| crate::World::generate(&scenario)).unwrap();
        let mut swarm = swarm_for(&scenario, &scenario.sites).unwrap();
        let mut app = headless(scenario);
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            if threads == 1 {
                schedule.set_executor(SingleThreadedExecutor::new());
            } else {
                schedule.set_executor(MultiThreadedExecutor::new());
            }
        }
        // A user's component on some particles changes the order in which queries meet them.
        let entities: Vec<_> =
            app.world_mut().query_filtered::<Entity, With<Particle>>().iter(app.world()).collect();
        for entity in entities.into_iter().step_by(3) {
            app.world_mut().entity_mut(entity).insert(Tag);
        }
        loop {
            let stop = swarm.step(|cell| world.fitness()[cell.map(|whole| whole as i64)].into());
            app.world_mut().write_message(SearchCommand::Step);
            app.update();
            let expected: Vec<ParticleState> = swarm
                .particles
                .iter()
                .map(|particle| (particle.position, particle.velocity, particle.best))
                .collect();
            assert_eq!(particles(&mut app), expected, "{strategy}, iteration {}", swarm.iterations());
            if stop.is_some() {
                break;
            }
        }
        settle(&mut app);
        assert_eq!(app.world().resource::<Search>().report(), Some(&world.search().unwrap()));
    }
}

#[test]
fn balanced_and_pinned_searches_give_what_run_gives_even_after_a_rewind() {
    for objective in ["balanced", "fair"] {
        let mut scenario = small();
        scenario
            .merge_toml(&format!("sites = {{ count = 3, objective = '{objective}' }}\nbalance.top_up = true"))
            .unwrap();
        scenario.sites.pinned.push(crate::World::generate(&scenario).unwrap().optimum().0);
        let expected = crate::World::generate(&scenario).unwrap().search().unwrap();
        let mut app = headless(scenario);
        send(&mut app, SearchCommand::Seek(20));
        let midway = particles(&mut app);
        for goal in [u64::MAX, 20, u64::MAX] {
            send(&mut app, SearchCommand::Seek(goal));
            let report = app.world().resource::<Search>().report().cloned();
            assert_eq!(
                (report, particles(&mut app) == midway),
                ((goal > 20).then(|| expected.clone()), goal == 20)
            );
        }
    }
}

#[test]
fn the_timeline_returns_to_an_iteration_exactly() {
    let mut app = headless(small());
    send(&mut app, SearchCommand::Seek(31));
    let expected = particles(&mut app);
    send(&mut app, SearchCommand::Seek(u64::MAX));
    let trace = app.world().resource::<Search>().swarm().trace.clone();
    assert_ne!(particles(&mut app), expected);
    send(&mut app, SearchCommand::Seek(31));
    assert_eq!(particles(&mut app), expected);
    let search = app.world().resource::<Search>();
    assert_eq!((search.iterations(), search.report(), &search.swarm().trace), (31, None, &trace));
}

#[test]
fn ticks_follow_the_speed_and_particles_glide_between_them() {
    let mut app = headless(small());
    app.insert_resource(Playback { speed: 25.0, ..default() });
    let glides: Vec<f32> =
        (0..40).map(|_| (app.update(), app.world().resource::<Playback>().glide).1).collect();
    assert_eq!(app.world().resource::<Search>().iterations(), 11);
    assert_eq!(glides[..4], [0.25, 0.5, 0.75, 0.0]);
}

#[test]
fn the_old_map_stays_until_the_newest_edit_is_ready_and_a_bad_edit_keeps_it() {
    let mut app = headless(small());
    let seed = |app: &App| app.world().resource::<ActiveWorld>().scenario().seed.to_string();
    set(&mut app, "seed", "1");
    app.update();
    assert_eq!(seed(&app), "42");
    set(&mut app, "seed", "2");
    settle(&mut app);
    assert_eq!(seed(&app), "2");
    set(&mut app, "seed", "3");
    set(&mut app, "terrain.hill_level", "0.1");
    settle(&mut app);
    assert!(app.world().resource::<Generation>().error().unwrap().to_string().contains("hill_level"));
    assert_eq!(seed(&app), "2");
}

#[test]
fn a_colour_leaves_the_search_alone_and_a_swarm_setting_keeps_the_earlier_run() {
    let mut app = headless(small());
    send(&mut app, SearchCommand::Seek(20));
    for (key, value, expected) in [
        ("resources.wood.colour", "#000000", (20, 0)),
        ("swarm.inertia", "0.8", (0, 1)),
        ("seed", "8", (0, 0)),
    ] {
        set(&mut app, key, value);
        settle(&mut app);
        let search = app.world().resource::<Search>();
        assert_eq!((search.iterations(), search.earlier.len()), expected, "{key}");
    }
}

#[test]
fn a_world_without_a_water_term_comes_without_its_distances_and_the_report_still_has_them() {
    let mut scenario = small();
    scenario.fitness.water_weight = 0.0;
    scenario.swarm.interleave = true;
    let expected = crate::World::generate(&scenario).unwrap().search().unwrap();
    let mut app = headless(scenario);
    assert!(app.world().resource::<ActiveWorld>().walking.known_water_distance().is_none());
    send(&mut app, SearchCommand::Seek(u64::MAX));
    assert!(expected.sites[0].water_distance.is_some());
    assert_eq!(app.world().resource::<Search>().report(), Some(&expected));
}
