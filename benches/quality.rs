//! How well each strategy searches: `cargo bench-core quality`.

#[path = "common/peer_swarm.rs"]
mod peer_swarm;

use peer_swarm::PeerSwarm;
use rayon::prelude::*;
use terraswarm::{
    Cell, Scenario, World, search_lazy,
    settings::{Objective, Strategy},
    swarm::{Space, Swarm},
};

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The scout was tuned on seeds below 1000, so these worlds are new to it.
const FIRST_WORLD: u64 = 10_000;
const WORLDS: u64 = 100;
const RUNS: u64 = 3;

/// Each method's name and its scenario keys. argmin's swarm is not ours, and has none.
const METHODS: [(&str, Option<&str>); 6] = [
    ("scout", Some("")),
    ("interleaved", Some("swarm.interleave = true")),
    ("classic", Some("swarm.strategy = 'classic'")),
    ("discrete", Some("swarm.strategy = 'discrete'")),
    ("random", Some("swarm.strategy = 'random'")),
    ("argmin", None),
];

fn main() -> Fallible {
    println!("{WORLDS} worlds × {RUNS} runs\n\none site: hit the optimum (mean share of it)");
    for (side, budget) in [(256, 12_000), (512, 12_000), (1024, 60_000)] {
        one_site(side, budget)?;
    }
    println!("\n512², 8 sites 64 apart, 48,000 look-ups, against greedy picking from the full scan");
    [false, true].into_iter().try_for_each(several_sites)?;
    large_maps()?;
    lazy()
}

fn scenario(world: u64, side: u32, budget: u32) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.seed = (FIRST_WORLD + world).into();
    scenario.map.width = side;
    scenario.map.height = side;
    scenario.swarm.evaluations = budget;
    scenario
}

/// Measures `RUNS` searches on each world, each with its own swarm seed.
fn each_run<T: Send>(
    side: u32,
    budget: u32,
    measure: impl Fn(&World, Scenario, u64) -> Fallible<T> + Sync,
) -> Fallible<Vec<T>> {
    let per_world = (0..WORLDS).into_par_iter().map(|index| {
        let world = World::generate(&scenario(index, side, budget))?;
        let runs = (index * RUNS..(index + 1) * RUNS).map(|seed| {
            let mut scenario = world.scenario().clone();
            scenario.swarm.seed = seed.into();
            measure(&world, scenario, seed)
        });
        runs.collect::<Fallible<Vec<T>>>()
    });
    Ok(per_world.collect::<Fallible<Vec<_>>>()?.into_iter().flatten().collect())
}

/// The fitness of the sites found, best first.
fn search(world: &World, scenario: &Scenario) -> Fallible<Vec<f64>> {
    let mut swarm = Swarm::for_sites(Space::cells(world.region()), &scenario.swarm, &scenario.sites)?;
    swarm.run(|cell| world.fitness()[cell.map(|whole| whole as i64)].into());
    Ok(swarm.sites().iter().map(|site| site.fitness).collect())
}

fn percent(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    100.0 / values.len() as f64 * values.sum::<f64>()
}

fn one_site(side: u32, budget: u32) -> Fallible {
    let runs = each_run(side, budget, |world, scenario, seed| {
        let best = |(_, keys): (&str, Option<&str>)| -> Fallible<f64> {
            let best = if let Some(keys) = keys {
                let mut scenario = scenario.clone();
                scenario.merge_toml(keys)?;
                search(world, &scenario)?[0]
            } else {
                let mut peer = PeerSwarm::new(world.fitness(), scenario.swarm.particles as usize, seed)?;
                (1..budget / scenario.swarm.particles).try_fold(0.0, |_, _| peer.step())?
            };
            Ok(best / f64::from(world.optimum().1))
        };
        METHODS.into_iter().map(best).collect::<Fallible<Vec<_>>>()
    })?;
    print!("{side:>4}², {budget:>5} look-ups:");
    for (index, (name, _)) in METHODS.into_iter().enumerate() {
        let shares = || runs.iter().map(|shares| shares[index]);
        let hits = percent(shares().map(|share| f64::from(share == 1.0)));
        print!("  {name} {hits:.1}% ({:.1}%)", percent(shares()));
    }
    println!();
    Ok(())
}

