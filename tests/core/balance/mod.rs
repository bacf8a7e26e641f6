//! Balanced starts, margins, pins and top-ups.

#[path = "../../../benches/common/annealer.rs"]
mod annealer;
mod deal;
#[path = "../../../benches/common/on_foot.rs"]
mod on_foot;
mod teams;
mod twins;
mod weighted;

use crate::support::{Folder, places, scenario, seeded, world};
use on_foot::{Figures, cells, measure_report};
use proptest::prelude::*;
use terraswarm::{Biome, Cell, Measures, Place, Report, World, search_lazy};

const FOUR: &str = "map.width=160 map.height=140 map.origin=[-30,20] terrain.water_level=0.36 sites.count=4 \
                    sites.spacing=30 sites.objective=balanced balance.home_reach=20 swarm.evaluations=6000";

/// The library walks in single precision, so a cell or two on a border can go to the other side.
#[track_caller]
fn assert_near(found: Measures, expected: Figures) {
    let is_near =
        |found: f64, expected: f64, share: f64| found == expected || (found / expected - 1.0).abs() < share;
    let found = Figures::from(found);
    assert!(
        found
            .by_default()
            .into_iter()
            .zip(expected.by_default())
            .all(|(found, expected)| is_near(found, expected, 0.002))
            && is_near(found.home_room, expected.home_room, 0.002)
            && is_near(found.front, expected.front, 0.03),
        "{found:?} against {expected:?}"
    );
}

/// Asserts that a report's figures are those of an independent walk, and gives that walk's.
#[track_caller]
fn assert_exact_figures(world: &World, report: &Report) -> Vec<on_foot::Start> {
    let starts = measure_report(world, report);
    for (site, start) in report.sites.iter().zip(&starts) {
        assert_near(site.territory.unwrap(), start.figures);
    }
    starts
}

fn count_of(kind: usize, places: &[Place]) -> usize {
    places.iter().filter(|place| place.resources >> kind & 1 == 1).count()
}

fn assert_spaced(report: &Report, spacing: i64) {
    for (index, a) in report.sites.iter().enumerate() {
        assert!(
            report.sites[..index]
                .iter()
                .all(|b| (a.x - b.x).pow(2) + (a.y - b.y).pow(2) >= spacing.pow(2).max(1))
        );
    }
}

/// `FOUR` as options, with more settings.
fn options(more: &str) -> String {
    FOUR.split_whitespace()
        .chain(more.split_whitespace())
        .map(|setting| format!(" --set {setting}"))
        .collect()
}

#[test]
fn balanced_starts_are_level_on_foot_and_the_report_has_their_exact_figures() {
    for seed in 0..3 {
        let world = world(&format!("{FOUR} seed={seed}"));
        let report = world.search().unwrap();
        let ratios = Figures::ratios(&assert_exact_figures(&world, &report));
        assert!(ratios.by_default().iter().all(|&ratio| ratio < 1.3), "{ratios:?}");
        assert_near(report.balance.unwrap(), ratios);
        assert!(report.sites.iter().all(|site| site.reachable == Some(true)));
        assert!(report.sites.is_sorted_by(|a, b| a.fitness >= b.fitness));
        assert_eq!((report.sites.len(), report.evaluations, &report.shortfall), (4, 6000, &None));
        assert_spaced(&report, 30);
    }
}

#[test]
fn threads_change_nothing_and_the_trace_and_the_recording_work() {
    let folder = Folder::new();
    let run =
        |more: &str| folder.run(&format!("run --json {} {more}", options("balance.top_up=true"))).json();
    let report = run("--threads 1");
    assert_eq!(report, run("--threads 3 --trace trace.csv --record search.gif"));
    let trace = folder.text("trace.csv");
    let ratio = |line: Option<&str>| line.unwrap().rsplit(',').next().unwrap().parse::<f64>().unwrap();
    assert!(trace.starts_with("iteration,evaluations,best,mean,diversity,worst_ratio\n"));
    assert!(ratio(trace.lines().nth(1)) > ratio(trace.lines().last()));
    let bytes = folder.read("search.gif");
    assert!(
        gif::DecodeOptions::new().read_info(&bytes[..]).unwrap().into_iter().map(Result::unwrap).count() > 30
    );
}

