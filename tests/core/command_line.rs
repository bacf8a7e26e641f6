//! The commands, their output and their exit statuses.

use crate::support::{Folder, command};
use serde_json::{Value, json};
use std::process::Stdio;

#[test]
fn run_prints_the_documented_json_whatever_the_thread_count() {
    let folder = Folder::new();
    let run = |threads| {
        folder.run(&format!(
            "run --json --size 200x120 --set map.origin=[-64,128] --set sites.count=3 --threads {threads}"
        ))
    };
    assert_eq!(run(1).out, run(3).out);
    let report = run(2).json();
    for (key, value) in json!({ "format": 1, "width": 200, "height": 120, "strategy": "scout", "evaluations": 12000, "stop": "budget" }).as_object().unwrap() {
        assert_eq!(&report[key], value);
    }
    assert!(
        report["iterations"].as_u64().unwrap() >= 200
            && report["optimum"]["fitness"].as_f64() >= report["sites"][0]["fitness"].as_f64()
    );
    for site in report["sites"].as_array().unwrap() {
        assert!(
            (-64..136).contains(&site["x"].as_i64().unwrap())
                && (128..248).contains(&site["y"].as_i64().unwrap())
        );
        let sum: f64 =
            ["terrain", "resources", "water"].map(|term| site["terms"][term].as_f64().unwrap()).iter().sum();
        assert!((sum - site["fitness"].as_f64().unwrap()).abs() < 1e-4);
        assert!(
            site["biome"].is_string()
                && site["resources"]
                    .as_object()
                    .unwrap()
                    .values()
                    .all(|count| (1..=49).contains(&count.as_u64().unwrap()))
        );
    }
    assert_eq!(
        folder.run("run --json --lazy --size 100000 --set swarm.evaluations=200").json()["optimum"],
        Value::Null
    );
}

#[test]
fn options_override_the_file_which_overrides_the_preset() {
    let folder = Folder::new();
    folder.write("mine.toml", "seed = 5\n[swarm]\nparticles = 7\nsocial = 2\n");
    let printed: toml::Table = folder
        .run("scenario mine.toml --preset classic --seed 6 --set swarm.social=3")
        .ok()
        .out
        .parse()
        .unwrap();
    assert_eq!(
        [
            &printed["map"]["width"],
            &printed["swarm"]["particles"],
            &printed["swarm"]["social"],
            &printed["seed"]
        ],
        [&128.into(), &7.into(), &3.0.into(), &6.into()]
    );
}

#[test]
fn bad_values_name_the_key_and_what_is_allowed() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("--set terrain.scale=nan", &["terrain.scale", "from 1 to"][..]),
        ("--set swarm.inertia=-1", &["swarm.inertia", "from 0 to 2"]),
        ("--set terrain.octaves=2.5", &["terrain.octaves", "whole number"]),
        ("--set terrain.persistence=0,5", &["decimal comma", "0.5"]),
        ("--set terrain.hill_level=0.1", &["terrain.water_level", "below terrain.hill_level"]),
        ("--set swarm.partcles=5", &["swarm.partcles", "swarm.particles"]),
        ("--set particles=5", &["swarm.particles"]),
        ("--set resources.gold_or.value=5", &["resources.gold_ore"]),
        (
            "--set resources.wood.min_flatness=0.9 --set resources.wood.max_flatness=0.1",
            &["resources.wood.min_flatness"],
        ),
        ("--set swarm.strategy=best", &["scout, classic, discrete, random"]),
        ("--set swarm=3", &["table"]),
        ("--set swarm.inertia", &["KEY=VALUE"]),
        (
            "--set terrain.water_level=1 --set terrain.hill_level=1.05 --set terrain.mountain_level=1.1",
            &["no land", "terrain.water_level"],
        ),
        ("--size 0", &["map.width"]),
        ("--size 12y4", &["WxH"]),
        ("--preset nowhere", &["archipelago"]),
        ("--threads 0", &["--threads"]),
        ("missing.toml", &["missing.toml"]),
    ] {
        let run = folder.run(&format!("run {arguments}"));
        run.says(2, words);
        assert_eq!(run.out, "");
    }
}

