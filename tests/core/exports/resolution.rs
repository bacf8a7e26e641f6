//! The same map at other pixel sizes.

use super::{grey, json};
use crate::support::{Folder, world};
use image::{GrayImage, ImageBuffer, Luma};
use std::collections::HashSet;
use terraswarm::{Export, Format};

const MAP: &str = "export --size 129x97 --set map.origin=[-40,25] --set sites.count=5 --set sites.spacing=20 \
    --set rivers.threshold=60";

type Heights = ImageBuffer<Luma<u16>, Vec<u16>>;

fn heights(folder: &Folder, out: &str) -> Heights {
    image::open(folder.path(&format!("{out}/height.png"))).unwrap().into_luma16()
}

fn corners(image: &Heights) -> [u16; 4] {
    let right = image.width() - 1;
    let bottom = image.height() - 1;
    [(0, 0), (right, 0), (0, bottom), (right, bottom)].map(|corner| image[corner].0[0])
}

/// How many separate pieces the white pixels make.
fn pieces(mask: &GrayImage) -> usize {
    let white = mask.enumerate_pixels().filter(|(_, _, pixel)| pixel.0 == [255]);
    let mut left: HashSet<_> = white.map(|(x, y, _)| (x as i32, y as i32)).collect();
    let mut count = 0;
    while let Some(start) = left.iter().next().copied() {
        let mut open = vec![start];
        while let Some((x, y)) = open.pop() {
            open.extend((0..9).map(|at| (x + at % 3 - 1, y + at / 3 - 1)).filter(|near| left.remove(near)));
        }
        count += 1;
    }
    count
}

#[test]
fn the_maps_own_size_changes_nothing_and_a_multiple_keeps_every_sample() {
    let folder = Folder::new();
    let files = folder.run(&format!("{MAP} --format png16,r16,masks,splat,json --out plain")).ok().out;
    folder.run(&format!("{MAP} --format png16,r16,masks,splat,json --resolution 129x97 --out same")).ok();
    for file in files.lines() {
        assert!(folder.read(file) == folder.read(&file.replacen("plain", "same", 1)), "{file}");
    }
    let run = folder.run(&format!("{MAP} --format png16,r16,json --resolution 513x385 --out large")).ok();
    assert!(
        !run.err.contains("resolution") && folder.read("large/sites.json") == folder.read("plain/sites.json")
    );
    let [plain, large] = ["plain", "large"].map(|out| heights(&folder, out));
    assert_eq!(large.dimensions(), (513, 385));
    assert!(plain.enumerate_pixels().all(|(x, y, sample)| large[(4 * x, 4 * y)] == *sample));
    assert!(large.iter().flat_map(|sample| sample.to_le_bytes()).eq(folder.read("large/height.r16")));
}

