//! What a game sees of the plugins.

use super::*;
use crate::{Biome, Cell};
use bevy::{
    ecs::{message::MessageCursor, system::RunSystemOnce},
    reflect::{GetPath, GetTypeRegistration},
};
use std::{fs, time::SystemTime};

#[derive(Resource, Default)]
struct Heard(Vec<String>);

fn listen(app: &mut App) {
    let hear = |mut ready: MessageReader<WorldReady>,
                mut failed: MessageReader<WorldFailed>,
                mut finished: MessageReader<SearchFinished>,
                mut heard: ResMut<Heard>| {
        heard.0.extend(ready.read().map(|_| "ready".to_owned()));
        heard.0.extend(failed.read().map(|failure| failure.message.clone()));
        heard.0.extend(finished.read().map(|_| "finished".to_owned()));
    };
    app.init_resource::<Heard>().add_systems(Last, hear);
}

fn heard(app: &mut App) -> Vec<String> {
    std::mem::take(&mut app.world_mut().resource_mut::<Heard>().0)
}

fn ask<T: 'static>(app: &mut App, question: impl Fn(&Map) -> T + Send + Sync + 'static) -> T {
    app.world_mut().run_system_once(move |map: Map| question(&map)).unwrap()
}

fn found_sites(app: &mut App) -> Vec<(FoundSite, Vec3)> {
    let mut query = app.world_mut().query::<(&FoundSite, &Transform)>();
    let sorted = query.iter(app.world()).sort_by_key::<&FoundSite, _>(|found| found.index);
    sorted.map(|(found, transform)| (found.clone(), transform.translation)).collect()
}

fn balanced() -> App {
    let mut scenario = small();
    scenario
        .merge_toml(
            "map.origin = [-40, 7]\nsites = { count = 3, objective = 'balanced' }\nbalance.top_up = true",
        )
        .unwrap();
    let mut app = headless(scenario);
    send(&mut app, SearchCommand::Seek(u64::MAX));
    app
}

#[test]
fn each_world_failure_and_result_is_announced_once_and_the_sites_are_entities() {
    let mut app = headless(small());
    listen(&mut app);
    settle(&mut app);
    heard(&mut app);
    set(&mut app, "seed", "3");
    settle(&mut app);
    assert_eq!((heard(&mut app), found_sites(&mut app).len()), (vec!["ready".to_owned()], 0));
    send(&mut app, SearchCommand::Seek(u64::MAX));
    settle(&mut app);
    assert_eq!(heard(&mut app), ["finished"]);
    assert_eq!(found_sites(&mut app)[0].0.site, app.world().resource::<Search>().report().unwrap().sites[0]);
    set(&mut app, "terrain.hill_level", "0.1");
    settle(&mut app);
    assert!(matches!(&heard(&mut app)[..], [failure] if failure.contains("hill_level")));
    send(&mut app, SearchCommand::Restart);
    assert_eq!((heard(&mut app), found_sites(&mut app).len()), (vec!["finished".to_owned()], 1));
    send(&mut app, SearchCommand::Seek(1));
    assert!(found_sites(&mut app).is_empty());
}

#[test]
fn cells_and_the_scene_convert_both_ways_under_any_transform_and_the_sites_follow() {
    let mut app = balanced();
    assert_eq!(ask(&mut app, |map| map.to_scene([-40, 7])), Vec3::new(0.5, -0.5, 0.0));
    let lying_down = Quat::from_rotation_y(0.7) * Quat::from_rotation_x(-std::f32::consts::FRAC_PI_2);
    app.insert_resource(MapTransform(
        Transform::from_xyz(9.0, -4.0, 2.0).with_rotation(lying_down).with_scale(Vec3::new(2.0, 0.5, 1.0)),
    ));
    app.update();
    ask(&mut app, |map| {
        for cell in map.world().region().grown(2).cells() {
            let point = map.to_scene(cell);
            let expected = map.world().region().contains(cell).then_some(cell);
            let aslant = Dir3::from_xyz(1.0, -2.0, 0.5).unwrap();
            assert!((point.y + 4.0).abs() < 1e-3);
            assert_eq!(
                [map.to_cell(point), map.pick(Ray3d::new(point - 30.0 * aslant, aslant))],
                [expected; 2]
            );
        }
        assert_eq!([map.to_cell(Vec3::NAN), map.pick(Ray3d::new(Vec3::ZERO, Dir3::Y))], [None; 2]);
    });
    for (found, place) in found_sites(&mut app) {
        assert_eq!(ask(&mut app, move |map| map.to_cell(place)), Some(found.site.cell()));
    }
}

