//! Painting: what each tool does, and strokes in files.

use crate::support::{Folder, places, scenario};
use terraswarm::{
    Biome, Cell, Layers, Region, Scenario, World, search_lazy,
    settings::{Stroke, Tool},
};

const BASE: &str = "map.width=120 map.height=90 swarm.evaluations=3000";
const GOLD: u32 = 1 << 4;

/// Strokes of radius 10 along the row y = 40, from x = 30 to 80.
fn painted(settings: &str, strokes: &[&str]) -> Scenario {
    let mut scenario = scenario(&format!("{BASE} {settings}"));
    let table = |keys: &&str| format!("{{ points = [[30, 40], [80, 40]], radius = 10, {keys} }}");
    scenario
        .set("strokes", &format!("[{}]", strokes.iter().map(table).collect::<Vec<_>>().join(", ")))
        .unwrap();
    scenario
}

fn world(strokes: &[&str]) -> World {
    World::generate(&painted("", strokes)).unwrap()
}

fn distance([x, y]: Cell) -> f32 {
    ((x - x.clamp(30, 80)) as f32).hypot((y - 40) as f32)
}

fn height(world: &World, cell: Cell) -> f32 {
    world.place(cell).unwrap().height
}

#[test]
fn no_tool_changes_a_height_a_deposit_or_a_ban_beyond_its_radius() {
    let plain = world(&[]);
    for tool in ["raise", "lower", "flatten", "smooth", "deposit", "erase", "keep_out"] {
        let after = world(&[&format!("tool = '{tool}', resource = 'wood'")]);
        assert_ne!(after.fitness(), plain.fitness(), "{tool}");
        for (old, new) in places(&plain).zip(places(&after)).filter(|(old, _)| distance(old.cell) > 10.0) {
            assert_eq!(old.height.to_bits(), new.height.to_bits(), "{tool}");
            // Slopes and biomes look one cell further.
            if distance(old.cell) > 11.5 {
                let is_open = |world: &World| world.fitness()[old.cell].is_finite();
                assert_eq!((old.resources, is_open(&plain)), (new.resources, is_open(&after)), "{tool}");
            }
        }
    }
}

#[test]
fn raise_and_lower_add_their_strength_on_the_line_and_fade_to_the_radius() {
    let plain = world(&[]);
    for (tool, rise) in [("raise", 0.125), ("lower", -0.125)] {
        let after = world(&[&format!("tool = '{tool}', strength = 0.125")]);
        for cell in plain.region().cells() {
            let share = (1.0 - distance(cell).powi(2) / 100.0).max(0.0).powi(2);
            assert!((height(&after, cell) - height(&plain, cell) - rise * share).abs() < 1e-6, "{cell:?}");
        }
    }
    assert_eq!(height(&world(&["tool = 'raise', strength = 1"]), [50, 40]), 1.0);
}

#[test]
fn flatten_levels_to_the_first_point_smooth_takes_out_bumps_and_order_counts() {
    let plain = world(&[]);
    let flat = world(&["tool = 'raise'", "tool = 'flatten'"]);
    for cell in plain.region().cells().filter(|&cell| distance(cell) < 5.0) {
        assert_eq!(height(&flat, cell), height(&plain, [30, 40]) + 0.1);
    }
    let ridge = world(&["tool = 'flatten'", "tool = 'raise'"]);
    assert!(height(&ridge, [50, 44]) < height(&ridge, [50, 40]));
    let bumps = |world: &World| -> f32 {
        (31..80)
            .map(|x| {
                (height(world, [x - 1, 40]) + height(world, [x + 1, 40]) - 2.0 * height(world, [x, 40])).abs()
            })
            .sum()
    };
    assert!(bumps(&world(&["tool = 'smooth'"])) < 0.7 * bumps(&plain));
}

