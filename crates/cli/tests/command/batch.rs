//! Folders of models.

use serde_json::Value;

use crate::{BOX, Folder};

pub(crate) const JOB: &str =
    "batch models --size 12 --orbit 2 -o out/{model}/{:02}.png --log log.jsonl";

const GOOD: [&str; 3] = ["a.obj", "b.obj", "deep/er/a.obj"];

/// The good models, each another box, and what is no model.
pub(crate) fn stocked() -> Folder {
    let folder = Folder::new();
    for (depth, name) in (3..).zip(GOOD) {
        folder.write(&format!("models/{name}"), BOX.replace(" 3\nv", &format!(" {depth}\nv")));
    }
    folder.write("models/notes.txt", "no model");
    folder.write("models/._a.obj", "\0\u{5}\u{16}\u{7}");
    folder
}

/// Each line's model and status, in order of the models. The log is emptied.
pub(crate) fn take_log(folder: &Folder) -> Vec<String> {
    let line = |entry: &Value| format!("{} {}", entry["model"], entry["status"]).replace('"', "");
    let mut lines: Vec<_> = entries(folder).iter().map(line).collect();
    lines.sort();
    folder.write("log.jsonl", "");
    lines
}

pub(crate) fn entries(folder: &Folder) -> Vec<Value> {
    let log = String::from_utf8(folder.read("log.jsonl")).unwrap();
    log.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_model_gets_the_bytes_that_render_gives_it() {
    let folder = stocked();
    folder.succeed(JOB);
    assert_eq!(take_log(&folder), GOOD.map(|name| format!("{name} done")));
    for name in GOOD {
        folder.succeed(&format!("render models/{name} --size 12 --orbit 2 -o alone{{}}.png"));
        assert_eq!(folder.read(&format!("out/{name}/01.png")), folder.read("alone1.png"));
    }
    assert_ne!(folder.read("out/a.obj/01.png"), folder.read("out/b.obj/01.png"));
}

#[test]
fn a_bad_file_or_a_limit_costs_only_its_model() {
    let folder = stocked();
    folder.write("models/aa.stl", "solid cut\nfacet normal 0 0");
    folder.write("models/ab.obj", BOX.repeat(2));
    folder.write("models/ac.obj", format!("mtllib gone.mtl\n{BOX}"));
    let (status, _, messages) = folder.run(&format!("{JOB} --max-triangles 20"));
    assert!(status == 1 && messages.ends_with("2 of 6 models failed\n"), "{messages}");
    let entries = entries(&folder);
    let entry = |name: &str| entries.iter().find(|it| it["model"] == name).unwrap();
    assert!(entry("ab.obj")["error"].as_str().unwrap().contains("--max-triangles"));
    assert!(entry("ac.obj")["warnings"][0].as_str().unwrap().contains("gone.mtl"));
    let failed: Vec<_> = take_log(&folder).into_iter().filter(|it| !it.ends_with("done")).collect();
    assert_eq!(failed, ["aa.stl failed", "ab.obj failed"]);
}

#[test]
fn resuming_does_only_what_is_missing() {
    let folder = stocked();
    folder.succeed(JOB);
    let whole = folder.read("out/b.obj/01.png");
    folder.write("out/b.obj/01.png", "");
    folder.write("out/a.obj/00.png", "kept");
    folder.write("log.jsonl", r#"{"model": "b.obj", "sta"#);
    folder.succeed(&format!("{JOB} --resume"));
    assert_eq!(folder.read("out/a.obj/00.png"), b"kept");
    assert_eq!(folder.read("out/b.obj/01.png"), whole);

    let log = String::from_utf8(folder.read("log.jsonl")).unwrap();
    folder.write("log.jsonl", log.split_once('\n').unwrap().1);
    assert_eq!(take_log(&folder), ["a.obj skipped", "b.obj done", "deep/er/a.obj skipped"]);
}

#[test]
fn shards_take_each_model_once() {
    let folder = stocked();
    for count in [2, 5] {
        for index in 0..count {
            folder.succeed(&format!("{JOB} --shard {index}/{count}"));
        }
        assert_eq!(take_log(&folder), GOOD.map(|name| format!("{name} done")));
    }
}

#[test]
fn what_would_go_wrong_for_every_model_is_refused_at_once() {
    let folder = stocked();
    for (arguments, words) in [
        ("batch models -o same.png", "{model}"),
        ("batch models -o out/{model}.png --stats same.json", "--stats"),
        ("batch models --orbit 2 -o out/{model}.png", "{}"),
        ("batch models -o - --format png", "{model}"),
        ("batch models --points models/{model}.ply", "among the models"),
        ("batch models models/deep/er", "both be {model} a.obj"),
        ("batch models --shard 2/2", "0/8"),
        ("batch models --log models/a.obj", "--log"),
        ("batch models --strategy none", "zbuffer"),
        ("batch -", "standard input"),
        ("batch models --cameras /dev/stdin", "not a stream"),
        ("batch models --orbit 12 -o out/{}{model}.png", "before {model}"),
    ] {
        let (status, _, messages) = folder.run(arguments);
        assert!(status == 2 && messages.contains(words), "{arguments}: {messages}");
        assert_eq!(folder.names(), ["box.obj", "models"], "{arguments}");
    }
}

#[test]
fn outputs_below_the_models_are_not_taken_for_models() {
    let folder = stocked();
    for _ in 0..2 {
        folder.succeed("batch models --size 4 --points models/scans/{model}.ply --log log.jsonl");
        assert_eq!(take_log(&folder).len(), GOOD.len());
    }
}
