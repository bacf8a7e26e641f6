//! Routes and reachability.

use crate::support::{seeded, world};
use proptest::prelude::*;
use terraswarm::{Biome, RouteKind};

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn routes_keep_to_land_and_join_exactly_the_reachable_sites(seed: u32, level in 0.35..0.54) {
        let world = world(&format!("seed={seed} map.width=140 map.height=110 terrain.scale=50 terrain.water_level={level} sites.count=6 sites.spacing=15"));
        let report = world.search().unwrap();
        let is_land = |cell| world.place(cell).unwrap().biome != Biome::Water;
        for route in &report.routes {
            prop_assert!(route.cells.iter().all(|&cell| is_land(cell)));
            for &[[x, y], [u, v]] in route.cells.array_windows() {
                prop_assert!((x - u).abs().max((y - v).abs()) == 1 && (is_land([x, v]) || is_land([u, y])));
            }
            let site = &report.sites[route.from];
            let end = *route.cells.last().unwrap();
            prop_assert_eq!(route.cells[0], site.cell());
            match route.to {
                Some(to) => prop_assert_eq!((route.kind, end), (RouteKind::Road, report.sites[to].cell())),
                None => prop_assert!(world.place(end).unwrap().water_distance == 0.0 && (route.cost - site.water_distance.unwrap()).abs() < 1e-2),
            }
        }
        let mut joined = vec![0];
        for _ in &report.sites {
            let roads = report.routes.iter().filter_map(|route| Some([route.from, route.to?]));
            let touching: Vec<_> = roads.filter(|ends| ends.iter().any(|end| joined.contains(end))).flatten().collect();
            joined.extend(touching);
        }
        for (index, site) in report.sites.iter().enumerate() {
            prop_assert_eq!(site.reachable, Some(joined.contains(&index)));
        }
    }
}

#[test]
fn a_site_across_the_sea_is_reported() {
    let report = terraswarm::World::generate(&terraswarm::Scenario::preset("archipelago").unwrap())
        .unwrap()
        .search()
        .unwrap();
    assert!(report.sites.iter().any(|site| site.reachable == Some(false)));
    assert!(report.warnings[0].contains("cannot be reached on foot"));
}

#[test]
fn a_map_without_water_has_no_water_term_and_no_way_to_water() {
    let report = world("terrain.water_level=0 rivers.enabled=false").search().unwrap();
    assert_eq!(
        (report.sites[0].water_distance, report.sites[0].terms[2].1, report.routes.len()),
        (None, 0.0, 0)
    );
}
