//! When the system gets in the way, earlier outputs stay whole.

use std::fmt::Display;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use crate::Folder;
use crate::batch::{self, JOB};

fn hither(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hither"));
    command.current_dir(&folder.0).args(arguments.split(' '));
    command
}

/// The command, after a shell has done something for it.
fn after(folder: &Folder, preparation: &str, arguments: &str) -> Command {
    let script = format!("{preparation}; exec \"$0\" {arguments}");
    let mut command = Command::new("sh");
    command.current_dir(&folder.0).args(["-c", &script, env!("CARGO_BIN_EXE_hither")]);
    command
}

fn has_unfinished(folder: &Folder) -> bool {
    folder.names().iter().any(|name| name.starts_with(".hither-"))
}

/// Sends signals once the child is in the middle of a file.
fn interrupt(folder: &Folder, child: &mut Child, signals: &[&str]) -> Option<i32> {
    while !has_unfinished(folder) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    for signal in signals {
        send(signal, &child.id());
    }
    child.wait().unwrap().signal()
}

fn send(signal: &str, process: &dyn Display) {
    let script = format!("kill -{signal} {process}");
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let folder = Folder::new();
    symlink("/dev/stdout", folder.0.path().join("out.npy")).unwrap();
    for (arguments, status) in
        [("info box.obj", 0), ("render box.obj -v --depth d.npy --ids out.npy", 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = hither(&folder, arguments);
        assert_eq!(
            command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().code(),
            Some(status)
        );
    }
    assert_eq!(folder.array("d.npy").len(), 1280 * 960);
}

#[test]
fn a_full_disk_leaves_the_earlier_file() {
    let folder = Folder::new();
    folder.write("d.npy", "earlier");
    // A limit on the size of files makes a write fail halfway, as a full disk does.
    let output = after(&folder, "ulimit -f 8", "render box.obj --depth d.npy").output().unwrap();
    assert!(
        output.status.code() == Some(1) && output.stderr.starts_with(b"error: cannot write d.npy"),
        "{output:?}"
    );
    assert_eq!(
        (folder.names(), folder.read("d.npy")),
        (vec!["box.obj".into(), "d.npy".into()], b"earlier".into())
    );
}

#[test]
fn a_folder_that_cannot_be_written_stops_at_its_view() {
    let folder = Folder::new();
    std::fs::create_dir(folder.0.path().join("0")).unwrap();
    // Permissions would not stop a test that runs as root.
    folder.write("1", "a file where a folder should be");
    let (status, _, messages) = folder.run("render box.obj --size 4x4 --orbit 2 --depth {}/d.npy");
    assert!(status == 1 && messages.contains("cannot write 1/d.npy"), "{messages}");
    assert_eq!(folder.array("0/d.npy").len(), 16);
}

#[test]
fn an_interrupt_leaves_no_output_cut_short() {
    let folder = Folder::new();
    let outputs =
        || folder.names().into_iter().filter(|name| name.starts_with('d')).collect::<Vec<_>>();
    let mut command = hither(&folder, "render box.obj --size 600x600 --orbit 400 --depth d{}.npy");
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while outputs().len() < 4 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        outputs().len() >= 4 && outputs().iter().all(|name| folder.array(name).len() == 600 * 600)
    );
}

const ENDLESS: &str = "render box.obj --size 1000x1000 --orbit 9000 --normals n{}.png";

#[test]
fn a_signal_leaves_no_temporary_file_and_is_still_the_cause_of_death() {
    // The tests may have been started with some signals ignored, but hardly with this one.
    let folder = Folder::new();
    let mut child = hither(&folder, ENDLESS).spawn().unwrap();
    assert_eq!(interrupt(&folder, &mut child, &["TERM"]), Some(15));
    assert!(!has_unfinished(&folder));
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let mut child = after(&folder, "trap '' HUP", ENDLESS).spawn().unwrap();
    assert_eq!(interrupt(&folder, &mut child, &["HUP", "TERM"]), Some(15));
}

fn limited(folder: &Folder, megabytes: u32, arguments: &str) -> Output {
    after(folder, &format!("ulimit -v {}", megabytes << 10), arguments).output().unwrap()
}

/// In less, the system cannot even load the program.
fn least_megabytes(folder: &Folder) -> u32 {
    let starts = |&megabytes: &u32| {
        matches!(limited(folder, megabytes, "--version").status.code(), Some(0 | 1))
    };
    (4..200).find(starts).unwrap()
}

#[test]
fn too_little_memory_is_an_error_with_advice_at_any_limit() {
    let folder = Folder::new();
    let run = |megabytes, arguments| limited(&folder, megabytes, arguments);
    let least = least_megabytes(&folder);
    assert!(run(least + 16, "render box.obj --size 64x64 --threads 2").status.success());

    let hungry = "render box.obj --size 1200x1200 --threads 3 --normals n.png --depth d.npy";
    let mut statuses = Vec::new();
    for megabytes in (least..least + 48).step_by(2) {
        let output = run(megabytes, hungry);
        let messages = String::from_utf8_lossy(&output.stderr);
        let is_explained = messages.starts_with("error: ") && messages.contains("--threads");
        assert!(output.status.success() || is_explained, "{megabytes}: {output:?}");
        assert!(!has_unfinished(&folder), "{megabytes}");
        statuses.push(output.status.code());
    }
    statuses.sort_unstable();
    statuses.dedup();
    assert_eq!(statuses, [Some(0), Some(1)]);
}

