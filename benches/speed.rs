//! Speed beside peers, measured in the same run: `cargo bench-core speed`.

#[path = "common/peer_swarm.rs"]
mod peer_swarm;
#[path = "common/timing.rs"]
mod timing;

use peer_swarm::PeerSwarm;
use quick_noise::{
    BatchNoise, Fbm, Grid, Simplex,
    simd::{Simd, dispatch_simd},
};
use rayon::ThreadPoolBuilder;
use std::{hint::black_box, process::Command, time::Instant};
use terraswarm::{
    Cell, Region, Scenario, Site, World, heights, search_lazy,
    settings::Strategy,
    swarm::{Space, Stop, Swarm},
};
use timing::{print_cost, print_speedup, race};

type Fallible = Result<(), Box<dyn std::error::Error>>;

fn main() -> Fallible {
    // Each measurement gets a process, with its own allocator state and peak memory.
    match std::env::args().nth(1).as_deref() {
        Some("large-map") => return large_map(),
        Some("lazy") => return lazy(),
        Some("noise") => return noise(),
        Some("pipeline") => return pipeline(),
        Some("shapes") => return shapes(),
        Some("roads") => return [false, true].into_iter().try_for_each(roads),
        Some("swarm") => return [256, 1024].into_iter().try_for_each(swarm),
        _ => {}
    }
    for measurement in ["noise", "pipeline", "shapes", "roads", "swarm", "large-map", "lazy"] {
        Command::new(std::env::current_exe()?).arg(measurement).status()?;
    }
    Ok(())
}

/// quick-noise's heights of 1024². Its own `build` and `fill` lose their inlining under dynamic
/// dispatch, and are 2 to 30 times slower than this loop.
#[dispatch_simd(A)]
fn peer_noise(scale: f32, octaves: usize) -> Vec<f32> {
    let (grid, mut values, mut filled) = (Grid::<2, A>::new(1024, 1024), vec![0.0; 1024 * 1024], 0);
    let noise = BatchNoise::<2, Fbm, Simplex>::builder(grid.x_iter(), grid.y_iter());
    for lanes in noise.octaves(octaves).frequency(1.0 / scale).into_iter() {
        lanes.copy_to_slice(&mut values[filled..]);
        filled += Simd::<f32, A>::LANES;
    }
    values
}

fn square(side: u32) -> Scenario {
    let mut scenario = Scenario::default();
    scenario.map.width = side;
    scenario.map.height = side;
    scenario
}

fn noise() -> Fallible {
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build()?;
    for (scale, octaves) in [(256.0, 6), (64.0, 4)] {
        let mut scenario = Scenario::default();
        scenario.terrain.scale = scale;
        scenario.terrain.octaves = octaves;
        let ours = || heights(&scenario, Region::new([0, 0], [1024, 1024]));
        ours()?;
        let peer = || drop(black_box(peer_noise(scale as f32, octaves as usize)));
        let times = one_thread.install(|| race(101, [&mut || drop(black_box(ours())), &mut || peer()]));
        print_speedup(&format!("heights, scale {scale}, {octaves} octaves / quick-noise"), times);
    }
    Ok(())
}

fn pipeline() -> Fallible {
    let two_threads = ThreadPoolBuilder::new().num_threads(2).build()?;
    let full = square(1024);
    let large = square(4096);
    let mut dry = square(1024);
    dry.rivers.enabled = false;
    dry.fitness.water_weight = 0.0;
    let generate = |scenario: &Scenario| {
        black_box(two_threads.install(|| World::generate(scenario)).expect("the default scenario generates"));
    };
    let peer = || drop(black_box(peer_noise(full.terrain.scale as f32, full.terrain.octaves as usize)));
    print_cost(
        "1024² without water / quick-noise's heights",
        race(51, [&mut || generate(&dry), &mut || peer()]),
    );
    print_cost(
        "1024² with rivers and water / quick-noise's heights",
        race(31, [&mut || generate(&full), &mut || peer()]),
    );
    let mut generate_large = || generate(&large);
    let mut generate_full = || generate(&full);
    let [large, small] = race(11, [&mut generate_large, &mut generate_full]);
    print_cost("4096² / 1024², in turns", [large, small]);
    print_cost(
        "4096² / 1024² repeated, on a warm heap and cache",
        [large, race(31, [&mut generate_full])[0]],
    );
    Ok(())
}

