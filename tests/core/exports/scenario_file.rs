//! An export never loses a `scenario.toml` that somebody wrote.

use crate::support::{Folder, world};
use terraswarm::{Export, Format, Scenario};

const MINE: &str = "# Took all evening.\nseed = 5\nmap = { width = 24, height = 24 }\n";
const RELEASED: &str = include_str!("../../scenarios/classic.toml");
const AGAIN: &str = "export --size 24 --format csv --out m --force";

#[test]
fn a_scenario_that_is_the_input_is_kept_and_the_message_says_where() {
    let folder = Folder::new();
    folder.write("m/scenario.toml", MINE);
    folder
        .run("export m/scenario.toml --seed 6 --format csv --out m --force")
        .says(0, &["scenario.backup.toml"]);
    assert_eq!(folder.text("m/scenario.backup.toml"), MINE);
    assert_eq!(Scenario::load(folder.path("m/scenario.toml")).unwrap().seed, 6.into());
}

#[test]
fn an_earlier_backup_is_neither_replaced_nor_repeated() {
    let folder = Folder::new();
    let texts: [(&[u8], _); 4] =
        [(b"# one", "backup"), (b"\xff?", "backup-2"), (b"# one", "backup"), (b"", "backup-3")];
    for (text, name) in texts {
        folder.write("m/scenario.toml", text);
        folder.run(AGAIN).says(0, &[&format!("scenario.{name}.toml")]);
    }
    assert!(texts.iter().all(|(text, name)| folder.read(&format!("m/scenario.{name}.toml")) == *text));
    assert_eq!(folder.list("m").len(), 5);
}

#[test]
fn only_a_file_that_is_as_an_export_wrote_it_goes_without_a_backup() {
    let first = Folder::new();
    first.run(AGAIN).ok();
    let exported = first.text("m/scenario.toml");
    for (text, needs_backup) in [
        (exported.clone(), false),
        (exported.replace("octaves = 5", "octaves = 6"), true),
        (format!("{exported}# A note.\n"), true),
        // It has no checksum, so a value in it may have been edited.
        (RELEASED.to_owned(), true),
        ("seed = 5\n".to_owned(), true),
        (Scenario::default().to_toml(), true),
    ] {
        let folder = Folder::new();
        folder.write("m/scenario.toml", &text);
        assert_eq!(folder.run(AGAIN).ok().err.contains("backup"), needs_backup, "{text}");
        assert_eq!(folder.path("m/scenario.backup.toml").exists(), needs_backup, "{text}");
    }
}

#[test]
fn numbered_folders_and_the_library_keep_it_too() {
    let folder = Folder::new();
    folder.write("m/002/scenario.toml", MINE);
    folder.run(&format!("{AGAIN} --count 2")).says(0, &["002", "scenario.backup.toml"]);
    assert_eq!(folder.text("m/002/scenario.backup.toml"), MINE);

    folder.write("own/scenario.toml", MINE);
    let world = world("map.width=24 map.height=24");
    let backup = folder.path("own").join("scenario.backup.toml");
    let export = Export::new(folder.path("own"), &[Format::Csv]).force(true);
    let (paths, warnings) = export.write_with_warnings(&world, &world.search().unwrap()).unwrap();
    assert!(paths.contains(&backup) && warnings[0].contains(backup.to_str().unwrap()));
    assert_eq!(folder.text("own/scenario.backup.toml"), MINE);
}

#[test]
fn an_input_with_the_name_of_another_file_is_refused() {
    let folder = Folder::new();
    folder.write("m/sites.csv", MINE);
    folder.run("export m/sites.csv --format csv --out m --force").says(2, &["is an input"]);
    assert_eq!(folder.text("m/sites.csv"), MINE);
}
