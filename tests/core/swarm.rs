//! The optimiser on plain functions.

use crate::support::{scenario, seeded, world};
use proptest::prelude::*;
use std::{collections::HashSet, f64::consts::TAU};
use terraswarm::{
    Region,
    settings::{SiteSettings, SwarmSettings},
    swarm::{AdaptiveSwarm, Space, Stop, Swarm},
};

fn settings(keys: &str) -> SwarmSettings {
    scenario(&keys.split_whitespace().map(|key| format!("swarm.{key} ")).collect::<String>()).swarm
}

fn any_rules() -> impl Strategy<Value = String> {
    let one_of = |names: &'static [&'static str]| prop::sample::select(names);
    let strategy = one_of(&["scout", "classic", "classic", "discrete", "random", "adaptive"]);
    let topology = one_of(&["global", "ring", "von_neumann", "random"]);
    (
        any::<u64>(),
        strategy,
        topology,
        one_of(&["reflect", "clamp", "wrap", "respawn"]),
        one_of(&["constant", "falling", "constricted"]),
        any::<bool>(),
    )
        .prop_map(|(seed, strategy, topology, boundary, mode, interleave)| {
            format!(
                "seed={seed} strategy={strategy} topology={topology} boundary={boundary} inertia_mode={mode} interleave={interleave}"
            )
        })
}

fn sphere(point: &[f64]) -> f64 {
    point.iter().map(|x| x * x).sum()
}

fn rosenbrock(point: &[f64]) -> f64 {
    point.array_windows().map(|[x, y]| 100.0 * (y - x * x).powi(2) + (1.0 - x).powi(2)).sum()
}

fn rastrigin(point: &[f64]) -> f64 {
    point.iter().map(|x| x * x + 10.0 - 10.0 * (TAU * x).cos()).sum()
}

fn ackley(point: &[f64]) -> f64 {
    let count = point.len() as f64;
    let waves = point.iter().map(|x| (TAU * x).cos()).sum::<f64>() / count;
    20.0 + 1f64.exp() - 20.0 * (-0.2 * (sphere(point) / count).sqrt()).exp() - waves.exp()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn particles_stay_finite_and_in_bounds_even_at_inertia_two(rules in any_rules(), on_cells: bool, speed in 0.01..1.0) {
        let space = if on_cells { Space::cells(Region::new([-7, 3], [40, 1])) } else { Space::continuous([-7.0, 3.0], [33.0, 4.0]) };
        let settings = settings(&format!("{rules} particles=7 evaluations=14000 inertia=2 cognitive=4 social=4 max_speed={speed}"));
        let mut swarm = Swarm::new(space, &settings).unwrap();
        for _ in 0..2000 {
            swarm.step(|point| -rastrigin(point));
            prop_assert!(swarm.positions().all(|[x, y]| (-7.0..=33.0).contains(&x) && (3.0..=4.0).contains(&y)));
        }
        // The adaptive strategy chooses its own number of particles.
        prop_assert!(swarm.iterations() == 2000 || rules.contains("adaptive"));
    }

    #[test]
    fn every_look_up_is_counted_and_the_budget_is_kept(rules in any_rules(), on_cells: bool, particles in 1..200u32, budget in 1..3000u32, count in 1..5u32) {
        let region = Region::new([-50, -50], [100, 100]);
        let space = if on_cells { Space::cells(region) } else { Space::continuous([-50.0; 2], [49.0; 2]) };
        let settings = settings(&format!("{rules} particles={particles} evaluations={budget}"));
        let mut swarm = Swarm::for_sites(space, &settings, &scenario(&format!("sites.count={count}")).sites).unwrap();
        let mut calls = 0;
        let mut best = f64::NEG_INFINITY;
        let stop = swarm.run(|point| {
            assert!(region.contains(point.map(|at| at.floor() as i64)));
            calls += 1;
            best = best.max(-rastrigin(point));
            -rastrigin(point)
        });
        prop_assert_eq!((stop, calls, swarm.evaluations()), (Stop::Budget, budget, u64::from(budget)));
        prop_assert_eq!(swarm.best().unwrap().fitness, best);
    }

    #[test]
    fn a_grid_is_searched_as_a_function_of_its_cells_is(rules in any_rules(), on_cells: bool, particles in 1..600u32) {
        let world = world("map.width=40 map.height=30 map.origin=[-9,5]");
        // The continuous space reaches past the grid.
        let space = if on_cells { Space::cells(world.region()) } else { Space::continuous([-20.0; 2], [50.0; 2]) };
        let settings = settings(&format!("{rules} particles={particles} evaluations=1100"));
        let mut sites = SiteSettings::default();
        sites.count = 3;
        sites.spacing = 7.0;
        sites.pinned = vec![[4, 20]];
        let [mut on_grid, mut on_function] = [(); 2].map(|()| Swarm::for_sites(space, &settings, &sites).unwrap());
        let cell = |point: &[f64; 2]| world.fitness().get(point.map(|at| at.floor() as i64));
        on_function.run(|point| cell(point).map_or(f64::NAN, f64::from));
        while on_grid.step_on(world.fitness()).is_none() {}
        prop_assert_eq!(on_grid.sites(), on_function.sites());
        prop_assert!(on_grid.positions().eq(on_function.positions()));
    }

    #[test]
    fn nan_is_the_worst_value(rules in any_rules()) {
        let new = || Swarm::new(Space::continuous([-5.0; 2], [5.0; 2]), &settings(&format!("{rules} evaluations=2000"))).unwrap();
        let mut half = new();
        let mut nothing = new();
        half.run(|point| if point[0] < 1.0 { f64::NAN } else { -sphere(point) });
        prop_assert!(half.best().is_some_and(|best| best.position[0] >= 1.0 && best.fitness > -2.0));
        prop_assert_eq!((nothing.run(|_| f64::NAN), nothing.best(), nothing.sites()), (Stop::Budget, None, vec![]));
    }
}