/// Ridged and warped maps beside a plain one. Rivers and the water term are off, since they would
/// add the same time to all three.
fn shapes() -> Fallible {
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut plain = square(1024);
    plain.rivers.enabled = false;
    plain.fitness.water_weight = 0.0;
    let mut ridged = plain.clone();
    let mut warped = plain.clone();
    ridged.terrain.ridged = true;
    warped.terrain.warp = 30.0;
    let [mut plain, mut ridged, mut warped] = [plain, ridged, warped]
        .map(|scenario| move || drop(black_box(World::generate(&scenario).expect("the scenario generates"))));
    let [plain, ridged, warped] = one_thread.install(|| race(31, [&mut plain, &mut ridged, &mut warped]));
    print_cost("a ridged map of 1024² / a plain one", [ridged, plain]);
    print_cost("a warped map of 1024² / a plain one", [warped, plain]);
    Ok(())
}

/// All sites are pinned, so that a search is nothing but its routes. A climate makes the roads graded.
fn roads(is_graded: bool) -> Fallible {
    let two_threads = ThreadPoolBuilder::new().num_threads(2).build()?;
    let mut scenario = square(4096);
    scenario.sites.count = 8;
    scenario.sites.spacing = 1024.0;
    scenario.climate.enabled = is_graded;
    let world = World::generate(&scenario)?;
    let sites = world.search()?.sites;
    let eight: Vec<Cell> = sites.iter().map(Site::cell).collect();
    let joined = || sites.iter().filter(|site| site.reachable == Some(true)).map(Site::cell);
    let pairs = joined().flat_map(|from| joined().map(move |to| [from, to]));
    let furthest = pairs.max_by_key(|[from, to]| (from[0] - to[0]).pow(2) + (from[1] - to[1]).pow(2));
    for pins in [eight, furthest.into_iter().flatten().collect()] {
        scenario.sites.count = pins.len() as u32;
        scenario.sites.pinned = pins;
        scenario.swarm.evaluations = 1;
        let world = world.regenerate(&scenario)?;
        let routes = world.search()?.routes;
        let lengths = || routes.iter().filter(|route| route.to.is_some()).map(|road| road.cells.len());
        let [time] = two_threads.install(|| race(5, [&mut || drop(black_box(world.search()))]));
        let sites = scenario.sites.count;
        let roads = lengths().count();
        let cells = lengths().sum::<usize>();
        let kind = if is_graded { "graded" } else { "plain" };
        println!("{sites} sites on 4096², {roads} {kind} roads of {cells} cells in all: {time:.0} ms");
    }
    Ok(())
}

fn swarm(side: u32) -> Fallible {
    let mut scenario = square(side);
    scenario.swarm.strategy = Strategy::Classic;
    scenario.swarm.particles = 10_000;
    scenario.swarm.evaluations = 1_000_000_000;
    let world = World::generate(&scenario)?;
    let fitness = world.fitness();
    let look_up = |cell: &[f64; 2]| fitness.get(cell.map(|whole| whole as i64)).map_or(f64::NAN, f64::from);
    let race_argmin = |way: &str, step: &dyn Fn(&mut Swarm<2>) -> Option<Stop>| -> Fallible {
        let mut swarm = Swarm::new(Space::cells(world.region()), &scenario.swarm)?;
        let mut peer = PeerSwarm::new(fitness, 10_000, 1)?;
        let mut ours = || (0..10).for_each(|_| _ = black_box(step(&mut swarm)));
        let times = race(21, [&mut ours, &mut || (0..10).for_each(|_| drop(black_box(peer.step())))]);
        print_speedup(&format!("10,000 particles on {side}², {way} / argmin"), times.map(|time| time / 10.0));
        Ok(())
    };
    race_argmin("on the grid", &|swarm| swarm.step_on(fitness))?;
    race_argmin("through a function", &|swarm| swarm.step(look_up))
}

fn large_map() -> Fallible {
    black_box(World::generate(&square(4096))?);
    match peak_bytes() {
        Some(bytes) => println!("4096²: peak memory {:.1} bytes a cell", bytes / (4096.0 * 4096.0)),
        None => println!("4096²: peak memory is measured on Linux only"),
    }
    Ok(())
}

fn lazy() -> Fallible {
    let mut scenario = square(1_000_000);
    scenario.swarm.evaluations = 60_000;
    let start = Instant::now();
    black_box(search_lazy(&scenario)?);
    let memory = peak_bytes().map_or(String::new(), |bytes| format!(", peak memory {:.0} MB", bytes / 1e6));
    println!("lazy search, 1,000,000², 60,000 look-ups: {:.2} s{memory}", start.elapsed().as_secs_f64());
    Ok(())
}

fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? * 1024.0)
}
