//! Heightmaps in zip, tar and gzip files.

use super::{
    assert_refused,
    files::{asc, bytes, elevations, gzip, picture, slope, tar, zip},
    open,
    readers::ESRI,
    tiff_files::{Image, tiff},
    unfitted,
};

fn tile() -> Vec<u8> {
    (0..121 * 121).flat_map(|at: i16| (1000 + at % 121 / 4).to_be_bytes()).collect()
}

#[test]
fn a_tile_opens_as_it_is_downloaded_and_keeps_its_place() {
    for file in [
        ("n60e010.hgt", tile()),
        gzip("N60E010.hgt.gz", &tile()),
        gzip("N60E010.hgt (1).gz", &tile()),
        zip(&[
            ("readme.txt", b"hello".into()),
            ("P32/N60E010.hgt", tile()),
            ("__MACOSX/P32/._N60E010.hgt", vec![0; 8]),
        ]),
    ] {
        let opened = super::try_open(&[file], "heightmap.square_cells=false").unwrap();
        let corners = [[0, 0], [120, 120]].map(|cell| (opened.world.geo(cell), opened.world.elevation(cell)));
        assert_eq!(corners, [(Some([10.0, 61.0]), Some(1000.0)), (Some([11.0, 60.0]), Some(1030.0))]);
        assert!(opened.said.contains("not square on the ground, but 2.0 times"), "{}", opened.said);
    }
    let south = open(&[("S01W080.hgt", tile())]);
    assert!(south.world.geo([60, 0]) == Some([-79.5, 0.0]) && !south.said.contains("square"));
}

#[test]
fn the_heights_are_found_among_sidecars_previews_and_other_layers() {
    let heights = tiff(&[Image::of(slope)], false).1;
    let counts = tiff(&[Image::of(|x, _| x as f64)], false).1;
    let tarred = tar(&[("a/readme.txt", b"hello".into()), ("a/output.tif", heights.clone())]);
    let preview = picture("preview.jpg", |x, _| [x as u8; 3]);
    for file in [
        zip(&[
            preview,
            ("a/land.bil", bytes(|value| (value as i16).to_be_bytes())),
            ("a/land.hdr", ESRI.into()),
        ]),
        zip(&[("N46E007_num.tif", counts.clone()), ("N46E007_dem.tif", heights.clone())]),
        gzip("land.tif.gz", &heights),
        gzip("rasters.tar.gz", &tarred.1),
        gzip("rasters.tgz", &tarred.1),
        ("unpacked by the browser.tar.gz", tarred.1.clone()),
        tarred.clone(),
    ] {
        assert_eq!(open(&[file]).elevations(), elevations(slope));
    }
    assert_refused(&[zip(&[("a.tif", heights), ("b.tif", counts)])], "they cover the same ground");
    assert_refused(&[zip(&[("readme.txt", b"hello".into())])], "no heightmap");
}

#[test]
fn a_damaged_or_oversized_archive_is_refused() {
    for (name, whole) in
        [gzip("N60E010.hgt.gz", &tile()), zip(&[("N60E010.hgt", tile())]), tar(&[("N60E010.hgt", tile())])]
    {
        assert_refused(&[(name, whole[..whole.len() / 2].into())], "truncated or damaged");
    }
    assert_refused(&[gzip("land.asc.gz", b"ncols 16000\nnrows 16000\n1 2")], "truncated");
    // Gzip files can be joined, which spares packing it all.
    let (name, mebibyte) = gzip("land.asc.gz", &vec![b' '; 1 << 20]);
    assert_refused(&[(name, mebibyte.repeat(2049))], "limit of 2 GiB");
}

#[test]
fn a_tar_is_refused_by_what_its_headers_declare() {
    let header_only = |kind, length| {
        let mut header = tar::Header::new_gnu();
        header.set_path("land.tif").unwrap();
        header.set_entry_type(kind);
        header.set_size(length);
        header.set_cksum();
        gzip("land.tar.gz", &[header.as_bytes(), &vec![b'a'; 2 << 20][..]].concat())
    };
    assert_refused(&[header_only(tar::EntryType::Regular, 3 << 30)], "limit of 2 GiB");
    assert_refused(&[header_only(tar::EntryType::GNULongName, 1 << 30)], "damaged");
    assert_refused(&[tar(&vec![("land.asc", Vec::new()); 1025])], "limit of 1024 tiles");
}

#[test]
fn a_grid_named_txt_wins_over_a_preview_unless_the_scenario_is_older() {
    let grid = asc([32, 32], |x, _| 1000 + x).1;
    let files = [zip(&[picture("preview.png", |x, _| [x as u8; 3]), ("heights.txt", grid)])];
    assert_eq!(open(&files).world.elevation([3, 0]), Some(1003.0));
    assert_eq!(unfitted(&files).region().size, [40, 24]);
}