#[test]
fn a_cell_has_its_territory_its_top_ups_and_a_path() {
    let mut app = balanced();
    let report = app.world().resource::<Search>().report().unwrap().clone();
    ask(&mut app, move |map| {
        let cells = || map.world().region().cells();
        for (index, site) in report.sites.iter().enumerate() {
            assert_eq!(
                cells().filter(|&cell| map.territory(cell) == Some(index)).count() as f64,
                site.territory.unwrap().area
            );
        }
        let top_up = &report.top_ups.as_ref().unwrap()[0];
        assert!(
            map.world()
                .scenario()
                .resources
                .among(map.place(top_up.cells[0]).unwrap().resources)
                .any(|(name, _)| name == top_up.resource)
        );
        let road = report.routes.iter().find(|route| route.to.is_some()).unwrap();
        let [from, to] = [road.cells[0], road.cells[road.cells.len() - 1]];
        assert_eq!(map.path(from, to).as_ref(), Some(&road.cells));
        let water: Cell = cells().find(|&cell| map.place(cell).unwrap().biome == Biome::Water).unwrap();
        for barred in [water, [i64::MAX, i64::MIN]] {
            assert_eq!(
                (map.is_walkable(barred), map.territory(barred), map.vegetation([i64::MAX; 2])),
                (false, None, None)
            );
            assert_eq!([map.path(from, barred), map.path(barred, from)], [None, None]);
        }
    });
}

#[test]
fn the_mesh_spans_the_map_and_the_image_has_its_shape() {
    let (mesh, image) = ask(&mut headless(small()), |map| (map.mesh(), map.image()));
    let points = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
    let far = points.iter().fold(Vec3::ZERO, |far, &point| far.max(point.into()));
    assert!(points.len() == 120 * 90 && far.xz() == Vec2::new(120.0, 90.0) && far.y > 3.0);
    assert_eq!(image.width() * 90, image.height() * 120);
}

#[test]
fn a_scenario_asset_is_awaited_followed_and_reported_when_it_breaks() {
    let folder = tempfile::tempdir().unwrap();
    let mut edits = 0;
    let mut write = |text: &str| {
        let path = folder.path().join("maps/mine.toml");
        crate::files::write(&path, |out| out.write_all(text.as_bytes())).unwrap();
        edits += 1;
        fs::File::open(path)
            .unwrap()
            .set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(edits))
            .unwrap();
    };
    write("seed = 5\nterrain.heightmap = 'land.r16'");
    fs::write(
        folder.path().join("maps/land.r16"),
        (0..400u16).flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    let mut app = App::new();
    let assets = AssetPlugin { file_path: folder.path().to_str().unwrap().to_owned(), ..default() };
    app.add_plugins((MinimalPlugins, assets, WorldPlugin, SwarmPlugin, ScenarioAssetPlugin))
        .insert_resource(Playback { running: false, ..default() })
        .add_systems(Startup, |mut commands: Commands, server: Res<AssetServer>| {
            commands.insert_resource(ScenarioHandle(server.load("maps/mine.toml")));
        });
    listen(&mut app);
    let mut next = || {
        let deadline = std::time::Instant::now() + Duration::from_secs(60);
        while app.world().resource::<Heard>().0.is_empty() {
            assert!(std::time::Instant::now() < deadline, "nothing was announced");
            app.update();
        }
        let world = app.world().resource::<ActiveWorld>().0.clone();
        (heard(&mut app).concat(), world.scenario().seed.to_string(), world.region().size[0])
    };
    assert_eq!(next(), ("ready".into(), "5".into(), 20));
    write("seed = 6\nmap.width = 50");
    assert_eq!(next(), ("ready".into(), "6".into(), 50));
    write("seed = 7\nmap.wdth = 50");
    let (message, seed, _) = next();
    assert!(message.contains("line 2: unknown key map.wdth") && seed == "6", "{message}");
}