/// The fitness of eight sites 64 cells apart, picked greedily from every cell.
fn greedy(world: &World) -> Vec<f64> {
    let mut free: Vec<(Cell, f32)> =
        world.region().cells().zip(world.fitness().values().iter().copied()).collect();
    let pick = |_| {
        let ([x, y], fitness) = free.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1))?;
        free.retain(|([u, v], _)| (u - x).pow(2) + (v - y).pow(2) >= 64 * 64);
        Some(f64::from(fitness))
    };
    (0..8).map_while(pick).collect()
}

/// One search for several sites, against greedy picking from the full scan.
struct SeveralSites {
    /// The sum of the `total` objective's sites, as a share of greedy's.
    total_share: f64,
    /// The worst of the `fair` objective's sites, as a share of greedy's worst.
    worst_share: f64,
    /// How far the worst fair site falls below the best, as a share of the best.
    spread: f64,
}

fn several_sites(interleave: bool) -> Fallible {
    let runs = each_run(512, 48_000, |world, mut scenario, _| {
        scenario.sites.count = 8;
        scenario.sites.spacing = 64.0;
        scenario.swarm.interleave = interleave;
        let greedy = greedy(world);
        let total = search(world, &scenario)?;
        scenario.sites.objective = Objective::Fair;
        let fair = search(world, &scenario)?;
        let [best, .., worst] = <[f64; 8]>::try_from(fair).map_err(|_| "fewer than eight fair sites")?;
        Ok(SeveralSites {
            total_share: total.iter().sum::<f64>() / greedy.iter().sum::<f64>(),
            worst_share: worst / greedy[7],
            spread: (best - worst) / best,
        })
    })?;
    let widest = runs.iter().map(|run| run.spread).fold(0.0, f64::max);
    println!(
        "interleave = {interleave}\ntotal: {:.2}% of the sum",
        percent(runs.iter().map(|run| run.total_share))
    );
    println!(
        "fair: worst site {:.2}% of the worst; widest spread {:.3}%",
        percent(runs.iter().map(|run| run.worst_share)),
        100.0 * widest
    );
    Ok(())
}

fn large_maps() -> Fallible {
    const BUDGETS: [&str; 3] =
        ["", "swarm.interleave = true", "swarm = { interleave = true, budget_share = 0.05 }"];
    let mut shares = [const { Vec::new() }; BUDGETS.len()];
    for index in 0..10 {
        let world = World::generate(&scenario(index, 4096, 12_000))?;
        for (keys, shares) in BUDGETS.into_iter().zip(&mut shares) {
            let mut scenario = world.scenario().clone();
            scenario.merge_toml(keys)?;
            shares.push(search(&world, &scenario)?[0] / f64::from(world.optimum().1));
        }
    }
    println!("\n4096², 10 worlds");
    for (keys, shares) in BUDGETS.into_iter().zip(shares) {
        let hits = shares.iter().filter(|&&share| share == 1.0).count();
        println!("{hits:>2} hits ({:.1}%) {keys}", percent(shares.into_iter()));
    }
    Ok(())
}

fn lazy() -> Fallible {
    let ratio = |world: u64| -> Fallible<f64> {
        let mut scenario = scenario(world, 1_000_000, 60_000);
        let scout = search_lazy(&scenario)?.sites[0].fitness;
        scenario.swarm.strategy = Strategy::Random;
        Ok(f64::from(scout / search_lazy(&scenario)?.sites[0].fitness))
    };
    let ratios = (0..20).into_par_iter().map(ratio).collect::<Fallible<Vec<_>>>()?;
    let wins = ratios.iter().filter(|&&ratio| ratio > 1.0).count();
    println!(
        "\nlazy, 1,000,000², 60,000 look-ups: scout beats random in {wins} of 20 worlds, with {:.1}% of its fitness",
        percent(ratios.into_iter())
    );
    Ok(())
}
