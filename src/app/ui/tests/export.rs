//! The export dialog.

use super::*;
use crate::app::ui::dialogs::export_form::{Answer, ExportForm};
use std::path::Path;

type Form = Harness<'static, (ExportForm, Option<crate::Export>)>;

fn form(map: [usize; 2], folder: &Path) -> Form {
    let show = move |ui: &mut Ui, (form, export): &mut (ExportForm, Option<crate::Export>)| {
        if let Some(Answer::Write(answer)) = form.show(ui, map) {
            *export = Some(answer);
        }
    };
    let mut form = ExportForm::default();
    form.folder = folder.display().to_string();
    Harness::builder().with_size([900.0, 700.0]).build_ui_state(show, (form, None))
}

fn choose(form: &mut Form, label: &str) {
    form.get_by_label(label).click_accesskit();
    form.run();
}

fn resolution(form: &Form) -> String {
    form.get_by_role_and_label(Role::TextInput, "Resolution").value().unwrap()
}

#[test]
fn an_engine_gets_its_files_at_a_size_that_it_takes() {
    let world = crate::World::generate(&small()).unwrap();
    let report = world.search().unwrap();
    for (engine, heights, image, side) in [
        ("Unity", "height.r16", "splat/splat0.png", Some(1025)),
        ("Unreal", "height.png", "weights/rock.png", Some(1009)),
        ("Godot", "height.r16", "masks/river.png", Some(1024)),
        ("Phaser", "tilemap/map.tmj", "tilemap/tileset.png", None),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let mut form = form([64, 64], folder.path());
        choose(&mut form, engine);
        choose(&mut form, "Write files");
        form.state().1.as_ref().unwrap().write(&world, &report).unwrap();
        assert!([heights, "sites.json"].iter().all(|name| folder.path().join(name).exists()), "{engine}");
        let size = image::image_dimensions(folder.path().join(image)).unwrap();
        assert!(side.is_none_or(|side| size == (side, side)), "{engine}");
    }
}

#[test]
fn a_large_oblong_map_keeps_its_detail_and_a_stretch_is_told_beforehand() {
    let mut form = form([1500, 750], Path::new("out"));
    for (choice, expected, is_stretched) in
        [("Unity", "2049x2049", true), ("513", "513x513", true), ("Godot", "2048x1024", false)]
    {
        choose(&mut form, choice);
        let note = form.query_by_label_contains("stretches");
        assert_eq!((resolution(&form).as_str(), note.is_some()), (expected, is_stretched));
    }
}

#[test]
fn a_bad_resolution_is_explained_and_nothing_can_be_written() {
    let mut form = form([64, 64], Path::new("out"));
    choose(&mut form, "r16");
    form.get_by_role_and_label(Role::TextInput, "Resolution").focus();
    form.run_steps(2);
    form.event(egui::Event::Text("20000".into()));
    form.run_steps(2);
    assert!(form.query_by_label_contains("past the limit").is_some());
    assert!(form.get_by_label("Write files").accesskit_node().is_disabled());
}