/// The median of five runs must come within `limits` of each function's minimum, which is 0.
fn assert_minimises<const N: usize>(rules: &str, budget: u32, limits: [f64; 4]) {
    let functions =
        [(sphere as fn(&[f64]) -> f64, 5.12), (rosenbrock, 2.048), (rastrigin, 5.12), (ackley, 32.768)];
    let medians = functions.map(|(function, reach)| {
        let mut results = [1, 2, 3, 4, 5].map(|seed| {
            // Lopsided, so that the minimum is not in the middle.
            let space = Space::continuous([-0.7 * reach; N], [1.3 * reach; N]);
            let mut swarm =
                Swarm::new(space, &settings(&format!("{rules} seed={seed} evaluations={budget}"))).unwrap();
            swarm.run(|point| -function(point));
            -swarm.best().unwrap().fitness
        });
        results.sort_by(f64::total_cmp);
        results[2]
    });
    assert!(
        medians.iter().zip(limits).all(|(median, limit)| *median < limit),
        "{rules} in {N}-D gave {medians:?}"
    );
}

#[test]
fn the_standard_functions_are_minimised_in_2_10_and_30_dimensions() {
    for rules in ["strategy=scout", "strategy=classic inertia_mode=constricted topology=von_neumann"] {
        assert_minimises::<2>(rules, 12_000, [1e-10, 1e-4, 1e-6, 1e-4]);
        assert_minimises::<10>(rules, 40_000, [1e-10, 6.0, 10.0, 1e-4]);
        assert_minimises::<30>(rules, 120_000, [1e-10, 30.0, 60.0, 1e-3]);
    }
}

#[test]
fn the_discrete_swarm_keeps_to_whole_cells() {
    let mut swarm =
        Swarm::new(Space::continuous([-20.5; 3], [30.5; 3]), &settings("strategy=discrete boundary=wrap"))
            .unwrap();
    while swarm.step(|point| -sphere(&point.map(|x| x - 7.0))).is_none() {
        assert!(swarm.positions().flatten().all(|x| x.fract() == 0.0));
    }
    assert_eq!(swarm.best().unwrap().position, [7.0; 3]);
}

#[test]
fn the_scout_sees_every_cell_when_the_budget_allows() {
    let mut swarm =
        Swarm::new(Space::cells(Region::new([0, 0], [50, 40])), &settings("evaluations=2000")).unwrap();
    let mut seen = HashSet::new();
    swarm.run(|point| f64::from(seen.insert(point.map(f64::to_bits))));
    assert_eq!(seen.len(), 2000);
}