#[test]
fn every_objective_keeps_the_margin_and_the_pins() {
    let land = world(FOUR);
    let pin = land.search().unwrap().sites[3].cell();
    for objective in ["total", "fair", "balanced"] {
        let settings = format!(
            "{FOUR} sites.objective={objective} sites.edge_margin=25.5 sites.pinned=[[{},{}]]",
            pin[0], pin[1]
        );
        let lazy = (objective != "balanced")
            .then(|| search_lazy(&scenario(&format!("{settings} swarm.evaluations=600"))).unwrap());
        for report in lazy.into_iter().chain([world(&settings).search().unwrap()]) {
            assert!(report.sites.len() == 4 && cells(&report).contains(&pin), "{objective}");
            let is_inside = |&[x, y]: &Cell| (-4..=103).contains(&x) && (46..=133).contains(&y);
            assert!(cells(&report).iter().all(|cell| *cell == pin || is_inside(cell)), "{objective}");
            assert_spaced(&report, 30);
        }
    }
}

#[test]
fn fair_sites_match_a_pinned_one_and_pins_alone_are_a_result() {
    let land = world("");
    let middling = land.region().cells().find(|&cell| (9.9..10.0).contains(&land.fitness()[cell])).unwrap();
    let pinned = format!("sites.pinned=[{},{}]", middling[0], middling[1]);
    let report = world(&format!("{pinned} sites.count=4 sites.objective=fair")).search().unwrap();
    assert!(report.shortfall.is_none() && report.sites.iter().all(|site| (site.fitness - 10.0).abs() < 0.7));
    for objective in ["total", "fair", "balanced"] {
        let report =
            world(&format!("{pinned} sites.objective={objective} swarm.evaluations=100")).search().unwrap();
        assert_eq!((cells(&report), report.shortfall), (vec![middling], None));
    }
}

#[test]
fn a_request_that_cannot_be_met_is_refused_with_its_cause() {
    let folder = Folder::new();
    let land = world(FOUR);
    let [[wet_x, wet_y], [x, y]] = [true, false]
        .map(|is_wet| places(&land).find(|place| (place.biome == Biome::Water) == is_wet).unwrap().cell);
    for objective in ["total", "balanced"] {
        for (setting, words) in [
            (format!("sites.pinned=[[{wet_x},{wet_y}]]"), ["sites.pinned", "in water"]),
            ("sites.pinned=[[130,20]]".into(), ["[130, 20] is off the map", "[-30, 20] to [129, 159]"]),
            (format!("sites.pinned=[[{x},{y}],[{x},{}]]", y + 3), ["too near", "sites.spacing"]),
            (format!("sites.pinned=[[{x},{y}],[0,99]] sites.count=1"), ["2 cells", "sites.count"]),
            ("sites.pinned=[[1,2,3]]".into(), ["sites.pinned", "[x, y]"]),
            ("sites.edge_margin=70".into(), ["sites.edge_margin", "160 × 140"]),
            ("balance.needs=[wood,iron]".into(), ["balance.needs", "\"iron\"; did you mean iron_ore?"]),
            ("balance.at_home.iron=3".into(), ["balance.at_home", "did you mean iron_ore?"]),
            ("prizes.resource=gold".into(), ["prizes.resource", "did you mean gold_ore?"]),
            ("map.symmetry=turn2 sites.count=3".into(), ["sites.count (3)", "map.symmetry = \"turn2\""]),
        ] {
            folder
                .run(&format!("run{}", options(&format!("sites.objective={objective} {setting}"))))
                .says(2, &words);
        }
    }
    folder.run(&format!("run --lazy{}", options(""))).says(2, &["balanced", "--lazy"]);
}

