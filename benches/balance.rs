//! How level balanced starts are, beside other ways to place them: `cargo bench-core balance`.
//!
//! After `--`, names choose tables: `presets`, `small`, `peers`, `top-up` and `maps`. A heightmap's path adds
//! a row to the last. Each cell has the median and the highest value. Tuning used seeds under 1,000.

#[path = "common/annealer.rs"]
mod annealer;
#[path = "common/on_foot.rs"]
mod on_foot;

use on_foot::{
    Figures, Start, Walker, cells, highest, measure, measure_report, prize_ratio, ratio, worth_of,
};
use std::time::Instant;
use terraswarm::{Biome, Cell, Report, Result, Scenario, World};

const FIRST_SEED: u64 = 20_000;
const MAPS: u64 = 30;
const LLOYD_ROUNDS: usize = 8;
const BALANCED: &str = "sites = { objective = 'balanced', edge_margin = 24 }";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let (tables, files): (Vec<_>, Vec<_>) = arguments.iter().partition(|word| !word.contains('.'));
    let wants = |table: &str| tables.is_empty() || tables.iter().any(|name| *name == table);
    for (name, table) in [
        ("presets", presets as fn() -> Result<()>),
        ("small", small_maps),
        ("peers", peers),
        ("top-up", top_ups),
    ] {
        if wants(name) {
            table()?;
        }
    }
    if wants("maps") {
        other_maps(&files)?;
    }
    Ok(())
}

fn scenario(preset: &str, seed: u64, changes: &[&str]) -> Result<Scenario> {
    let mut scenario = Scenario::preset(preset)?;
    scenario.seed = (FIRST_SEED + seed).into();
    changes.iter().try_for_each(|change| scenario.merge_toml(change)).map(|()| scenario)
}

/// The world, its report, and the seconds that both took.
fn run(scenario: &Scenario) -> Result<(World, Report, f64)> {
    let start = Instant::now();
    let world = World::generate(scenario)?;
    let report = world.search()?;
    Ok((world, report, start.elapsed().as_secs_f64()))
}

fn reported(report: &Report) -> [f64; 4] {
    report.balance.map_or([f64::INFINITY; 4], |ratios| Figures::from(ratios).by_default())
}

/// Each column's median and highest value.
fn print_row<const N: usize>(name: &str, maps: &[[f64; N]]) {
    let column = |column: usize| {
        let mut values: Vec<f64> = maps.iter().map(|map| map[column]).collect();
        values.sort_by(f64::total_cmp);
        let median = values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]);
        format!(" {median:.3}, {:.3} |", values[values.len() - 1])
    };
    println!("| {name} |{}", (0..N).map(column).collect::<String>());
}

/// The presets for games, each measured by an independent walk.
fn presets() -> Result<()> {
    println!(
        "| | worst of area, rival_walk, home_room | worth | home_worth | front | teams' totals | walks to a prize | shortfalls | off level lowland | seconds |"
    );
    let sixteen = "sites.count = 16\nprizes.count = 12";
    for (name, preset, change) in [
        ("duel", "duel", ""),
        ("alliances", "alliances", ""),
        ("league", "league", ""),
        ("league, 16 starts", "league", sixteen),
    ] {
        let mut maps = Vec::new();
        for seed in 0..MAPS {
            let (world, report, seconds) = run(&scenario(preset, seed, &[change])?)?;
            let starts = measure_report(&world, &report);
            let ratios = Figures::ratios(&starts);
            let sites = report.sites.iter().filter_map(|site| world.place(site.cell()));
            let on_poor_ground = sites
                .filter(|site| !matches!(site.biome, Biome::Beach | Biome::Plains) || site.flatness < 0.5);
            maps.push([
                highest([ratios.area, ratios.rival_walk, ratios.home_room]),
                ratios.worth,
                ratios.home_worth,
                ratios.front,
                team_ratio(&report, &starts),
                if report.prizes.is_some() { prize_ratio(&world, &report) } else { f64::NAN },
                f64::from(report.shortfall.is_some()),
                on_poor_ground.count() as f64,
                seconds,
            ]);
        }
        print_row(name, &maps);
    }
    Ok(())
}