#[test]
fn the_scout_ends_gathered_on_its_result() {
    let mut swarm = Swarm::new(Space::cells(Region::new([0, 0], [300, 300])), &settings("")).unwrap();
    swarm.run(|point| -sphere(&[point[0] - 40.0, point[1] - 250.0]));
    assert!(swarm.positions().all(|position| position == [40.5, 250.5]));
}

#[test]
fn a_run_stops_on_a_stall_or_a_target_and_says_which() {
    for strategy in ["scout", "classic", "discrete", "random", "adaptive"] {
        for (key, expected) in [("stall=5", Stop::Stall), ("target=-1", Stop::Target)] {
            let mut swarm = Swarm::new(
                Space::continuous([-5.0; 2], [5.0; 2]),
                &settings(&format!("strategy={strategy} {key}")),
            )
            .unwrap();
            assert_eq!(swarm.run(|point| -sphere(point).max(0.5)), expected);
            assert!(swarm.evaluations() < 6000);
        }
    }
}

#[test]
fn bad_bounds_and_settings_are_refused() {
    let refusal =
        |space, settings: &SwarmSettings| Swarm::<1>::new(space, settings).err().unwrap().to_string();
    for (low, high) in [(1.0, 0.0), (f64::NAN, 1.0), (0.0, f64::INFINITY)] {
        assert!(refusal(Space::continuous([low], [high]), &settings("")).contains("axis 0"));
    }
    assert!(refusal(Space::cells(Region::new([0], [0])), &settings("")).contains("axis 0"));
    assert!(
        refusal(Space::continuous([0.2], [0.8]), &settings("strategy=discrete")).contains("whole numbers")
    );
    let mut bad = settings("");
    bad.inertia = f64::NAN;
    assert!(refusal(Space::continuous([0.0], [1.0]), &bad).contains("swarm.inertia"));
}

#[test]
fn an_interleaved_search_spends_just_its_budget_on_cells_of_any_shape() {
    fn spend<const N: usize>(size: [usize; N], keys: &str) -> u64 {
        let settings = settings(&format!("interleave=true {keys}"));
        let mut swarm = Swarm::new(Space::cells(Region::new([-3; N], size)), &settings).unwrap();
        swarm.run(|cell| -sphere(cell));
        swarm.evaluations()
    }
    for keys in ["particles=1", "particles=60", "particles=500"] {
        for budget in [1, 2, 13, 2000] {
            let keys = format!("{keys} evaluations={budget}");
            let spent = [
                spend([5000], &keys),
                spend([1, 1_000_000_000], &keys),
                spend([1, 1_000_000_000, 1_000_000_000], &keys),
                spend([9; 6], &keys),
            ];
            assert_eq!(spent, [budget; 4]);
        }
    }
}

#[test]
fn a_share_of_the_cells_raises_the_budget_and_never_lowers_it() {
    let spent = |space: Space<2>| {
        let mut swarm = Swarm::new(space, &settings("evaluations=500 budget_share=0.1")).unwrap();
        swarm.run(|point| point[0]);
        swarm.evaluations()
    };
    let cells = |side| Space::cells(Region::new([0, 0], [side, side]));
    assert_eq!([cells(200), cells(50), Space::continuous([0.0; 2], [200.0; 2])].map(spent), [4000, 500, 500]);
}

/// The lowest value that an adaptive swarm finds within ±5 on every axis.
fn lowest(dimensions: usize, keys: &str, function: impl Fn(&[f64]) -> f64) -> f64 {
    let mut swarm =
        AdaptiveSwarm::new(&vec![-5.0; dimensions], &vec![5.0; dimensions], &settings(keys)).unwrap();
    swarm.run(|point| -function(point));
    -swarm.best().unwrap().1
}