#[test]
fn nobody_is_left_alone_on_an_island() {
    let islands = format!("{FOUR} terrain.scale=24 terrain.water_level=0.55 sites.count=8 sites.spacing=40");
    let report = world(&islands).search().unwrap();
    let shortfall = report.shortfall.unwrap();
    assert!(shortfall.contains("no landmass") && shortfall.contains("sites.spacing"), "{shortfall}");
    assert!(report.sites.len() < 8 && report.sites.iter().all(|site| site.reachable == Some(true)));

    let scattered = world(&format!("{islands} sites.objective=total")).search().unwrap();
    let pins = [
        scattered.sites[0].cell(),
        scattered.sites.iter().find(|site| site.reachable == Some(false)).unwrap().cell(),
    ];
    let error = world(&format!("{islands} sites.pinned={}", format!("{pins:?}").replace(' ', "")))
        .search()
        .unwrap_err();
    assert!(error.to_string().contains("cannot be reached on foot"));
}

#[test]
fn a_ratio_above_the_tolerance_or_an_unmet_need_is_a_shortfall() {
    let folder = Folder::new();
    for (settings, words) in [
        ("balance.tolerance=1.001", ["balance.tolerance", "area 1."]),
        (
            "balance.needs=coal resources.coal.abundance=0",
            ["no coal in the homes of sites 1, 2, 3, 4", "balance.top_up"],
        ),
        ("balance.needs=fish_school balance.top_up=true", ["can hold fish_school", "balance.needs"]),
    ] {
        let run = folder.run(&format!("run{}", options(settings)));
        run.says(1, &words);
        assert!(run.out.contains("rival_walk"));
    }
}

#[test]
fn top_ups_meet_the_needs_level_the_worth_and_are_exported() {
    const MORE: &str = "balance.top_up=true balance.needs=[cattle_herd,coal] resources.coal.abundance=0";
    let world = world(&format!("{FOUR} {MORE}"));
    let report = world.search().unwrap();
    let top_ups = report.top_ups.as_ref().unwrap();
    let kind =
        |name: &str| world.scenario().resources.iter().enumerate().find(|(_, kind)| kind.0 == name).unwrap();
    let added = |cell: Cell| {
        top_ups
            .iter()
            .filter(|top_up| top_up.cells.contains(&cell))
            .map(|top_up| 1 << kind(&top_up.resource).0)
            .sum::<u32>()
    };
    let starts = assert_exact_figures(&world, &report);
    let ratios = Figures::ratios(&starts);
    assert_near(report.balance.unwrap(), ratios);
    assert!(ratios.worth.max(ratios.home_worth) <= 1.05 && report.shortfall.is_none());
    for need in ["cattle_herd", "coal"] {
        assert!(starts.iter().all(|start| count_of(kind(need).0, &start.home) > 0), "{need}");
    }
    assert_eq!(top_ups.iter().filter(|top_up| top_up.resource == "coal").count(), 4);
    for top_up in top_ups {
        let (bit, (_, settings)) = kind(&top_up.resource);
        for place in top_up.cells.iter().map(|&cell| world.place(cell).unwrap()) {
            assert!(
                !settings.never.contains(place.biome) && f64::from(place.flatness) >= settings.min_flatness
            );
            assert!(
                place.resources >> bit & 1 == 0
                    && starts[top_up.site].territory.iter().any(|own| own.cell == place.cell)
            );
            assert!((place.cell[0] - top_up.x).abs().max((place.cell[1] - top_up.y).abs()) <= 4);
        }
    }

    let folder = Folder::new();
    folder.run(&format!("export --format npy --out out{}", options(MORE))).ok();
    let (_, held) = folder.npy("out/resources.npy");
    let (_, owners) = folder.npy("out/territory.npy");
    for (place, kinds) in places(&world).zip(held.chunks(9)) {
        assert_eq!(
            kinds.iter().rev().fold(0, |bits, &kind| bits << 1 | u32::from(kind)),
            place.resources | added(place.cell)
        );
    }
    for (index, site) in report.sites.iter().enumerate() {
        assert_eq!(
            owners.iter().filter(|&&owner| usize::from(owner) == index).count() as f64,
            site.territory.unwrap().area
        );
    }
}

