//! When the system gets in the way, earlier outputs stay whole.

use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::Folder;

fn hither(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hither"));
    command.current_dir(&folder.0).args(arguments.split(' '));
    command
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
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" render box.obj --depth d.npy";
    let output = Command::new("sh")
        .current_dir(&folder.0)
        .args(["-c", script, env!("CARGO_BIN_EXE_hither")])
        .output()
        .unwrap();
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
