//! Scenario files as people save them.

use crate::support::{Folder, scenario, seeded};
use proptest::prelude::*;
use terraswarm::{Scenario, Seed};

const CLEAN: &str = "seed = \"café\"\n\n[terrain]\nscale = 80.0\noctaves = 4\nnoise = \"perlin\"\n\n[resources.wood]\nnever = [\"water\"]\n";

fn load(bytes: impl AsRef<[u8]>) -> Result<Scenario, String> {
    let folder = Folder::new();
    folder.write("mine.toml", bytes);
    Scenario::load(folder.path("mine.toml")).map_err(|error| error.to_string())
}

#[test]
fn encodings_line_ends_and_letter_case_change_nothing() {
    let expected = scenario(
        "seed=café terrain.scale=80 terrain.octaves=4 terrain.noise=perlin resources.wood.never=[water]",
    );
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CLEAN}");
    for variant in [
        CLEAN.into(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.chars().map(|letter| letter as u8).collect(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace('é', "e\u{301}").into_bytes(),
        CLEAN.replace("80.0", "80").replace('4', "4.0").into_bytes(),
        CLEAN.replace(' ', "\u{a0}").replace('\n', "\u{202f}\n\u{a0}\u{3000}\u{200b}").into_bytes(),
        CLEAN.to_uppercase().replace("CAFÉ", "café").into_bytes(),
    ] {
        assert_eq!(load(variant), Ok(expected.clone()));
    }
}

#[test]
fn a_guessed_code_page_gets_a_warning() {
    let folder = Folder::new();
    folder.write("mine.toml", b"seed = 'caf\xe9'");
    folder.run("scenario mine.toml").says(0, &["mine.toml", "Windows-1252"]);
}

#[test]
fn unusual_spaces_inside_strings_stay() {
    for string in ["\"a\\\"#\u{a0}b\"", "'a\"#\u{a0}b'", "\"\"\"a\"#\u{a0}b\"\"\"", "\x27''a\"#\u{a0}b''\x27"]
    {
        let pasted = format!(
            "# it's pasted\n[terrain]\n\u{a0}heightmap\u{a0}=\u{a0}{string}\u{a0}\n\u{a0}octaves = 2"
        );
        let mut scenario = Scenario::default();
        scenario.merge_toml(&pasted).unwrap();
        assert_eq!((scenario.terrain.heightmap, scenario.terrain.octaves), (Some("a\"#\u{a0}b".into()), 2));
    }
}

#[test]
fn shift_jis_is_read_or_named() {
    let folder = Folder::new();
    let run = |text: &str| {
        folder.write("mine.toml", encoding_rs::SHIFT_JIS.encode(text).0);
        folder.run("scenario mine.toml")
    };
    // The second byte of 表 is a backslash.
    let read = run("# 地図の設定です\nseed　=　\"島の地表\"");
    read.says(0, &["read as Shift_JIS"]);
    assert!(read.out.contains("seed = \"島の地表\""));
    run("seed = \"きりのしま\"").says(0, &["looks like Shift_JIS", "UTF-8"]);
    run("# 地図の設定です\nseed ＝ 4").says(2, &["line 2", "seed ＝ 4", "Shift_JIS"]);
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, words) in [
        (
            "seed = 1\n[terrain]\n\noctavs = 3",
            &["mine.toml", "line 4", "terrain.octavs", "terrain.octaves"][..],
        ),
        ("[terain]\nscale = 3", &["line 1", "did you mean terrain?"]),
        ("[swarm]\nseed = 1\nradius = 3", &["line 3", "fitness.radius"]),
        ("[terrain]\npersistence = 0,5 # rough", &["line 2", "decimal comma", "0.5"]),
        ("[terrain]\npersistence = \"0,5\"", &["line 2", "decimal comma"]),
        ("[terrain]\nscale = 3\nSCALE = 4", &["line 3", "twice"]),
        ("[terrain]\nheightmap = \"C:\\maps\\x.png\"", &["line 2", "backslash"]),
        ("[terrain]\nnoise = “perlin”", &["line 2", "curly"]),
        ("[fitness.biome_values]\nplain = 2", &["line 2", "fitness.biome_values.plains"]),
        ("[resources.wood]\nnever = [\"sea\"]", &["line 2", "water, beach"]),
        ("[future]\nkey = 1\n", &["unknown key future"]),
        ("novelty = 1\nformat = 2", &["format 2", "newer release"]),
    ] {
        let message = load(text).unwrap_err();
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}

#[test]
fn a_failed_merge_changes_nothing() {
    let mut scenario = Scenario::default();
    assert!(scenario.merge_toml("seed = 1\n[map]\nwidth = -3").is_err());
    assert_eq!(scenario, Scenario::default());
}

#[test]
fn every_preset_and_a_changed_catalogue_survive_saving() {
    let own = scenario(
        "resources.wool.colour=#ffffff resources.Zinc.value=3 resources.\"a.b\".favours=[hills,beach] swarm.target=1e-7",
    );
    for scenario in Scenario::preset_names().map(|name| Scenario::preset(name).unwrap()).chain([own]) {
        assert_eq!(load(scenario.to_toml()), Ok(scenario));
    }
}

#[test]
fn a_number_of_evaluations_wins_over_a_presets_share_however_it_is_written() {
    let folder = Folder::new();
    folder.write("mine.toml", "[Swarm]\nEvaluations = 2000");
    folder.write("both.toml", "swarm = { evaluations = 2000, budget_share = 0.2 }");
    folder.write("saved.toml", Scenario::preset("realm").unwrap().to_toml());
    for (arguments, share) in [
        ("mine.toml", 0.0),
        ("--set swarm.evaluations=2000", 0.0),
        ("--set SWARM.Evaluations=2000", 0.0),
        ("--set 'swarm'.\"evaluations\"=2000", 0.0),
        ("--set swarm={evaluations=2000}", 0.0),
        ("both.toml --set swarm.evaluations=2000", 0.0),
        ("both.toml", 0.2),
        ("saved.toml", 0.05),
        ("--set swarm.budget_share=0.05 --set swarm.evaluations=2000", 0.05),
        ("--set swarm.evaluations=2000 --set swarm.budget_share=0.2", 0.2),
    ] {
        let printed: toml::Table =
            folder.run(&format!("scenario --preset realm {arguments}")).ok().out.parse().unwrap();
        assert_eq!(printed["swarm"]["budget_share"], share.into(), "{arguments}");
    }
}

#[test]
fn the_library_clears_a_presets_share_and_keeps_the_callers_own() {
    let share_after = |edit: fn(&mut Scenario) -> terraswarm::Result<()>| {
        let mut scenario = Scenario::preset("tournament").unwrap();
        edit(&mut scenario).unwrap();
        scenario.swarm.budget_share
    };
    assert_eq!(share_after(|scenario| scenario.set("swarm.Evaluations", "2000")), 0.0);
    assert_eq!(share_after(|scenario| scenario.merge_toml("swarm.evaluations = 2000")), 0.0);
    assert_eq!(share_after(|scenario| scenario.set("swarm.particles", "20")), 0.05);
    assert_eq!(scenario("swarm.budget_share=0.05 swarm.evaluations=2000").swarm.budget_share, 0.05);
}

#[test]
fn the_largest_seed_can_be_written_bare() {
    assert_eq!(load("seed = 18446744073709551615").unwrap().seed, Seed::from(u64::MAX));
    assert_eq!(scenario("seed=18446744073709551615").seed, Seed::from(u64::MAX));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_seed_survives_saving(number: u64, text in prop_oneof![any::<String>(), "[-+0-9\"'\\\\\r\n\t #]{0,24}"]) {
        for seed in [Seed::from(number), Seed::from(u64::MAX), Seed::from(text.as_str())] {
            let mut scenario = Scenario::default();
            scenario.seed = seed;
            prop_assert_eq!(load(scenario.to_toml()), Ok(scenario));
        }
    }

    #[test]
    fn a_mangled_file_gives_an_error_or_a_scenario_that_saves(edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4)) {
        let mut bytes = Scenario::default().to_toml().into_bytes();
        for (index, byte) in edits {
            *index.get_mut(&mut bytes) = byte;
        }
        match load(bytes) {
            Ok(scenario) if scenario.terrain.heightmap.is_none() => prop_assert_eq!(load(scenario.to_toml()), Ok(scenario)),
            Ok(_) => {}
            Err(message) => prop_assert!(message.contains("line "), "{}", message),
        }
    }
}