#[test]
fn a_shortfall_prints_what_was_reached_and_fails() {
    let run = Folder::new().run("run --json --size 64 --set sites.count=9 --set sites.spacing=60");
    run.says(1, &["of 9 sites", "sites.spacing"]);
    assert!(serde_json::from_str::<Value>(&run.out).unwrap()["shortfall"].is_string());
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_the_program_says_so_and_prints_the_result() {
    let folder = Folder::new();
    let plain = folder.run("--preset classic").ok();
    let run = folder.run("run --preset classic");
    let (note, warnings) = plain.err.split_once('\n').unwrap();
    assert!(note.ends_with("so here is the result of `terraswarm run`"), "{note}");
    assert_eq!((warnings, plain.out), (run.err.as_str(), run.out));
    folder.run("--screenshot shot.png").says(1, &["screenshot"]);
}

#[test]
fn compare_ranks_strategies_on_equal_budgets() {
    let table = Folder::new().run("compare --json --strategies scout,random --worlds 4 --runs 2").json();
    let [scout, random] = [0, 1].map(|row| &table["strategies"][row]);
    assert_eq!(
        (&scout["strategy"], &scout["hit_rate"], &scout["mean_share"]),
        (&json!("scout"), &json!(1.0), &json!(1.0))
    );
    assert!(
        scout["median_evaluations"].as_u64().unwrap() <= 12_000 && random["hit_rate"].as_f64().unwrap() < 0.7
    );
}

#[test]
fn a_trace_and_a_recording_follow_the_search() {
    let folder = Folder::new();
    let report = folder
        .run("run --json --size 90x60 --set swarm.evaluations=900 --trace trace.csv --record search.gif")
        .json();
    let trace = folder.text("trace.csv");
    assert!(trace.starts_with("iteration,evaluations,best,mean,diversity\n1,"));
    let last: Vec<_> = trace.lines().last().unwrap().split(',').collect();
    assert_eq!((last[0], last[1], last[4]), (report["iterations"].to_string().as_str(), "900", "0.0"));
    let bytes = folder.read("search.gif");
    let frames: Vec<_> = gif::Decoder::new(&bytes[..]).unwrap().into_iter().map(Result::unwrap).collect();
    assert_eq!(
        (frames.len() as u64, frames[0].width, frames[0].height),
        (report["iterations"].as_u64().unwrap() + 1, 640, 427)
    );
    assert_ne!(frames[3].buffer, frames[4].buffer);
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = Folder::new();
    folder.write("mine.toml", "seed = 1");
    folder.run("run mine.toml --trace ./mine.toml").says(2, &["input"]);
    assert_eq!(folder.text("mine.toml"), "seed = 1");
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let folder = Folder::new();
    assert!(folder.run("--help").ok().out.contains("terraswarm run --lazy"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.run(&format!("completions {shell}")).ok().out.contains("heightmap"));
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    for arguments in [
        "scenario",
        "run",
        "run --json",
        "completions bash",
        "export --format csv --out here",
        "compare --worlds 1 --runs 1",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            command(folder.0.path(), arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(0), ""),
            "{arguments}"
        );
    }
}

#[test]
#[cfg(unix)]
fn an_interrupted_export_leaves_no_file() {
    let folder = Folder::new();
    let mut child =
        command(folder.0.path(), "export --size 1500 --format npy,png,masks,tiled,glb --out here")
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
    // Not Ctrl-C, which a test run in the background inherits as ignored.
    while !folder.path("here").exists() || folder.list("here").is_empty() {
        assert!(child.try_wait().unwrap().is_none());
    }
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -TERM {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(130), 0));
    assert!(folder.list("here").iter().all(|name| name == "masks" && folder.list("here/masks").is_empty()));
}

#[test]
fn a_presets_budget_grows_with_the_map_unless_the_look_ups_are_given() {
    let run = "run --preset realm --size 800 --set erosion.enabled=false --set sites.count=1";
    let folder = Folder::new();
    assert_eq!(folder.run(&format!("{run} --json")).json()["evaluations"], 32_000);
    let text = folder.run(&format!("{run} --set swarm.evaluations=40")).ok().out;
    assert!(
        text.contains(" 40 look-ups") && text.contains("To do better, raise swarm.evaluations"),
        "{text}"
    );
}