#[test]
fn a_deposit_fills_the_line_where_its_kind_may_lie_and_draws_the_swarm_until_it_is_erased() {
    let (land, gold) = ("tool = 'raise', strength = 0.2", "tool = 'deposit', resource = 'gold_ore'");
    let on_line =
        |world: &World| (30..=80).map(|x| world.place([x, 40]).unwrap().resources).collect::<Vec<_>>();
    let rich = world(&[land, gold]);
    assert!(on_line(&rich).iter().all(|kinds| kinds & GOLD != 0));
    assert!(distance(rich.search().unwrap().sites[0].cell()) < 10.0);
    let half = on_line(&world(&[land, &format!("{gold}, strength = 0.5")]));
    assert!((15..45).contains(&half.iter().filter(|&kinds| kinds & GOLD != 0).count()));
    assert!(on_line(&world(&[gold, "tool = 'lower', strength = 1"])).iter().all(|kinds| kinds & GOLD == 0));
    assert_eq!(on_line(&world(&[land, gold, "tool = 'erase'"])), [0; 51]);
    assert_eq!(on_line(&world(&[land, "tool = 'erase'", gold])), [GOLD; 51]);
    let without_gold: Vec<_> = on_line(&rich).iter().map(|kinds| kinds & !GOLD).collect();
    assert_eq!(on_line(&world(&[land, gold, "tool = 'erase', resource = 'gold_ore'"])), without_gold);
}

#[test]
fn no_site_of_any_search_lies_in_a_keep_out_and_a_pin_there_is_refused() {
    let strokes =
        ["tool = 'raise', strength = 0.2", "tool = 'deposit', resource = 'gold_ore'", "tool = 'keep_out'"];
    for objective in ["total", "fair", "balanced"] {
        let scenario =
            painted(&format!("sites.count=3 sites.spacing=12 sites.objective={objective}"), &strokes);
        let whole = World::generate(&scenario).unwrap().search().unwrap();
        for report in std::iter::once(whole).chain(search_lazy(&scenario).ok()) {
            assert!(report.sites.len() == 3 && report.sites.iter().all(|site| distance(site.cell()) > 10.0));
        }
    }
    let pinned = painted("sites.pinned=[[50,40]]", &strokes);
    for result in [World::generate(&pinned).unwrap().search(), search_lazy(&pinned)] {
        assert!(result.unwrap_err().to_string().contains("[50, 40] is inside a keep_out stroke"));
    }
    Folder::new()
        .run("run --size 64 --set strokes=[{tool='keep_out',points=[0,0],radius=99}]")
        .says(2, &["keep_out"]);
}

#[test]
fn local_tools_give_any_region_the_maps_bits_and_the_others_are_refused_by_name() {
    let strokes = ["tool = 'raise'", "tool = 'erase', strength = 0.5", "tool = 'deposit', resource = 'coal'"];
    let mut scenario = painted("fitness.water_weight=0", &strokes);
    scenario.strokes.push(Stroke::new(Tool::Lower, [[-1e9, -1e9 + 0.3], [1e9, 1e9]])).unwrap();
    scenario.strokes.push(Stroke::new(Tool::KeepOut, [[70.5, 20.25]])).unwrap();
    let whole = World::generate(&scenario).unwrap();
    for cell in whole.region().cells().step_by(37) {
        let alone = Layers::generate(&scenario, Region::new(cell, [1, 1])).unwrap();
        assert_eq!(alone.fitness()[cell].to_bits(), whole.fitness()[cell].to_bits(), "{cell:?}");
    }
    assert!(Layers::generate(&scenario, Region::new([0; 3], [2; 3])).is_err());
    for tool in ["flatten", "smooth"] {
        assert!(
            search_lazy(&painted("", &[&format!("tool = '{tool}'")])).unwrap_err().to_string().contains(tool)
        );
    }
}

#[test]
fn a_painted_ridge_turns_the_rivers_and_is_eroded() {
    let [plain, ridged] = [&[][..], &["tool = 'raise', strength = 0.3"]].map(|strokes| {
        World::generate(&painted("erosion.enabled=true rivers.threshold=30", strokes)).unwrap()
    });
    assert!(plain.region().cells().any(|cell| plain.is_river(cell) != ridged.is_river(cell)));
    assert_ne!(height(&ridged, [50, 40]), height(&world(&["tool = 'raise', strength = 0.3"]), [50, 40]));
    assert!(height(&ridged, [50, 40]) > height(&plain, [50, 40]) + 0.1);
}

