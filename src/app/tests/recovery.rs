//! The recovery copy of unsaved work. Dropping an app stands for a crash.

use super::*;
use std::path::Path;
use workbench::{
    action::{Action, RecoveryAnswer},
    document::{Document, Notice},
    recovery::Recovery,
};

fn window(folder: &Path) -> App {
    let mut app = headless(small());
    app.insert_resource(Recovery::new(folder.join("recovery")));
    app
}

fn edited_window(folder: &Path, seed: &str) -> App {
    let mut app = window(folder);
    set(&mut app, "seed", seed);
    settle(&mut app);
    app
}

fn has_offer(app: &App) -> bool {
    app.world().resource::<Recovery>().offer().is_some()
}

fn files_kept(folder: &Path) -> usize {
    std::fs::read_dir(folder.join("recovery")).unwrap().count()
}

#[test]
fn work_comes_back_after_a_crash_with_its_file_even_if_its_settings_contradict_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut crashing = window(folder.path());
    send(&mut crashing, Action::Save(path.clone()));
    set(&mut crashing, "strokes", "[{ tool = 'raise', points = [[9, 9]] }]");
    set(&mut crashing, "terrain.hill_level", "0.1");
    settle(&mut crashing);
    let work = crashing.world().resource::<ActiveScenario>().clone();
    drop(crashing);

    // The work survives being put off, and a second crash right after it was restored.
    for answer in [RecoveryAnswer::Later, RecoveryAnswer::Restore] {
        send(&mut window(folder.path()), Action::Recover(answer));
    }
    let mut app = window(folder.path());
    send(&mut app, Action::Recover(RecoveryAnswer::Restore));
    assert_eq!(app.world().resource::<ActiveScenario>(), &work);
    let document = app.world().resource::<Document>();
    assert!(document.differs_from(&work) && document.path() == Some(&*crate::files::resolve(&path)));
}

#[test]
fn saving_quitting_and_deleting_each_leave_no_copy() {
    let folder = tempfile::tempdir().unwrap();
    for action in [Action::Save(folder.path().join("mine.toml")), Action::Undo, Action::Quit] {
        let mut app = edited_window(folder.path(), "1");
        assert_eq!(files_kept(folder.path()), 2);
        send(&mut app, action);
        assert_eq!(files_kept(folder.path()), 0);
    }
    drop(edited_window(folder.path(), "1"));
    send(&mut window(folder.path()), Action::Recover(RecoveryAnswer::Discard));
    assert_eq!(files_kept(folder.path()), 0);
}

#[test]
fn windows_that_run_together_leave_each_others_copies_alone() {
    let folder = tempfile::tempdir().unwrap();
    let first = edited_window(folder.path(), "1");
    let second = edited_window(folder.path(), "2");
    let mut third = edited_window(folder.path(), "3");
    assert!(!has_offer(&second) && !has_offer(&third));
    send(&mut third, Action::Quit);
    drop([first, second]);

    let mut next = [window(folder.path()), window(folder.path())];
    let mut seeds = next.each_mut().map(|app| {
        send(app, Action::Recover(RecoveryAnswer::Restore));
        app.world().resource::<ActiveScenario>().seed.to_string()
    });
    seeds.sort();
    assert_eq!(seeds, ["1", "2"]);
}

#[test]
fn recovered_work_never_takes_the_name_of_another_open_file() {
    let folder = tempfile::tempdir().unwrap();
    drop(edited_window(folder.path(), "1"));
    let mut app = window(folder.path());
    send(&mut app, Action::Save(folder.path().join("other.toml")));
    send(&mut app, Action::Recover(RecoveryAnswer::Restore));
    assert_eq!(app.world().resource::<Document>().path(), None);
}

#[test]
fn a_damaged_copy_and_a_folder_that_cannot_be_written_are_explained() {
    let error = |app: &App| app.world().resource::<Notice>().0.clone().unwrap().unwrap_err();
    let folder = tempfile::tempdir().unwrap();
    let damaged = folder.path().join("recovery/damaged.toml");
    crate::files::write(&damaged, |out| out.write_all(b"seed = [")).unwrap();
    let mut app = window(folder.path());
    send(&mut app, Action::Recover(RecoveryAnswer::Restore));
    assert!(error(&app).contains("damaged.toml") && damaged.exists());
    assert!(error(&edited_window(&damaged, "1")).contains("no recovery copy"));
}