/// The worst ratio of the teams' sums, over all measures. It is NaN without teams.
fn team_ratio(report: &Report, starts: &[Start]) -> f64 {
    let Some(teams) = &report.teams else { return f64::NAN };
    let all = |site: usize| {
        let Figures { area, worth, home_worth, rival_walk, home_room, front } = starts[site].figures;
        [area, worth, home_worth, rival_walk, home_room, front]
    };
    highest((0..6).map(|measure| {
        ratio(teams.iter().map(|team| team.sites.iter().map(|&site| all(site)[measure]).sum()))
    }))
}

/// Both methods beside plain annealing, where every land cell can be tried.
fn small_maps() -> Result<()> {
    let mut maps = Vec::new();
    for seed in 0..MAPS {
        let (world, weighted, _) = run(&scenario("default", seed, &[annealer::SMALL_MAP])?)?;
        if weighted.sites.len() < 4 {
            continue;
        }
        let (_, peaks, _) =
            run(&scenario("default", seed, &[annealer::SMALL_MAP, "balance.method = 'peaks'"])?)?;
        let annealed = annealer::anneal(&world, &cells(&weighted), seed);
        let ours = highest(Figures::ratios(&measure_report(&world, &weighted)).by_default());
        maps.push([highest(reported(&peaks)), annealed, ours, ours / annealed]);
    }
    let lost = maps.iter().filter(|[.., share]| *share > 1.001).count();
    let won = maps.iter().filter(|[.., share]| *share < 0.999).count();
    println!("\nWeighted beat annealing on {won} maps, and lost on {lost}.");
    println!("| worst ratio | peaks | annealing | weighted | weighted over annealing |");
    print_row(&format!("40 × 40 ({} maps)", maps.len()), &maps);
    Ok(())
}

fn peers() -> Result<()> {
    let mut rows = [const { Vec::new() }; 4];
    let mut error = 0f64;
    for seed in 0..MAPS {
        let (world, fair, fair_seconds) = run(&scenario("skirmish", seed, &[])?)?;
        // A flock of one has nothing to swarm with, which leaves plain annealing.
        let (_, annealed, annealing_seconds) =
            run(&scenario("skirmish", seed, &[BALANCED, "swarm.particles = 8"])?)?;
        let (_, balanced, seconds) = run(&scenario("skirmish", seed, &[BALANCED])?)?;
        let start = Instant::now();
        let relaxed = lloyd(&world, cells(&balanced)[0], fair.sites.len());
        let layouts = [
            (cells(&fair), fair_seconds),
            (relaxed, start.elapsed().as_secs_f64()),
            (cells(&annealed), annealing_seconds),
            (cells(&balanced), seconds),
        ];
        let standard =
            fair.sites.iter().map(|site| f64::from(site.fitness)).sum::<f64>() / fair.sites.len() as f64;
        for (row, (sites, seconds)) in rows.iter_mut().zip(layouts) {
            let found @ [area, worth, home_worth, rival_walk] =
                Figures::ratios(&measure(&world, &sites, &[])).by_default();
            let poorest = -highest(sites.iter().map(|&site| -f64::from(world.fitness()[site])));
            row.push([highest(found), area, worth, home_worth, rival_walk, poorest / standard, seconds]);
            if sites == cells(&balanced) {
                error = error
                    .max(highest(found.iter().zip(reported(&balanced)).map(|(a, b)| (a / b - 1.0).abs())));
            }
        }
    }
    println!(
        "{MAPS} skirmish maps, median and highest. The report's ratios are off by {:.3}% at most.",
        100.0 * error
    );
    println!(
        "| | worst ratio | area | worth | home_worth | rival_walk | worst site over fair's mean | seconds |"
    );
    ["fair", "Lloyd", "annealing", "balanced"].iter().zip(&rows).for_each(|(name, row)| print_row(name, row));
    Ok(())
}

