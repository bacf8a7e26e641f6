use super::{
    quadtree::{Altitudes, GroundMesh, Quad},
    *,
};
use crate::{
    Scenario, World,
    grid::{Cell, Region, centre_of},
    terrain::Biome,
};
use image::RgbaImage;

fn world(preset: &str, size: [u32; 2]) -> World {
    let mut scenario = Scenario::preset(preset).unwrap();
    (scenario.map.width, scenario.map.height) = size.into();
    if preset == "realm" {
        scenario.terrain.scale = 70.0;
        scenario.terrain.island_radius = 90.0;
        scenario.terrain.island_centre = [64, 56];
        scenario.lakes.min_size = 8;
        scenario.lakes.max_share = 0.1;
        scenario.rivers.threshold = 40;
        scenario.sites.edge_margin = 0.0;
    }
    World::generate(&scenario).unwrap()
}

fn showing(world: &World, resources: u32) -> Painter {
    Painter::new(world, &Style { resources, ..Style::default() })
}

/// The world with nothing but the first kind, in discs of radius 6.
fn with_discs(mut world: World, centres: &[Cell]) -> World {
    let mut held = world.layers.resources.map(world.layers.resources.region(), |_| 0);
    centres.iter().flat_map(|&centre| world.region().ball(centre, 6)).for_each(|cell| held.set(cell, 1));
    world.layers.resources = held.into();
    world
}

fn differing(a: &RgbaImage, b: &RgbaImage) -> usize {
    let differ = |(a, b): &(&image::Rgba<u8>, &image::Rgba<u8>)| (0..3).any(|at| a[at].abs_diff(b[at]) > 12);
    a.pixels().zip(b.pixels()).filter(differ).count()
}

#[test]
fn hiding_a_kind_changes_its_field_at_every_zoom() {
    for preset in ["default", "realm"] {
        let world = with_discs(world(preset, [64, 64]), &[[24, 24]]);
        let all = showing(&world, u32::MAX);
        let others = showing(&world, !1);
        for zoom in (-2..=5).map(Zoom) {
            let [with, without] =
                [&all, &others].map(|painter| painter.paint(Region::new([16, 16], [16; 2]), zoom));
            let changed = differing(&with, &without);
            assert!(10 * changed > with.pixels().len(), "{preset} at {zoom:?}: {changed}");
        }
    }
}

#[test]
fn a_vein_has_one_icon_and_gives_way_when_there_is_no_room() {
    let centres = [[20, 20], [26, 22], [80, 20], [50, 70]];
    let painter = showing(&with_discs(world("default", [100, 90]), &centres), u32::MAX);
    assert_eq!(painter.veins.len(), 3);
    assert!(painter.veins.iter().all(|vein| painter.world.layers.resources[vein.heart] == 1));
    let shown = |scale| painter.veins.iter().filter(|vein| painter.has_room(vein, scale)).collect::<Vec<_>>();
    assert_eq!((shown(1.0).len(), shown(0.1).len()), (3, 1));
    assert!(shown(0.1)[0].heart[0] < 30, "the largest stays");
}

#[test]
fn a_field_keeps_to_its_own_side_of_the_shore() {
    let mut world = world("default", [128, 128]);
    let terrain = world.layers.terrain.clone();
    let is_wet = |cell: Cell| terrain.biome[cell] == Biome::Water;
    for lies_in_water in [false, true] {
        world.layers.resources = terrain
            .biome
            .map(terrain.region(), |biome| u32::from((biome == Biome::Water) == lies_in_water))
            .into();
        let [with, without] =
            [u32::MAX, !1].map(|shown| showing(&world, shown).paint(world.region(), Zoom(0)));
        let is_tinted = |&[x, y]: &Cell| with[(x as u32, y as u32)] != without[(x as u32, y as u32)];
        let tinted: Vec<Cell> = world.region().cells().filter(is_tinted).collect();
        assert!(tinted.len() > 500 && tinted.iter().all(|&cell| is_wet(cell) == lies_in_water));
    }
}