#[test]
fn the_adaptive_swarm_solves_what_its_stages_are_for() {
    // Its axes are slanted, and its widths differ a thousandfold.
    let slanted_valley = |point: &[f64]| {
        let partial_sum = |axis: usize| point[..=axis].iter().map(|x| x - 1.0).sum::<f64>();
        (0..8).map(|axis| 1e6_f64.powf(axis as f64 / 7.0) * partial_sum(axis).powi(2)).sum()
    };
    let shifted_pits = |point: &[f64]| rastrigin(&point.iter().map(|x| x - 1.3).collect::<Vec<_>>());
    let slope = |point: &[f64]| point.iter().map(|x| x + 5.0).sum();
    for seed in 1..=3 {
        let keys = format!("seed={seed}");
        assert!(lowest(8, &keys, slanted_valley) < 1e-10);
        assert!(lowest(8, &keys, shifted_pits) < 1e-10);
        assert!(lowest(8, &keys, slope) < 1e-10);
        assert!(lowest(1, &keys, shifted_pits) < 1e-10);
    }
    assert!(lowest(50, "evaluations=10000", |point| sphere(point) - point[0] + 0.25) < 1e-8);
}

#[test]
fn asking_and_telling_is_the_same_search_as_the_adaptive_strategy() {
    // It has a part that is ruled out, and infinite values on both sides.
    let function = |point: &[f64]| match point[0] {
        ..-4.0 => f64::NAN,
        4.0.. => f64::NEG_INFINITY,
        _ => -rastrigin(point),
    };
    for keys in ["evaluations=1", "evaluations=5003", "stall=9", "target=-3"] {
        let settings = settings(&format!("strategy=adaptive {keys}"));
        let mut visited = Vec::new();
        let mut swarm = Swarm::new(Space::continuous([-5.0, -3.0, 1.0], [5.0, 9.0, 1.0]), &settings).unwrap();
        let stop = swarm.run(|point| {
            visited.push(point.to_vec());
            function(point)
        });
        let mut asked = Vec::new();
        let mut told_stop = None;
        let mut told = AdaptiveSwarm::new(&[-5.0, -3.0, 1.0], &[5.0, 9.0, 1.0], &settings).unwrap();
        while !told.ask().is_empty() {
            asked.extend_from_slice(told.ask());
            let values: Vec<_> = told.ask().iter().map(|point| function(point)).collect();
            told_stop = told.tell(&values).unwrap();
        }
        assert!(asked == visited, "{keys}");
        assert_eq!(told_stop, Some(stop));
        assert_eq!(told.evaluations(), swarm.evaluations());
        assert_eq!(told.best().map(|(_, value)| value), swarm.best().map(|best| best.fitness));
    }
}

#[test]
fn the_adaptive_swarm_stays_in_bounds_whatever_it_is_told() {
    let odd = [f64::INFINITY, f64::NAN, f64::MAX, 0.0, f64::MIN, f64::NEG_INFINITY, 1e-320];
    for kinds in [&odd[..], &odd[..1], &odd[1..2], &odd[3..4]] {
        let mut values = kinds.iter().cycle();
        let mut swarm = AdaptiveSwarm::new(&[-1e100, 0.0], &[1e100, 1e-300], &settings("")).unwrap();
        let stop = swarm.run(|point| {
            assert!(point[0].abs() <= 1e100 && (0.0..=1e-300).contains(&point[1]));
            *values.next().unwrap()
        });
        assert_eq!(stop, Stop::Budget);
    }
}

#[test]
fn an_adaptive_swarm_refuses_bad_bounds_and_a_wrong_number_of_values() {
    let refusal =
        |low: &[f64], high: &[f64]| AdaptiveSwarm::new(low, high, &settings("")).err().unwrap().to_string();
    assert!(refusal(&[], &[]).contains("at least one axis"));
    assert!(refusal(&[0.0], &[1.0, 1.0]).contains("1 lower bounds and 2 upper"));
    assert!(refusal(&[0.0, f64::NAN], &[1.0, 1.0]).contains("axis 1"));
    assert!(refusal(&[0.0; 2001], &[1.0; 2001]).contains("up to 2000 dimensions"));
    let mut swarm = AdaptiveSwarm::new(&[0.0], &[1.0], &settings("")).unwrap();
    let asked = swarm.ask().to_vec();
    assert!(swarm.tell(&[1.0]).unwrap_err().to_string().contains("1 values were told"));
    assert_eq!(swarm.ask(), asked);
}