/// Farthest points on the landmass of `first`, each then moved to the middle of its territory.
fn lloyd(world: &World, first: Cell, count: usize) -> Vec<Cell> {
    let gap = |a: Cell, b: Cell| (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2);
    let walker = Walker::new(world);
    let territories = |sites: &[Cell]| {
        let mut territories = vec![Vec::new(); sites.len()];
        for (cell, (owner, _)) in world
            .region()
            .cells()
            .zip(walker.nearest(sites))
            .filter_map(|(cell, nearest)| Some((cell, nearest?)))
        {
            territories[owner].push(cell);
        }
        territories
    };
    let land = territories(&[first]).remove(0);
    let mut sites = vec![first];
    for _ in 1..count {
        sites
            .extend(land.iter().copied().max_by_key(|&cell| sites.iter().map(|&site| gap(site, cell)).min()));
    }
    for _ in 0..LLOYD_ROUNDS {
        let middle = |territory: Vec<Cell>| {
            let mean = [0, 1]
                .map(|axis| territory.iter().map(|cell| cell[axis]).sum::<i64>() / territory.len() as i64);
            territory.into_iter().min_by_key(|&cell| gap(cell, mean))
        };
        sites = territories(&sites).into_iter().filter_map(middle).collect();
    }
    sites
}

fn top_ups() -> Result<()> {
    let mut maps = Vec::new();
    for seed in MAPS..2 * MAPS {
        let (world, report, seconds) = run(&scenario("tournament", seed, &[])?)?;
        let starts = measure_report(&world, &report);
        let scenario = world.scenario();
        let kinds = scenario.resources.iter().enumerate();
        let needs = kinds.filter(|(_, (name, _))| scenario.balance.needs.iter().any(|need| need == name));
        let lacking = |bit: usize| {
            starts
                .iter()
                .filter(|start| start.home.iter().all(|place| place.resources >> bit & 1 == 0))
                .count()
        };
        let unmet: usize = needs.map(|(bit, _)| lacking(bit)).sum();
        let whole_worth = |world: &World| -> f64 {
            world.region().cells().filter_map(|cell| Some(worth_of(world, &world.place(cell)?))).sum()
        };
        let gain = whole_worth(&world.with_result(&report)) / whole_worth(&world) - 1.0;
        let ratios = Figures::ratios(&starts);
        maps.push([
            highest(ratios.by_default()),
            ratios.worth,
            ratios.home_worth,
            unmet as f64,
            100.0 * gain,
            seconds,
        ]);
    }
    println!("\n| | worst ratio | worth | home_worth | unmet needs | % added to the map's worth | seconds |");
    print_row("tournament", &maps);
    Ok(())
}

fn other_maps(files: &[&String]) -> Result<()> {
    let size = |side: u32| format!("map = {{ width = {side}, height = {side} }}");
    let sites = |count: u32, spacing: u32| format!("sites = {{ count = {count}, spacing = {spacing} }}");
    let mut rows = vec![
        ("2 starts", "skirmish", 10, sites(2, 96)),
        ("4 starts", "skirmish", 10, sites(4, 96)),
        ("16 starts, 64 apart", "skirmish", 10, sites(16, 64)),
        ("256², 48 apart", "skirmish", 10, size(256) + "\n" + &sites(8, 48)),
        ("2048²", "skirmish", 3, size(2048)),
        ("archipelago, 4 starts, 48 apart", "archipelago", 10, sites(4, 48)),
        ("64 starts on 4096²", "skirmish", 1, size(4096) + "\n" + &sites(64, 96)),
    ];
    rows.extend(files.iter().map(|file| {
        (file.as_str(), "skirmish", 3, format!("terrain.heightmap = '{file}'\nheightmap.sea_level = 0"))
    }));
    println!("\n| | worst ratio | missing starts | seconds |");
    for (name, preset, maps, change) in rows {
        let measure = |seed| {
            let (world, report, seconds) = run(&scenario(preset, seed, &[BALANCED, &change])?)?;
            Ok([
                highest(reported(&report)),
                f64::from(world.scenario().sites.count) - report.sites.len() as f64,
                seconds,
            ])
        };
        print_row(&format!("{name} ({maps} maps)"), &(0..maps).map(measure).collect::<Result<Vec<_>>>()?);
    }
    Ok(())
}