#[test]
fn a_real_heightmap_gains_an_island_and_a_bay_and_its_elevations_follow() {
    let folder = Folder::new();
    let row: Vec<_> = (0..60).map(|x| (10 * (x - 30).max(0)).to_string()).collect();
    folder.write("coast.asc", format!("ncols 60\nnrows 40\n{}", vec![row.join(" "); 40].join("\n")));
    let text = "terrain = { heightmap = 'coast.asc', water_level = 0.4 }\n\
        heightmap = { sea_level = 0, sea = 'connected' }\nsites.pinned = [[10, 20]]\n\
        strokes = [{ tool = 'raise', points = [10, 20], radius = 6, strength = 0.3 },\
        { tool = 'lower', points = [[28, 9], [40, 9]], radius = 5, strength = 0.4 }]";
    folder.write("coast.toml", text);
    let world = World::generate(&Scenario::load(folder.path("coast.toml")).unwrap()).unwrap();
    let is_water = |cell| world.place(cell).unwrap().biome == Biome::Water;
    assert_eq!([[10, 20], [10, 30], [38, 9], [38, 30]].map(is_water), [false, true, true, false]);
    let elevation = folder.run("run coast.toml --json").json()["sites"][0]["elevation"].as_f64().unwrap();
    assert!((elevation - 145.0).abs() < 0.01, "{elevation}");
}

#[test]
fn a_bad_stroke_is_refused_with_its_line() {
    for (stroke, line, words) in [
        ("tool = 'rise'\npoints = [[1, 2]]", 3, "raise, lower"),
        ("points = [[1, 2]]", 2, "needs a tool"),
        ("tool = 'raise'", 2, "no points"),
        ("tool = 'raise'\npoints = []", 4, "no points"),
        ("tool = 'raise'\npoints = [\n[1, 2],\n[3]]", 6, "not [3]"),
        ("tool = 'raise'\npoints = [[1, nan]]", 4, "must lie within"),
        ("tool = 'raise'\npoints = [[1, 2]]\nradius = 0", 5, "0.5 to 10000"),
        ("tool = 'raise'\npoints = [[1, 2]]\nstrength = -1", 5, "0 to 1"),
        ("tool = 'raise'\npoint = [[1, 2]]", 4, "strokes.points?"),
        ("tool = 'deposit'\npoints = [[1, 2]]", 2, "needs a kind"),
        ("tool = 'deposit'\nresource = 'gold'", 4, "did you mean gold_ore"),
    ] {
        let error = Scenario::default()
            .merge_toml(&format!("seed = 1\n[[strokes]]\n{stroke}"))
            .unwrap_err()
            .to_string();
        assert!(error.starts_with(&format!("line {line}: ")) && error.contains(words), "{error}");
    }
}

#[test]
fn the_most_and_longest_strokes_are_saved_and_opened_unchanged() {
    let folder = Folder::new();
    let mut scenario = Scenario::default();
    let name = "\"'".repeat(32);
    assert!(!scenario.to_toml().contains("strokes"));
    scenario.resources.entry(&name).unwrap();
    let mut stroke = Stroke::new(Tool::Deposit, [[-1.234_567_890_123_456_7e-300; 2]; 10]);
    stroke.radius = 0.1 + 0.7;
    stroke.strength = 1.234_567_890_123_456_7e-300;
    stroke.resource = Some(name);
    (0..9999).for_each(|_| scenario.strokes.push(stroke.clone()).unwrap());
    let too_long = scenario.strokes.push(Stroke::new(Tool::Raise, [[0.0; 2]; 11]));
    assert!(too_long.unwrap_err().to_string().contains("100000 points"));
    scenario.strokes.push(Stroke::new(Tool::KeepOut, [[100.0, -20.5]; 9])).unwrap();
    assert!(scenario.strokes.push(stroke).unwrap_err().to_string().contains("10000 strokes"));
    scenario.save(folder.path("full.toml")).unwrap();
    assert!(Scenario::load(folder.path("full.toml")).unwrap() == scenario);
}