#[test]
fn export_skips_a_seed_that_drowns_a_pin_and_goes_on_with_the_rest() {
    let is_dry = |seed: u32, cell: Cell| {
        world(&format!("seed={seed} map.width=64 map.height=64")).fitness()[cell].is_finite()
    };
    let mut pins = (0..64).step_by(7).flat_map(|x| (0..64).step_by(7).map(move |y| [x, y]));
    let [x, y] = pins.find(|&cell| is_dry(3, cell) && !is_dry(4, cell) && is_dry(5, cell)).unwrap();
    let folder = Folder::new();
    let export = |pin: &str| {
        folder.run(&format!(
            "export --size 64 --seed 3 --count 3 --format json --out out --set sites.pinned={pin}"
        ))
    };
    export("[64,0]").says(2, &["off the map"]);
    export(&format!("[{x},{y}]")).says(1, &["seed 4 is skipped", "is in water"]);
    assert_eq!(folder.list("out"), ["001", "003"]);
}

#[test]
fn best_of_goes_on_with_the_seed_whose_worst_ratio_is_lowest() {
    let folder = Folder::new();
    let small = options("swarm.evaluations=600 balance.tolerance=100");
    let worst_ratio = |report: &serde_json::Value| {
        on_foot::highest(
            ["area", "worth", "home_worth", "rival_walk"]
                .map(|measure| report["balance"][measure].as_f64().unwrap()),
        )
    };
    let reports =
        [5, 6, 7].map(|seed| (seed, folder.run(&format!("run --json --seed {seed}{small}")).json()));
    let (seed, expected) =
        reports.iter().min_by(|a, b| worst_ratio(&a.1).total_cmp(&worst_ratio(&b.1))).unwrap();
    let best = folder.run(&format!("run --json --seed 5 --best-of 3{small}")).json();
    assert_eq!((&best["seed"], &best["sites"]), (&seed.to_string().into(), &expected["sites"]));
    folder
        .run(&format!("export --format json --out out --seed 5 --best-of 3{small}"))
        .says(0, &[&format!("seed {seed} is the best")]);
    assert!(folder.text("out/scenario.toml").contains(&format!("\nseed = {seed}\n")));
    for command in ["run", "export --format json --out other --count 3"] {
        folder.run(&format!("{command} --best-of 2")).says(2, &["--best-of", "balanced"]);
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_small_request_ends_in_reachable_spaced_starts_or_says_why_not(
        seed in 0..1000u32,
        size in prop::array::uniform2(prop_oneof![1..4u32, 4..50u32]),
        count in prop_oneof![1..6u32, Just(64)],
        (spacing, margin) in (0..12i64, 0..3u32),
        (particles, budget) in (prop_oneof![1..30u32, Just(5000)], 1..400u32),
        more in prop::sample::subsequence(vec![
            "balance.top_up=true", "balance.needs=wood", "balance.home_reach=1", "balance.home_reach=1024", "walking.slope_cost=10",
            "resources.wolf_pack.value=-10000", "fitness.allow_water=true", "fitness.terrain_weight=0 fitness.water_weight=0 fitness.resource_weight=0",
            "balance.deal=true", "balance.weights.front=2", "prizes.count=3", "sites.teams=1", "balance.at_home.wolf_pack=9",
            "walking.biome_costs.foothills=never walking.biome_costs.plains=0.1 walking.river_cost=9",
        ], 0..5),
    ) {
        let scenario = scenario(&format!(
            "seed={seed} map.width={} map.height={} terrain.scale=20 sites.objective=balanced sites.count={count} sites.spacing={spacing} \
             sites.edge_margin={margin} swarm.particles={particles} swarm.evaluations={budget} {}", size[0], size[1], more.join(" ")
        ));
        match World::generate(&scenario).and_then(|world| world.search()) {
            Ok(report) => {
                prop_assert!(report.sites.len() == count as usize || report.shortfall.is_some());
                prop_assert!(report.evaluations <= budget.into());
                prop_assert!(report.sites.iter().all(|site| site.reachable == Some(true) && site.biome != Biome::Water));
                assert_spaced(&report, spacing);
            }
            Err(error) => prop_assert!(["no land", "edge_margin"].iter().any(|cause| error.to_string().contains(cause)), "{error}"),
        }
    }
}
