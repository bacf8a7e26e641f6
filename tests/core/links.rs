//! Scenarios in links.

use crate::support::{Folder, scenario, seeded};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use flate2::{Compression, write::ZlibEncoder};
use proptest::{prelude::*, sample::Index};
use std::{fs, io::Write, path::Path};
use terraswarm::Scenario;

/// A link that holds any text, as somebody could make it by hand.
fn link_of(text: &str) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    format!("#scenario={}", BASE64_URL_SAFE_NO_PAD.encode(encoder.finish().unwrap()))
}

fn refusal(link: &str) -> String {
    Scenario::from_link(link).unwrap_err().to_string()
}

#[test]
fn every_preset_and_saved_scenario_comes_back_from_its_link() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scenarios");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let saved = paths.filter(|path| path.extension().unwrap() == "toml").map(Scenario::load);
    let own = scenario("seed=é#島 resources.wood.value=3 resources.woad.colour=#102030 sites.pinned=[[3,4]]");
    for scenario in saved.chain(Scenario::preset_names().map(Scenario::preset)).flatten().chain([own]) {
        if scenario.terrain.heightmap.is_none() && scenario.board.rules.is_none() {
            assert_eq!(Scenario::from_link(&scenario.to_link().unwrap()).unwrap(), scenario);
        }
    }
}

#[test]
fn a_link_that_was_shared_keeps_opening() {
    let link = "https://example.org/#scenario=eJxLyy_KTSxRsFUw5CpOTU0BMsy5uKJzEwtiucozU0oygAKWZlwA3p4KwQ";
    assert_eq!(Scenario::from_link(link).unwrap(), scenario("seed=7 map.width=96"));
}

#[test]
fn a_link_survives_mail_and_chat() {
    let wanted = Scenario::preset("realm").unwrap();
    let link = wanted.to_link().unwrap();
    // The longest message of some chats is 2000 characters.
    assert!(link.len() < 1000, "{link}");
    let (head, tail) = link.split_at(40);
    for passed_on in [
        format!(" {link}\n"),
        format!("https://example.org/a/?scenario=other#{link})."),
        format!("<https://example.org/#{head}\r\n{tail}>"),
        format!("#{}", link.replace('=', "%3D")),
    ] {
        assert_eq!(Scenario::from_link(&passed_on).unwrap(), wanted, "{passed_on}");
    }
}

#[test]
fn a_link_that_is_cut_anywhere_is_refused() {
    let link = Scenario::preset("duel").unwrap().to_link().unwrap();
    for end in "scenario=".len()..link.len() {
        assert!(refusal(&link[..end]).contains("cut short"), "{end}");
    }
    assert!(refusal("https://example.org/#top").contains("holds no scenario"));
}

#[test]
fn a_link_names_no_file() {
    let files = [
        ("terrain.heightmap", "'land.asc'"),
        ("heightmap.tiles", "['land.asc']"),
        ("board.rules", "'raiders.rules'"),
    ];
    for (key, value) in files {
        let message = refusal(&link_of(&format!("{key} = {value}")));
        assert!(message.contains(key) && message.contains("may not open files"), "{message}");
    }
    let message = scenario("terrain.heightmap=land.asc").to_link().unwrap_err().to_string();
    assert!(message.contains("terrain.heightmap"), "{message}");
}

#[test]
fn a_link_has_the_limits_of_a_file() {
    assert!(Scenario::from_link(&link_of(&"#".repeat(1 << 20))).is_ok());
    assert!(refusal(&link_of(&"#".repeat((1 << 20) + 1))).contains("1 MiB"));
    assert!(refusal(&link_of(&"# strokes".repeat(1 << 20))).contains("8 MiB"));
    assert!(refusal(&link_of("terrain.octaves = 17")).contains("terrain.octaves"));
    assert!(refusal(&link_of("terrain.hill_level = 0.1")).contains("terrain.water_level"));
    assert!(refusal(&link_of("format = 2")).contains("newer release"));
}

#[test]
fn the_program_takes_a_link_in_place_of_a_file() {
    let folder = Folder::new();
    let mine = scenario("seed=9 map.width=80 map.height=48 sites.count=2");
    mine.save(folder.path("mine.toml")).unwrap();
    let link = format!("https://example.org/maps/#{}", mine.to_link().unwrap());
    for arguments in ["run --json", "scenario --preset alpine --seed 3"] {
        let [linked, saved] =
            [&link, "mine.toml"].map(|from| folder.run(&format!("{arguments} {from}")).ok());
        assert_eq!(linked.out, saved.out);
    }
    folder.run(&format!("run {}", &link[..link.len() - 8])).says(2, &["cut short"]);
    folder.run("run https://example.org/mine.toml").says(2, &["holds no scenario"]);

    // A file that only looks like a link is still a file.
    folder.write("scenario=a.toml", "seed = 77");
    assert!(folder.run("scenario scenario=a.toml").ok().out.contains("seed = 77"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_mistyped_link_never_gives_another_scenario(place in any::<Index>(), letter in any::<char>()) {
        let wanted = scenario("seed=9 map.width=80 sites.count=2");
        let mut link = wanted.to_link().unwrap();
        let at = place.index(link.len());
        link.replace_range(at..=at, &letter.to_string());
        prop_assert!(Scenario::from_link(&link).ok().is_none_or(|found| found == wanted));
    }
}
