//! Searches on worlds: one site, several, fair ones, without a map, on test functions, and in races.

use crate::support::{Folder, scenario, world};
use serde_json::json;
use terraswarm::{Report, search_lazy};

fn assert_spaced_and_ranked(report: &Report, spacing: f64) {
    assert!(report.sites.is_sorted_by(|a, b| a.fitness >= b.fitness));
    for (index, a) in report.sites.iter().enumerate() {
        assert!(
            report.sites[..index].iter().all(|b| ((a.x - b.x) as f64).hypot((a.y - b.y) as f64) >= spacing)
        );
    }
}

#[test]
fn the_scout_finds_the_optimum_where_the_textbook_swarm_mostly_does_not() {
    let hits = |strategy| {
        let finds_it = |seed: &u32| {
            let report = world(&format!("seed={seed} swarm.strategy={strategy}")).search().unwrap();
            report.sites[0].fitness == report.optimum.unwrap().fitness
        };
        (2000..2020).filter(finds_it).count()
    };
    assert!(hits("scout") >= 19 && hits("classic") <= 12);
}

#[test]
fn several_sites_keep_their_spacing_with_every_strategy() {
    for strategy in ["scout", "classic", "discrete", "random", "adaptive"] {
        for objective in ["total", "fair"] {
            let report = world(&format!(
                "swarm.strategy={strategy} sites.count=5 sites.spacing=50 sites.objective={objective}"
            ))
            .search()
            .unwrap();
            assert_eq!((report.sites.len(), &report.shortfall), (5, &None));
            assert_spaced_and_ranked(&report, 50.0);
            assert!(objective == "total" || report.sites[4].fitness >= 0.95 * report.sites[0].fitness);
        }
    }
}

#[test]
fn sites_are_different_cells_even_with_no_spacing() {
    let report = world("sites.count=64 sites.spacing=0").search().unwrap();
    assert_eq!(report.sites.len(), 64);
    assert_spaced_and_ranked(&report, 1.0);
}

#[test]
fn a_request_that_cannot_be_met_says_what_to_relax() {
    let crowded = world("sites.count=20 sites.spacing=120").search().unwrap();
    assert_spaced_and_ranked(&crowded, 120.0);
    let message = crowded.shortfall.unwrap();
    assert!(message.contains(&format!("{} of 20", crowded.sites.len())) && message.contains("sites.spacing"));
    let unfair = world("sites.count=6 sites.objective=fair sites.tolerance=0").search().unwrap();
    assert!(unfair.sites.len() == 6 && unfair.shortfall.unwrap().contains("sites.tolerance"));
}

#[test]
fn a_lazy_site_has_the_same_fitness_on_a_small_map_around_it() {
    let report = search_lazy(&scenario("map.width=1000000000 map.height=1000000000 map.origin=[1000000000,-1000000000] swarm.evaluations=300")).unwrap();
    assert!(report.optimum.is_none() && report.warnings[0].contains("water term is off"));
    let report = search_lazy(&scenario(
        "map.width=1000000 map.height=1000000 map.origin=[-500000,7] swarm.evaluations=2000 sites.count=3",
    ))
    .unwrap();
    for site in &report.sites {
        let world = world(&format!(
            "map.width=33 map.height=20 map.origin=[{},{}] fitness.water_weight=0",
            site.x - 11,
            site.y - 5
        ));
        assert_eq!(world.fitness()[site.cell()], site.fitness);
    }
    assert_eq!(report.sites.len(), 3);
}

#[test]
fn a_lazy_search_refuses_whole_map_layers_by_name() {
    for key in ["terrain.normalise", "terrain.heightmap"] {
        let error = search_lazy(&scenario(&format!("{key}=\"true\""))).unwrap_err();
        assert!(error.to_string().contains(key), "{error}");
    }
}

#[test]
fn taking_turns_finds_the_optimum_more_often_on_a_small_budget() {
    let mut hits = [0, 0];
    for seed in 2000..2030 {
        let world = world(&format!("seed={seed} swarm.evaluations=600"));
        for (interleave, hits) in [false, true].into_iter().zip(&mut hits) {
            let mut scenario = world.scenario().clone();
            scenario.swarm.interleave = interleave;
            let report = world.regenerate(&scenario).unwrap().search().unwrap();
            assert_eq!(report.advice.is_none(), report.sites[0].fitness == world.optimum().1);
            *hits += u32::from(report.advice.is_none());
        }
    }
    assert!(hits[1] >= 2 * hits[0].max(6), "{hits:?}");
}

