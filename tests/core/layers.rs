//! Heights, biomes, resources, cover and fitness.

use crate::support::{places, scenario, seeded, world};
use proptest::prelude::*;
use terraswarm::{Biome, Cover, Layers, Place, Region, Scenario, Term, World, heights};

fn landscapes() -> impl Strategy<Value = Scenario> {
    let noise =
        prop::sample::select(vec!["opensimplex2s", "opensimplex2s", "simplex", "perlin", "opensimplex"]);
    let extra = prop::sample::select(vec![
        "",
        "terrain.ridged=true",
        "terrain.warp=30",
        "terrain.exponent=2.5",
        "terrain.island_radius=150",
        "terrain.placement=scattered",
    ]);
    (any::<u64>(), noise, extra, 1.0..200.0, 1..9u32, 0..3u32, 0..4u32, 0..10u32).prop_map(|(seed, noise, extra, scale, octaves, radius, passes, reach)| {
        scenario(&format!(
            "seed={seed} terrain.noise={noise} {extra} terrain.scale={scale} terrain.octaves={octaves} terrain.smoothing_radius={radius} \
             terrain.smoothing_passes={passes} fitness.radius={reach} fitness.allow_water=true fitness.water_weight=0"
        ))
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn overlapping_maps_agree_bit_for_bit(
        mut scenario in landscapes(),
        far in prop::sample::select(vec![0, -40, 999_999_000, -999_999_000]),
        shift in [-60..60i64, -60..60i64],
    ) {
        scenario.map.origin = [far, -far];
        scenario.map.width = 300;
        scenario.map.height = 70;
        let first = World::generate(&scenario).unwrap();
        scenario.map.origin = [far + 230 + shift[0], shift[1] - far];
        scenario.map.width = 67;
        scenario.map.height = 81;
        let second = World::generate(&scenario).unwrap();
        let bits = |world: &World, place: Place| {
            ([place.height, place.slope, place.flatness, place.stock, world.fitness()[place.cell]].map(f32::to_bits), place.biome, place.resources)
        };
        let shared: Vec<_> = places(&second).filter_map(|place| Some((bits(&first, first.place(place.cell)?), bits(&second, place)))).collect();
        prop_assert!(shared.len() >= 100);
        for (ours, theirs) in shared {
            prop_assert_eq!(ours, theirs);
        }
    }

    #[test]
    fn heights_are_in_range_and_no_resource_lies_where_it_is_banned(mut scenario in landscapes()) {
        scenario.map.width = 90;
        scenario.map.height = 60;
        for place in places(&World::generate(&scenario).unwrap()) {
            prop_assert!((0.0..=1.0).contains(&place.height) && (0.0..=1.0).contains(&place.flatness));
            for (_, (name, kind)) in scenario.resources.iter().enumerate().filter(|(bit, _)| place.resources >> bit & 1 == 1) {
                prop_assert!(!kind.never.contains(place.biome), "{} in {}", name, place.biome);
                prop_assert!(place.flatness >= kind.min_flatness as f32);
            }
        }
    }

    #[test]
    fn abundance_zero_gives_none_and_moves_no_other_kind(mut scenario in landscapes(), bit in 0..9usize) {
        let region = Region::new([0, 0], [80, 80]);
        let before = Layers::generate(&scenario, region).unwrap();
        let name = scenario.resources.iter().nth(bit).unwrap().0.to_owned();
        scenario.resources.entry(&name).unwrap().abundance = 0.0;
        let after = Layers::generate(&scenario, region).unwrap();
        for cell in region.cells() {
            prop_assert_eq!(after.place(cell).unwrap().resources, before.place(cell).unwrap().resources & !(1 << bit));
        }
    }
}

#[test]
fn the_origin_has_a_different_height_in_each_world() {
    let height = |seed| {
        heights(&scenario(&format!("seed={seed}")), Region::new([0, 0], [1, 1])).unwrap().values()[0]
            .to_bits()
    };
    assert_eq!((0..30).map(height).collect::<std::collections::HashSet<_>>().len(), 30);
}

#[test]
fn a_typical_map_has_the_intended_water_and_mountains_and_every_resource() {
    let mut typical = 0;
    for seed in 0..20 {
        let world = world(&format!("seed={seed}"));
        let share = |biome| places(&world).filter(|place| place.biome == biome).count() as f64 / 65_536.0;
        let kinds = places(&world).fold(0, |kinds, place| kinds | place.resources);
        typical += u32::from(
            (0.2..0.4).contains(&share(Biome::Water))
                && (0.03..0.15).contains(&share(Biome::Mountains))
                && kinds == 511,
        );
    }
    assert!(typical >= 14, "only {typical} of 20");
}

#[test]
fn veins_clump_and_scattered_deposits_do_not() {
    let clumping = |placement| {
        let world = world(&format!("terrain.placement={placement}"));
        let has_fish = |cell| world.place(cell).is_some_and(|place| place.resources >> 8 & 1 == 1);
        let sea: Vec<_> =
            places(&world).filter(|place| place.biome == Biome::Water).map(|place| place.cell).collect();
        let fish = sea.iter().filter(|&&cell| has_fish(cell)).count() as f64;
        let pairs = sea.iter().filter(|&&[x, y]| has_fish([x, y]) && has_fish([x + 1, y])).count() as f64;
        pairs / fish / (fish / sea.len() as f64)
    };
    assert!(clumping("veins") > 2.0 && clumping("scattered") < 1.1);
}

#[test]
fn fitness_follows_the_formula() {
    let world = world(
        "map.width=80 map.height=80 fitness.radius=3 fitness.terrain_weight=2 fitness.resource_weight=0.5 fitness.flatness_coeff=0.7",
    );
    let settings = &world.scenario().fitness;
    let values: Vec<f64> = world.scenario().resources.iter().map(|(_, kind)| kind.value).collect();
    for place in Region::new([3, 3], [74, 74]).cells().map(|cell| world.place(cell).unwrap()) {
        let [x, y] = place.cell;
        let height = |dx: i64, dy: i64| f64::from(world.place([x + dx, y + dy]).unwrap().height);
        let slope = ((height(1, 0) - height(-1, 0)) / 2.0).hypot((height(0, 1) - height(0, -1)) / 2.0);
        let flatness = (1.0 - slope / world.scenario().terrain.max_slope).clamp(0.0, 1.0);
        let disc = Region::new([-3, -3], [7, 7]).cells().filter(|[dx, dy]| dx * dx + dy * dy <= 9);
        let worth = |held: u32| {
            values.iter().enumerate().map(|(bit, value)| f64::from(held >> bit & 1) * value).sum::<f64>()
        };
        let stock =
            disc.map(|[dx, dy]| worth(world.place([x + dx, y + dy]).unwrap().resources)).sum::<f64>() / 29.0;
        let m = 1.0 - (1.0 - flatness) * 0.7;
        let biomes = &settings.biome_values;
        let ground = [
            f64::NEG_INFINITY,
            biomes.beach,
            biomes.plains,
            biomes.foothills,
            biomes.hills,
            biomes.highlands,
            biomes.mountains,
        ];
        let water = (1.0 - f64::from(place.water_distance) / settings.water_reach).max(0.0);
        let expected = 2.0 * ground[place.biome as usize] * m
            + 0.5 * stock * (1.0 + flatness) * m
            + settings.water_weight * water;
        let found = f64::from(world.fitness()[place.cell]);
        assert!(
            found == expected || (found - expected).abs() < 1e-4,
            "{found} against {expected} at {x}, {y}"
        );
    }
    let best = world.fitness().values().iter().copied().fold(f32::MIN, f32::max);
    assert_eq!((world.optimum().1, world.fitness()[world.optimum().0]), (best, best));
}

#[test]
fn overlapping_volumes_agree() {
    let [first, second] = [[0, 0, 0], [5, -3, 2]]
        .map(|origin| Layers::generate(&Scenario::default(), Region::new(origin, [14, 12, 9])).unwrap());
    for cell in Region::new([5, 0, 2], [9, 9, 7]).cells() {
        assert_eq!(
            (first.place(cell).unwrap(), first.fitness()[cell]),
            (second.place(cell).unwrap(), second.fitness()[cell])
        );
    }
    assert_ne!(first.place([0, 0, 0]).unwrap().height, first.place([0, 0, 8]).unwrap().height);
}

#[test]
fn trees_and_dirt_are_as_frequent_as_the_recipe_says() {
    let mut scenario = Scenario::preset("simulopolis").unwrap();
    let mut expected_trees = 0.0;
    let mut trees = 0.0;
    let mut treeless = 0.0;
    let mut dirt = 0.0;
    for seed in 0..100 {
        scenario.seed = seed.into();
        let world = World::generate(&scenario).unwrap();
        assert_eq!(
            places(&world)
                .fold([1.0f32, 0.0], |[low, high], place| [low.min(place.height), high.max(place.height)]),
            [0.0, 1.0]
        );
        for place in places(&world) {
            let cover = world.cover(place.cell).unwrap();
            assert_eq!(cover == Cover::Water, place.height < 0.3);
            expected_trees += 0.7 * ((f64::from(place.height) - 0.3).max(0.0) / 0.7).powi(4);
            trees += f64::from(cover == Cover::Tree);
            treeless += f64::from(matches!(cover, Cover::Grass | Cover::Dirt));
            dirt += f64::from(cover == Cover::Dirt);
        }
    }
    assert!((trees / expected_trees - 1.0).abs() < 0.02, "{trees} against {expected_trees}");
    assert!((dirt / treeless - 0.05).abs() < 0.0015, "{dirt} of {treeless}");
}

#[test]
fn an_island_is_ringed_by_sea() {
    let world = world("terrain.island_radius=85");
    assert!(
        places(&world)
            .filter(|place| place.cell.iter().any(|at| at % 255 == 0))
            .all(|place| place.biome == Biome::Water)
    );
}

struct EastOnly;

impl Term for EastOnly {
    fn name(&self) -> &str {
        "east"
    }

    fn value(&self, place: &Place) -> f32 {
        if place.cell[0] < 200 { f32::NAN } else { 1.5 }
    }
}

#[test]
fn an_added_term_steers_the_search_and_is_reported() {
    let world = world("").with_term(EastOnly).unwrap();
    let site = &world.regenerate(&scenario("seed=3")).unwrap().search().unwrap().sites[0];
    assert!(site.x >= 200);
    assert_eq!(site.terms[3], ("east".to_owned(), 1.5));
    assert!(world.with_term(EastOnly).is_err_and(|error| error.to_string().contains("east")));
}

#[test]
fn a_kind_that_is_missing_from_the_map_is_named_unless_it_has_no_abundance() {
    let small = "map.width=64 map.height=64 seed=8008";
    let lacking = world(small);
    for (index, (name, _)) in lacking.scenario().resources.iter().enumerate() {
        let is_missing = places(&lacking).all(|place| place.resources >> index & 1 == 0);
        assert_eq!(lacking.warnings()[0].contains(name), is_missing, "{name}");
    }
    assert!(lacking.warnings()[0].contains("gold_ore"));
    assert!(!world(&format!("{small} resources.gold_ore.abundance=0")).warnings()[0].contains("gold_ore"));
    assert!(world("").warnings().is_empty());
}
