//! Dealt resources and prizes.

use super::{
    FOUR, assert_exact_figures, count_of,
    on_foot::{self, Start},
    options,
};
use crate::support::{Folder, places, world};
use terraswarm::{Place, World};

fn index_of(world: &World, name: &str) -> usize {
    world.scenario().resources.iter().position(|(kind, _)| kind == name).unwrap()
}

/// The fewest and the most cells of a kind that any start has in a part of its land.
fn range(starts: &[Start], kind: usize, part: fn(&Start) -> &Vec<Place>) -> [usize; 2] {
    let counts = starts.iter().map(|start| count_of(kind, part(start)));
    [counts.clone().min().unwrap(), counts.max().unwrap()]
}

#[test]
fn every_home_and_territory_gets_the_same_of_each_kind_and_the_totals_stay() {
    for more in ["seed=1", "seed=2 erosion.enabled=true", "seed=3 terrain.placement=scattered"] {
        let world = world(&format!("{FOUR} balance.deal=true balance.at_home.coal=17 {more}"));
        let report = world.search().unwrap();
        let starts = assert_exact_figures(&world, &report);
        let dealt = world.with_result(&report);
        let [before, after] = [&world, &dealt].map(|world| places(world).collect::<Vec<_>>());
        for (kind, (name, settings)) in world.scenario().resources.iter().enumerate() {
            let [fewest, most] = range(&starts, kind, |start| &start.territory);
            assert!(most - fewest <= 1, "{name}: {fewest} to {most} in the territories");
            let [fewest, most] = range(&starts, kind, |start| &start.home);
            assert_eq!(fewest, most, "{name} at home");
            assert_eq!(count_of(kind, &after), count_of(kind, &before), "{name} on the map");
            let mut holders = after.iter().filter(|place| place.resources >> kind & 1 == 1);
            assert!(holders.all(|place| !settings.never.contains(place.biome)), "{name}");
        }
        assert_eq!(range(&starts, index_of(&world, "coal"), |start| &start.home), [17; 2]);
        assert_eq!(range(&starts, index_of(&world, "wolf_pack"), |start| &start.home), [0; 2]);
        assert_ne!(dealt.fitness(), world.fitness());
        assert!(report.sites.iter().all(|site| site.fitness == dealt.fitness()[site.cell()]));
        assert!(report.sites.is_sorted_by(|a, b| a.fitness >= b.fitness));
    }
}

#[test]
fn exports_have_the_dealt_resources_and_their_fitness() {
    const MORE: &str = "balance.deal=true prizes.count=2 swarm.evaluations=600 balance.tolerance=100";
    let world = world(&format!("{FOUR} {MORE}"));
    let dealt = world.with_result(&world.search().unwrap());
    let folder = Folder::new();
    folder.run(&format!("export --format npy --out out{}", options(MORE))).ok();
    assert_eq!(folder.floats("out/fitness.npy"), dealt.fitness().values());
    let (_, held) = folder.npy("out/resources.npy");
    let as_bits = |kinds: &[u8]| kinds.iter().rev().fold(0, |bits, &kind| bits << 1 | u32::from(kind));
    assert!(held.chunks(9).map(as_bits).eq(places(&dealt).map(|place| place.resources)));
}

#[test]
fn a_danger_that_is_named_is_dealt_and_a_quota_without_room_is_lowered_with_a_warning() {
    let world =
        world(&format!("{FOUR} balance.deal=true balance.at_home.wolf_pack=6 balance.at_home.fish_school=4"));
    let report = world.search().unwrap();
    let starts = on_foot::measure_report(&world, &report);
    assert_eq!(range(&starts, index_of(&world, "wolf_pack"), |start| &start.home), [6; 2]);
    assert!(
        report.warnings.iter().any(|warning| warning.contains("0 cells of fish_school, not 4")),
        "{:?}",
        report.warnings
    );
}

#[test]
fn prizes_lie_on_borders_equally_far_from_all_and_come_on_top_of_the_deal() {
    let plain = world(&format!("{FOUR} balance.deal=true"));
    let dealt = plain.with_result(&plain.search().unwrap());
    let world = world(&format!("{FOUR} balance.deal=true prizes.count=3 prizes.resource=gemstones"));
    let report = world.search().unwrap();
    let starts = assert_exact_figures(&world, &report);
    let prizes = report.prizes.as_ref().unwrap();
    assert_eq!(prizes.len(), 3);
    assert!(on_foot::prize_ratio(&world, &report) <= 1.2);
    for prize in prizes {
        let is_beside =
            |place: &Place| (place.cell[0] - prize.x).abs() + (place.cell[1] - prize.y).abs() <= 1;
        assert!(starts.iter().filter(|start| start.territory.iter().any(is_beside)).count() >= 2);
        assert!(
            prize.resource == "gemstones"
                && prize.cells.len() == prizes[0].cells.len()
                && prize.cells.len() > 20
        );
    }
    let gems = 1 << index_of(&world, "gemstones");
    for (before, after) in places(&dealt).zip(places(&world.with_result(&report))) {
        let is_prize = prizes.iter().any(|prize| prize.cells.contains(&before.cell));
        assert_eq!(before.resources ^ after.resources, if is_prize { gems } else { 0 });
    }
}

#[test]
fn more_prizes_than_the_borders_hold_are_left_out_with_a_warning() {
    let world = world(&format!(
        "{FOUR} map.width=48 map.height=48 map.symmetry=turn2 terrain.land_share=0.9 sites.count=2 sites.spacing=9 \
         sites.edge_margin=14 balance.home_reach=4 swarm.evaluations=200 prizes.count=64"
    ));
    let report = world.search().unwrap();
    let prizes = report.prizes.unwrap();
    let middles: std::collections::BTreeSet<_> = prizes.iter().map(|prize| [prize.x, prize.y]).collect();
    assert!(
        !prizes.is_empty()
            && middles.len() == prizes.len()
            && prizes.iter().all(|prize| !prize.cells.is_empty())
    );
    let expected = format!("room for only {} of 64 prizes", prizes.len());
    assert!(report.warnings.iter().any(|warning| warning.contains(&expected)), "{:?}", report.warnings);
}