#[test]
fn a_search_that_misses_the_optimum_names_the_key_that_held_it_back() {
    let advice = |keys: &str| world(&format!("swarm.evaluations=30 {keys}")).search().unwrap().advice;
    for (keys, words) in [
        ("", "raise swarm.evaluations, or set swarm.budget_share"),
        ("swarm.budget_share=0.0001", "raise swarm.evaluations"),
        ("swarm.budget_share=0.001", "raise swarm.budget_share"),
        ("swarm.strategy=classic", "swarm.strategy"),
        ("swarm.target=0", "raise swarm.target"),
        ("swarm.strategy=random swarm.evaluations=9000 swarm.stall=1", "raise swarm.stall"),
    ] {
        assert!(advice(keys).unwrap().contains(words), "{keys}: {:?}", advice(keys));
    }
    // No budget would help where the optimum may not be a site, or is not what is wanted.
    let [x, y] = world("").optimum().0;
    let pinned = format!("sites.count=2 sites.pinned=[[{},{y}]]", x + 1);
    for keys in ["sites.edge_margin=120", "sites.count=2 sites.objective=fair", &pinned] {
        assert_eq!(advice(keys), None, "{keys}");
    }
}

#[test]
fn a_test_function_is_minimised_in_its_own_units_whatever_the_land_is() {
    for function in ["sphere", "rastrigin", "ackley", "rosenbrock", "himmelblau", "schwefel"] {
        let report = world(&format!("fitness.function={function} swarm.strategy=adaptive")).search().unwrap();
        assert!(report.function.unwrap().error < 1e-8, "{report:?}");
        assert!(report.sites.is_empty() && report.shortfall.is_none() && report.warnings.is_empty());
    }
    let result = |keys: &str| world(&format!("fitness.function=eggholder {keys}")).search().unwrap();
    let found = result("").function.unwrap();
    assert_eq!(
        [found.x, found.y, found.value].map(|at| (at * 100.0).round()),
        [51_200.0, 40_423.0, -95_964.0]
    );
    assert_eq!(result("map.width=9 erosion.enabled=true swarm.budget_share=1").function, Some(found));
    let early = result("swarm.target=-700");
    assert!(early.evaluations < 3000 && early.function.unwrap().value <= -700.0);
}

#[test]
fn what_needs_land_is_refused_by_name_on_a_test_function() {
    let folder = Folder::new();
    for (arguments, name) in [
        ("run --lazy", "--lazy"),
        ("export --format png --out maps", "export"),
        ("run --set terrain.heightmap=hills.png", "terrain.heightmap"),
        ("run --set sites.objective=balanced", "balanced"),
        ("compare --set sites.count=3", "sites.count"),
        ("run --set sites.pinned=[1,1]", "sites.pinned"),
    ] {
        folder
            .run(&format!("{arguments} --set fitness.function=sphere"))
            .says(2, &[name, "fitness.function"]);
    }
    assert!(folder.list("").is_empty());
}

/// A GIF's width, its height and its number of frames.
fn gif_shape(bytes: &[u8]) -> [usize; 3] {
    let decoder = gif::DecodeOptions::new().read_info(bytes).unwrap();
    [decoder.width().into(), decoder.height().into(), decoder.into_iter().map(Result::unwrap).count()]
}

#[test]
fn a_test_function_is_traced_and_recorded() {
    let folder = Folder::new();
    let keys = "--set fitness.function=eggholder --set swarm.evaluations=300";
    let report = folder.run(&format!("run --json --trace course.csv --record search.gif {keys}")).json();
    let trace = folder.text("course.csv");
    assert!(trace.starts_with("iteration,evaluations,best,mean,diversity,error\n"));
    let last: Vec<f64> =
        trace.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap_or(0.0)).collect();
    for (column, key) in [(2, "value"), (5, "error")] {
        assert!((last[column] - report["function"][key].as_f64().unwrap()).abs() < 1e-9);
    }
    assert_eq!(gif_shape(&folder.read("search.gif"))[..2], [640, 640]);
}

#[test]
fn contenders_race_on_equal_budgets_and_are_recorded() {
    let folder = Folder::new();
    let race = "compare --json --set fitness.function=sphere --set swarm.evaluations=600 --runs 20 \
        --strategies random --contender calm:classic,particles=20,inertia=0.4";
    let table = folder.run(&format!("{race} --record race.gif")).json();
    let [random, calm] = [0, 1].map(|row| &table["strategies"][row]);
    assert_eq!(
        [&calm["label"], &calm["strategy"], &calm["hit_rate"]],
        [&json!("calm"), &json!("classic"), &json!(1.0)]
    );
    assert!(calm["hit_rate_interval"][0].as_f64() > random["hit_rate_interval"][1].as_f64());
    assert!(calm["median_error"].as_f64() < Some(1e-4) && random["median_error"].as_f64() > Some(1e-3));
    assert_eq!(gif_shape(&folder.read("race.gif")), [818, 588, 32]);
    folder.run("compare --contender evaluations=9").says(2, &["--contender", "same budget"]);
    let five = "compare --strategies scout,classic,discrete,random,adaptive --record five.gif";
    folder.run(five).says(2, &["up to 4"]);
}
