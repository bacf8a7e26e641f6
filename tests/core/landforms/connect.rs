//! `balance.connect`, checked by flooding the finished land.

use crate::support::{places, scenario, world};
use std::collections::HashSet;
use terraswarm::{Biome, Cell, Scenario, World};

const ISLES: &str = "map.width=140 map.height=140 terrain.scale=36 terrain.water_level=0.53 terrain.hill_level=0.62 \
    terrain.mountain_level=0.7 sites.count=4 sites.spacing=24";

/// The cells that can be walked to from `start`, through any biomes but these.
fn reached(world: &World, start: Cell, blocked: &[Biome]) -> HashSet<Cell> {
    let mut found = HashSet::new();
    let mut open = vec![start];
    while let Some(cell @ [x, y]) = open.pop() {
        let is_walkable = world.place(cell).is_some_and(|place| !blocked.contains(&place.biome));
        if is_walkable && found.insert(cell) {
            open.extend([[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]]);
        }
    }
    found
}

/// The landmasses, the largest first.
fn landmasses(world: &World, blocked: &[Biome]) -> Vec<HashSet<Cell>> {
    let mut found: Vec<HashSet<Cell>> = Vec::new();
    for place in places(world).filter(|place| !blocked.contains(&place.biome)) {
        if !found.iter().any(|land| land.contains(&place.cell)) {
            found.push(reached(world, place.cell, blocked));
        }
    }
    found.sort_by_key(|land| std::cmp::Reverse(land.len()));
    found
}

fn connected(scenario: &Scenario) -> World {
    let mut scenario = scenario.clone();
    scenario.balance.connect = true;
    World::generate(&scenario).unwrap()
}

fn changed_cells(before: &World, after: &World) -> usize {
    places(before).zip(places(after)).filter(|(before, after)| before.biome != after.biome).count()
}

#[test]
fn bridges_join_a_landmass_to_its_twins_and_have_twins_themselves() {
    let mut bridged = 0;
    for (seed, symmetry) in (0..16).zip(["turn2", "mirror4", "turn4"].into_iter().cycle()) {
        let scenario = scenario(&format!(
            "{ISLES} seed={seed} map.symmetry={symmetry} erosion.enabled={}",
            seed % 2 == 0
        ));
        let before = World::generate(&scenario).unwrap();
        let after = connected(&scenario);
        let home = &landmasses(&after, &[Biome::Water])[0];
        assert!(home.iter().all(|[x, y]| home.contains(&[139 - x, 139 - y])), "seed {seed}");
        assert!(home.len() >= 4 * 24 * 24);
        assert!(
            places(&after)
                .all(|place| place.height == after.place(place.cell.map(|at| 139 - at)).unwrap().height)
        );
        bridged += usize::from(changed_cells(&before, &after) > 0);
    }
    assert!(bridged > 8, "{bridged}");
}

#[test]
fn pins_are_joined_over_water_and_through_blocked_biomes() {
    let passes = "terrain.water_level=0.2 terrain.hill_level=0.44 terrain.mountain_level=0.47 \
        walking.biome_costs.highlands=never walking.biome_costs.mountains=never";
    let cases: [(&str, &[Biome]); 4] = [
        ("", &[Biome::Water]),
        ("lakes.enabled=true erosion.enabled=true", &[Biome::Water]),
        ("terrain.smoothing_radius=4 terrain.smoothing_passes=2", &[Biome::Water]),
        (passes, &[Biome::Water, Biome::Highlands, Biome::Mountains]),
    ];
    for (seed, (extras, blocked)) in (0..12).zip(cases.into_iter().cycle()) {
        let mut scenario = scenario(&format!("{ISLES} {extras} seed={seed}"));
        let pieces = landmasses(&World::generate(&scenario).unwrap(), blocked);
        let middle = |land: &HashSet<Cell>| {
            let mut cells: Vec<_> = land.iter().copied().collect();
            cells.sort_unstable();
            cells[cells.len() / 2]
        };
        scenario.sites.pinned = pieces[..3].iter().map(middle).collect();
        let home = reached(&connected(&scenario), scenario.sites.pinned[0], blocked);
        assert!(scenario.sites.pinned.iter().all(|pin| home.contains(pin)), "seed {seed} with {extras}");
    }
}

#[test]
fn land_that_holds_its_starts_is_left_alone() {
    let before = world("terrain.water_level=0.35 sites.count=4 erosion.enabled=true");
    assert!(places(&before).eq(places(&connected(before.scenario()))));
}

#[test]
fn an_archipelago_gets_all_its_balanced_starts() {
    for seed in 1..=4u64 {
        let mut scenario = Scenario::preset("archipelago").unwrap();
        scenario.seed = seed.into();
        scenario.set("sites.objective", "balanced").unwrap();
        scenario.swarm.evaluations = 2000;
        let sites = connected(&scenario).search().unwrap().sites;
        assert!(sites.len() == 4 && sites.iter().all(|site| site.reachable == Some(true)), "seed {seed}");
    }
}