#[test]
fn a_bowl_stays_a_bowl_without_steps_or_facets() {
    let folder = Folder::new();
    let bowl = |x: f64, y: f64| 5000.0 + 400.0 * (x - 8.0).powi(2) + 300.0 * (y - 8.0).powi(2);
    let samples = (0..17 * 17).map(|at| bowl(f64::from(at % 17), f64::from(at / 17)) as u16);
    folder.write("bowl.r16", samples.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let range = "--set heightmap.min=0 --set heightmap.max=65535";
    folder.run(&format!("export --heightmap bowl.r16 {range} --format png16 --resolution 161 --out .")).ok();
    let large = heights(&folder, ".");
    for (x, y) in (10..=150).flat_map(|x| (10..=150).map(move |y| (x, y))) {
        let expected = bowl(f64::from(x) / 10.0, f64::from(y) / 10.0);
        assert!((f64::from(large[(x, y)].0[0]) - expected).abs() <= 1.0, "{x}, {y}");
    }
}

#[test]
fn corners_stay_and_sites_stand_on_the_ground_at_any_resolution() {
    let folder = Folder::new();
    let rough =
        format!("{MAP} --set terrain.scale=30 --set terrain.persistence=0.7 --format png16,json --force");
    folder.run(&format!("{rough} --out plain")).ok();
    for resolution in ["17", "33x25", "100x75", "130x98", "257", "1009x757"] {
        assert!(
            !folder.run(&format!("{rough} --resolution {resolution} --out .")).ok().err.contains("coarse")
        );
        let image = heights(&folder, ".");
        assert_eq!(corners(&image), corners(&heights(&folder, "plain")));
        for site in json(&folder, "sites.json")["sites"].as_array().unwrap() {
            let [u, v, height] = ["u", "v", "height"].map(|name| site[name].as_f64().unwrap());
            let x = u * f64::from(image.width() - 1);
            let y = v * f64::from(image.height() - 1);
            let row = |y: f64| {
                let [west, east] = [x.floor(), x.ceil()].map(|x| f64::from(image[(x as u32, y as u32)].0[0]));
                west + (east - west) * x.fract()
            };
            let ground = (row(y.floor()) + (row(y.ceil()) - row(y.floor())) * y.fract()) / 65_535.0;
            assert!((ground - height).abs() <= 0.005, "{resolution}: {ground} under {site}");
        }
    }
    folder.run(&format!("{rough} --resolution 2 --out .")).says(0, &["too coarse"]);
}

#[test]
fn rivers_and_roads_stay_unbroken_and_biomes_share_out_every_pixel() {
    let folder = Folder::new();
    folder.run(&format!("{MAP} --format masks,npy,json --out plain")).ok();
    let [rivers, roads] = ["river", "road"].map(|name| grey(&folder, &format!("plain/masks/{name}.png")));
    assert!(rivers.iter().map(|pixel| pixel / 255).eq(folder.npy("plain/river.npy").1));
    let report = json(&folder, "plain/sites.json");
    let routes = report["routes"].as_array().unwrap().iter().filter(|route| route["kind"] == "road");
    let cells = routes.flat_map(|road| road["cells"].as_array().unwrap());
    let cells: HashSet<_> = cells.map(|cell| [0, 1].map(|axis| cell[axis].as_i64().unwrap())).collect();
    let is_road = |x, y| cells.contains(&[i64::from(x) - 40, i64::from(y) + 25]);
    assert!(roads.enumerate_pixels().all(|(x, y, pixel)| (pixel.0 == [255]) == is_road(x, y)));

    for (width, height) in [(33, 25), (100, 75), (130, 98), (400, 300), (40, 500)] {
        folder.run(&format!("{MAP} --format masks --resolution {width}x{height} --out . --force")).ok();
        for (name, plain) in [("river", &rivers), ("road", &roads)] {
            let mask = grey(&folder, &format!("masks/{name}.png"));
            assert!((1..=pieces(plain)).contains(&pieces(&mask)), "{name} at {width}");
            for (x, y, _) in plain.enumerate_pixels().filter(|(_, _, pixel)| pixel.0 == [255]) {
                let pixel = ((x * (width - 1) + 64) / 128, (y * (height - 1) + 48) / 96);
                assert_eq!(mask[pixel].0, [255], "{name} at {width}: {x}, {y}");
            }
        }
        let biomes = ["water", "beach", "plains", "foothills", "hills", "highlands", "mountains"]
            .map(|name| grey(&folder, &format!("masks/{name}.png")).into_raw());
        let sum = |at: usize| biomes.iter().map(|mask| u32::from(mask[at])).sum::<u32>();
        assert!((0..width * height).all(|at| sum(at as usize) == 255));
    }
}

#[test]
fn a_resource_named_river_keeps_its_mask() {
    let folder = Folder::new();
    folder.run(&format!("{MAP} --set resources.river.abundance=1 --format masks,npy --out .")).ok();
    let bits = |name| grey(&folder, name).iter().map(|pixel| pixel / 255).collect::<Vec<_>>();
    assert!(folder.npy("resources.npy").1.into_iter().skip(9).step_by(10).eq(bits("masks/river.png")));
    assert!(folder.npy("river.npy").1 == bits("masks/map.river.png"));
}

#[test]
fn a_stretched_or_unused_resolution_gets_a_warning_and_a_bad_one_is_refused() {
    let folder = Folder::new();
    let run = |options: &str| folder.run(&format!("export --size 64x32 --out m --force {options}"));
    run("--format r16 --resolution 129").says(0, &["stretches", "129x65"]);
    run("--format csv --resolution 129").says(0, &["not used", "png16"]);
    assert!(!run("--format r16 --resolution 640x320").ok().err.contains("resolution"));
    for (bad, cause) in
        [("0", "no cells"), ("16385x2", "16384"), ("10001", "million"), ("-3", "WxH"), ("4x", "WxH")]
    {
        run(&format!("--format r16 --resolution {bad}")).says(2, &["--resolution", cause]);
    }
    let world = world("map.width=8 map.height=8");
    let export = Export::new(folder.path("own"), &[Format::R16]).resolution(5, 0);
    assert!(export.write(&world, &world.search().unwrap()).unwrap_err().to_string().contains("no cells"));
}

#[test]
fn the_images_of_a_symmetric_map_are_symmetric_at_any_resolution() {
    use image::imageops::{flip_horizontal, rotate90, rotate180};
    let folder = Folder::new();
    for (symmetry, resolution) in [("mirror", "127x90"), ("turn2", "96"), ("turn4", "43"), ("mirror8", "64")]
    {
        let map = format!(
            "--size 64 --set map.symmetry={symmetry} --set terrain.scale=25 --set rivers.threshold=20 \
             --set sites.count=8 --set sites.spacing=2"
        );
        let run = folder
            .run(&format!(
                "export {map} --resolution {resolution} --format png16,masks,splat --out . --force"
            ))
            .ok();
        // The roads are a tree, and so are not symmetric themselves.
        for file in run.out.lines().filter(|file| file.ends_with(".png") && !file.ends_with("road.png")) {
            let image = image::open(folder.path(file)).unwrap().into_rgba16();
            let twin = match symmetry {
                "mirror" => flip_horizontal(&image),
                "turn2" => rotate180(&image),
                _ => rotate90(&image),
            };
            assert!(twin == image, "{file} under {symmetry}");
        }
    }
}