#[test]
fn streamed_rows_fit_where_the_image_does_not() {
    let folder = Folder::new();
    let view =
        "render box.obj --size 1000x4000 --samples 1 --threads 2 --strategy scanline-zbuffer";
    let outputs = "--depth d.npy --objects o.png -o p.png";
    let megabytes = least_megabytes(&folder) + 24;
    let whole = format!("{view} {outputs} --stats s.json");
    assert_eq!(limited(&folder, megabytes, &whole).status.code(), Some(1));
    folder.succeed(&whole);
    let depths = folder.read("d.npy");
    folder.write("d.npy", "earlier");
    assert!(limited(&folder, megabytes, &format!("{view} {outputs}")).status.success());
    assert!(folder.read("d.npy") == depths);
}

#[test]
fn many_panes_need_no_memory_for_their_fragments() {
    let folder = Folder::new();
    folder.write("glass.mtl", "newmtl glass\nd 0.1\n");
    let pane = |z| format!("v 0 0 {z}\nv 900 0 {z}\nv 900 900 {z}\nv 0 900 {z}\nf -4 -3 -2 -1\n");
    let panes: String = (0..50).map(pane).collect();
    folder.write("panes.obj", format!("mtllib glass.mtl\nusemtl glass\n{panes}"));
    // The list would take 72 MB for each sample.
    let view = "render panes.obj --view front --ortho 900 --size 300x300 --samples 1 --threads 2";
    let megabytes = least_megabytes(&folder) + 24;
    for outputs in ["-o p.png", "--depth d.npy"] {
        let output = limited(&folder, megabytes, &format!("{view} {outputs}"));
        assert!(output.status.success(), "{output:?}");
        assert_eq!(output.stderr.starts_with(b"warning: depths"), outputs.contains("depth"));
    }
}

#[test]
fn a_model_that_exhausts_memory_is_logged_and_then_passed_over() {
    let folder = batch::stocked();
    folder.write(
        "models/aa.obj",
        format!("v 0 0 0\nv 1 0 0\nv 0 1 0\n{}", "f 1 2 3\n".repeat(3_000_000)),
    );
    let (megabytes, job) = (least_megabytes(&folder) + 24, format!("{JOB} --threads 2"));
    assert_eq!(limited(&folder, megabytes, &job).status.code(), Some(1));
    let entries = batch::entries(&folder);
    let failed: Vec<_> = entries.iter().filter(|it| it["status"] != "done").collect();
    assert!(entries.len() == 4 && failed.len() == 1, "{entries:?}");
    assert!(failed[0]["model"] == "aa.obj" && failed[0]["out_of_memory"] == true, "{failed:?}");

    // The mark lasts through any number of runs.
    for _ in 0..2 {
        assert!(limited(&folder, megabytes, &format!("{job} --resume")).status.success());
    }
    assert!(batch::entries(&folder)[4..].iter().all(|it| it["status"] == "skipped"));
}

const LONG_BATCH: &str =
    "batch models --size 200 --orbit 20 --jobs 2 --normals out/{model}/{}.png --log log.jsonl";

/// Runs a batch, does something to it once its first file is there, and resumes it. Returns its first status.
fn disturbed(disturb: impl Fn(&mut Child)) -> Option<i32> {
    let (calm, folder) = (batch::stocked(), batch::stocked());
    let mut child = hither(&folder, LONG_BATCH).stderr(Stdio::piped()).spawn().unwrap();
    while !folder.0.path().join("out/a.obj/0.png").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    disturb(&mut child);
    // The workers share its standard error, so this waits for them too.
    let status = child.wait_with_output().unwrap().status.code();
    folder.succeed(&format!("{LONG_BATCH} --resume"));
    calm.succeed(LONG_BATCH);
    for model in ["a.obj", "b.obj", "deep/er/a.obj"] {
        for name in (0..20).map(|view| format!("out/{model}/{view}.png")) {
            assert!(folder.read(&name) == calm.read(&name), "{name}");
        }
    }
    status
}

#[test]
fn a_killed_batch_resumes_to_the_same_bytes() {
    assert_eq!(disturbed(|child| child.kill().unwrap()), None);
}

#[test]
fn a_killed_worker_is_replaced() {
    let kill_workers = |child: &mut Child| {
        let parent = format!("PPid:\t{}\n", child.id());
        let processes = std::fs::read_dir("/proc").unwrap().map(|it| it.unwrap().path());
        let is_worker = |path: &PathBuf| {
            std::fs::read_to_string(path.join("status")).is_ok_and(|it| it.contains(&parent))
        };
        let workers: Vec<_> = processes.filter(is_worker).collect();
        assert!(!workers.is_empty());
        for worker in workers {
            send("KILL", &worker.file_name().unwrap().display());
        }
    };
    assert_eq!(disturbed(kill_workers), Some(0));
}