#[test]
fn the_icons_of_a_symmetric_map_have_twins() {
    let mut scenario = Scenario::default();
    scenario.map.symmetry = crate::grid::Symmetry::Turn2;
    scenario.map.width = 255;
    let painter = showing(&World::generate(&scenario).unwrap(), u32::MAX);
    let hearts: Vec<Cell> =
        painter.veins.iter().filter(|vein| painter.has_room(vein, 2.0)).map(|vein| vein.heart).collect();
    assert!(hearts.len() > 20 && hearts.iter().all(|[x, y]| hearts.contains(&[254 - x, 255 - y])));
}

#[test]
fn chunks_agree_with_the_whole_picture() {
    for preset in ["default", "realm"] {
        let painter = showing(&world(preset, [128, 112]), u32::MAX);
        for zoom in (-2..=4).map(Zoom) {
            let whole = painter.paint(Region::new([32, 32], [48; 2]), zoom);
            let part = painter.paint(Region::new([44, 52], [20; 2]), zoom);
            let [x, y, side] = [12, 20, 20].map(|cells| zoom.pixels(cells));
            let same = image::imageops::crop_imm(&whole, x, y, side, side).to_image();
            // A clipped curve is smoothed a little differently.
            assert!(200 * differing(&same, &part) <= part.pixels().len(), "{preset} at {zoom:?}");
        }
    }
}

#[test]
fn the_smallest_maps_are_painted_and_raised_at_every_zoom() {
    for size in [[1, 1], [1, 9], [3, 2]] {
        let world = world("default", size);
        for zoom in (-3..=6).map(Zoom) {
            assert!(showing(&world, u32::MAX).paint_map(zoom).pixels().all(|pixel| pixel[3] == 255));
        }
        assert!(landscape(&world, |_| true).altitude([0.5, 0.5]).is_finite());
    }
}

fn landscape(world: &World, is_too_coarse: impl Fn(Quad) -> bool) -> GroundMesh {
    let map = world.region();
    let elevation = Altitudes::of_land(world);
    let quads = Quad::covering(map, is_too_coarse);
    assert_eq!(quads.iter().map(|quad| quad.region(map).count()).sum::<usize>(), map.count());
    GroundMesh::new(map, quads.into_iter().map(|quad| (quad, elevation.surface(quad).0.into())))
}

#[test]
fn seas_and_lakes_are_level_at_every_level_of_detail() {
    let world = world("realm", [128, 112]);
    let map = world.region();
    let terrain = &world.layers.terrain;
    let level = |cell| if world.is_lake(cell) { mesh::land_altitude(&world, cell) } else { 0.0 };
    let is_water = |cell| terrain.biome[cell] == Biome::Water;
    // Where two waters nearly touch, the ground between them must slope.
    let is_apart = |cell| map.ball(cell, 9).all(|near| !is_water(near) || level(near) == level(cell));
    let waters: Vec<Cell> = map.cells().filter(|&cell| is_water(cell) && is_apart(cell)).collect();
    assert!(waters.iter().any(|&cell| level(cell) > 0.0) && waters.iter().any(|&cell| level(cell) == 0.0));
    for finest in (1..=4).map(Zoom) {
        let landscape = landscape(&world, |quad| quad.0 < finest && quad.region(map).origin[0] < 64);
        for &cell in &waters {
            let error = landscape.altitude(centre_of(cell)) - level(cell) * Altitudes::of_land(&world).rise;
            assert!(error.abs() < 1e-3, "{cell:?} at {finest:?}: {error}");
        }
    }
}

#[test]
fn an_altitude_lies_on_the_drawn_triangle() {
    let world = world("default", [100, 70]);
    let is_too_coarse = |quad: Quad| quad.0 < Zoom(4) && quad.region(world.region()).contains([70, 40]);
    let landscape = landscape(&world, is_too_coarse);
    for quad in Quad::covering(world.region(), is_too_coarse) {
        let (surface, _) = Altitudes::of_land(&world).surface(quad);
        let corner = |number: u32| surface.position(surface.altitudes.region().cell_of(number as usize));
        for triangle in surface.triangles().collect::<Vec<_>>().chunks(3) {
            let [x, up, y] =
                [0, 1, 2].map(|axis| triangle.iter().map(|&at| corner(at)[axis]).sum::<f32>() / 3.0);
            let at =
                [surface.map.origin[0] as f64 + f64::from(x), surface.map.origin[1] as f64 + f64::from(y)];
            assert!((landscape.altitude(at) - up).abs() < 1e-3, "{at:?}");
        }
    }
}
