//! Where output goes, and that nothing is lost on the way.
#![cfg(unix)]

use crate::support::{Folder, command};
use std::{
    fs,
    os::unix::fs::symlink,
    process::{Command, Stdio},
};

const TRACE: &str = "iteration,evaluations,best";

fn shell(folder: &Folder, script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_terraswarm")]).current_dir(folder.0.path());
    shell
}

#[test]
fn standard_output_takes_a_trace_after_the_report_whether_it_is_a_pipe_or_a_file() {
    let folder = Folder::new();
    let arguments = "run --size 64 --trace /dev/stdout";
    let piped = folder.run(arguments).ok().out;
    assert!(piped.starts_with("scout on") && piped.contains(TRACE));
    let file = fs::File::create(folder.path("all")).unwrap();
    assert!(command(folder.0.path(), arguments).stdout(file).status().unwrap().success());
    assert_eq!(folder.text("all"), piped);
}

#[test]
fn a_named_pipe_is_written_to_and_stays() {
    let folder = Folder::new();
    let script = r#"mkfifo pipe; cat pipe >copy & "$0" run --size 64 --trace pipe && wait && test -p pipe"#;
    assert!(shell(&folder, script).output().unwrap().status.success());
    assert!(folder.text("copy").starts_with(TRACE));
}

#[test]
fn a_dangling_link_is_followed_and_kept() {
    let folder = Folder::new();
    fs::create_dir(folder.path("links")).unwrap();
    symlink("second", folder.path("links/first")).unwrap();
    symlink("../later/trace.csv", folder.path("links/second")).unwrap();
    symlink("elsewhere", folder.path("out")).unwrap();
    folder.run("run --size 64 --trace links/first").ok();
    folder.run("export --size 64 --format csv --out out").ok();
    assert!(folder.text("later/trace.csv").starts_with(TRACE));
    assert_eq!(folder.list("elsewhere"), ["scenario.toml", "sites.csv"]);
    assert!(["links/first", "links/second", "out"].iter().all(|link| folder.path(link).is_symlink()));
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_work() {
    let folder = Folder::new();
    folder.write("folder/locked", "kept");
    assert!(shell(&folder, "chmod a-w folder/locked && ln -s loop loop").status().unwrap().success());
    for (output, cause) in [
        ("folder", "a folder"),
        ("folder/locked", "read-only"),
        ("folder/locked/below", "directory"),
        ("loop", "links"),
    ] {
        for option in ["--trace", "--record"] {
            let run = folder.run(&format!("run {option} {output}"));
            run.says(1, &[output, cause]);
            assert_eq!(run.out, "");
        }
    }
    assert_eq!(
        (folder.list("."), folder.text("folder/locked")),
        (vec!["folder".into(), "loop".into()], "kept".into())
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_that_was_ignored_stays_ignored_and_another_ends_the_program() {
    for (signal, ignores, status) in
        [("HUP", true, 0), ("INT", true, 0), ("TERM", true, 0), ("TERM", false, 130)]
    {
        let folder = Folder::new();
        let trap = if ignores { format!("trap '' {signal};") } else { String::new() };
        let script = format!(r#"mkfifo pipe; {trap} exec "$0" run --size 64 --trace pipe"#);
        let mut program = shell(&folder, &script).stdout(Stdio::piped()).spawn().unwrap();
        // Once it has printed, its handlers are set, and it waits for the pipe's reader.
        std::io::Read::read_exact(program.stdout.as_mut().unwrap(), &mut [0]).unwrap();
        assert!(shell(&folder, &format!("kill -{signal} {}", program.id())).status().unwrap().success());
        if ignores {
            assert!(folder.text("pipe").starts_with(TRACE));
        }
        assert_eq!(program.wait().unwrap().code(), Some(status), "{signal}");
    }
}