#[test]
fn an_inspector_finds_every_resource_and_component_and_can_edit_the_scenario() {
    let mut app = headless(small());
    app.add_plugins((AssetPlugin::default(), ScenarioAssetPlugin, MapPlugin));
    let registry = app.world().resource::<AppTypeRegistry>().clone();
    macro_rules! assert_registered {
        ($data:ty: $($type:ty),*) => {$(
            assert!(registry.read().get_type_data::<$data>(<$type>::get_type_registration().type_id()).is_some(), stringify!($type));
        )*};
    }
    assert_registered!(ReflectResource: ActiveScenario, ActiveWorld, Generation, Playback, Search, DisplayOptions, MapTransform, ScenarioHandle);
    assert_registered!(ReflectComponent: Particle, Position, Velocity, PersonalBest, FoundSite, MapCamera);
    let mut scenario = app.world_mut().resource_mut::<ActiveScenario>();
    *scenario.path_mut::<f64>(".0.terrain.water_level").unwrap() = 0.25;
    assert_eq!(scenario.terrain.water_level, 0.25);
}

#[test]
fn a_host_keeps_its_cameras_its_egui_and_its_fixed_timestep() {
    let mut app = App::new();
    app.add_plugins((
        MinimalPlugins,
        AssetPlugin::default(),
        TerraswarmPlugins.build().disable::<WorkbenchPlugin>(),
    ))
    .init_asset::<Image>()
    .init_asset::<Mesh>()
    .init_asset::<ColorMaterial>()
    .insert_resource(Time::<Fixed>::from_hz(7.0))
    .insert_resource(ActiveScenario(small()))
    .insert_resource(Playback { speed: 1e5, ..default() });
    let camera = app.world_mut().spawn((Camera2d, Transform::from_xyz(1.0, 2.0, 3.0))).id();
    let mut cursor = MessageCursor::<SearchFinished>::default();
    while cursor.read(app.world().resource()).count() == 0 {
        app.update();
    }
    let cameras: Vec<_> = app
        .world_mut()
        .query_filtered::<(Entity, &Transform), With<Camera>>()
        .iter(app.world())
        .map(|(id, at)| (id, at.translation))
        .collect();
    assert_eq!(cameras, [(camera, Vec3::new(1.0, 2.0, 3.0))]);
    assert_eq!(app.world().resource::<Time<Fixed>>().timestep(), Time::<Fixed>::from_hz(7.0).timestep());
    assert!(!app.is_plugin_added::<bevy_egui::EguiPlugin>());
}

#[test]
fn a_host_sees_the_games_own_walking_and_the_dealt_resources() {
    let mut scenario = small();
    let keys = "sites = { count = 2, objective = 'balanced' }\nbalance.deal = true\nwalking.biome_costs.mountains = 'never'";
    scenario.merge_toml(keys).unwrap();
    let mut app = headless(scenario);
    send(&mut app, SearchCommand::Seek(u64::MAX));
    let report = app.world().resource::<Search>().report().unwrap().clone();
    let undealt = app.world().resource::<ActiveWorld>().0.clone();
    ask(&mut app, move |map| {
        let cells = || undealt.region().cells();
        let resources = |cell| map.place(cell).unwrap().resources;
        assert!(cells().any(|cell| resources(cell) != undealt.place(cell).unwrap().resources));
        for (index, site) in report.sites.iter().enumerate() {
            for (kind, counts) in site.kinds.iter().enumerate() {
                let held = cells()
                    .filter(|&cell| map.territory(cell) == Some(index) && resources(cell) >> kind & 1 == 1);
                assert_eq!(held.count(), counts.territory as usize);
            }
        }
        let mountain = cells().find(|&cell| map.place(cell).unwrap().biome == Biome::Mountains).unwrap();
        assert!(!map.is_walkable(mountain) && map.path(report.sites[0].cell(), mountain).is_none());
        let path = map.path(report.sites[0].cell(), report.sites[1].cell()).unwrap();
        assert!(path.into_iter().all(|cell| map.is_walkable(cell)));
    });
}
