//! No output lands on an input or on another output.

use std::fs;

use crate::{BOX, Folder};

/// A model with a library, a texture, one that is damaged, one that is missing and one that is not used.
fn furnished() -> Folder {
    let folder = Folder::new();
    folder.succeed("render box.obj --size 4x4 -o spot.png");
    folder.write("own.png", folder.read("spot.png"));
    folder.write("damaged0.png", "no picture");
    folder.write("bumps.png", "not read");
    let library =
        "newmtl a\nmap_Kd spot.png\nbump bumps.png\nmap_d damaged0.png\nnewmtl b\nmap_Kd gone.png";
    folder.write("spot.mtl", library);
    folder.write("spot.obj", format!("mtllib spot.mtl\nusemtl b\nusemtl a\n{BOX}"));
    folder.write("c0.json", r#"[{"eye": [0, 0, 9], "target": [0, 0, 0]}]"#);
    fs::create_dir(folder.0.path().join("sub")).unwrap();
    folder
}

#[track_caller]
fn assert_refused(folder: &Folder, cases: &[(&str, [&str; 2])]) {
    let contents = || {
        let content = |name: String| (fs::read(folder.0.path().join(&name)).ok(), name);
        folder.names().into_iter().map(content).collect::<Vec<_>>()
    };
    let before = contents();
    for (arguments, both) in cases {
        let (status, _, messages) = folder.run(&format!("{arguments} --size 4x4"));
        let error = messages.lines().last().unwrap_or_default();
        assert!(status == 2 && both.iter().all(|it| error.contains(it)), "{arguments}: {messages}");
        assert_eq!(contents(), before, "{arguments}");
    }
}

#[test]
fn an_input_is_never_replaced() {
    assert_refused(
        &furnished(),
        &[
            ("render spot.obj", ["-o: spot.png", "the model names"]),
            ("render spot.obj --normals sub/../bumps.png", ["--normals", "the model names"]),
            ("render spot.obj -o gone.png", ["-o", "the model names"]),
            ("render spot.obj --orbit 2 --depth damaged{}.png", ["--depth (view 0)", "damaged0"]),
            ("render spot.obj --stats spot.mtl", ["--stats", "the model names"]),
            ("draw spot.obj --stats spot.mtl", ["--stats", "the model names"]),
            ("draw spot.obj -o spot.png", ["-o", "the model names"]),
            ("compare spot.obj -o spot.png", ["-o", "the model names"]),
            ("render box.obj --texture own.png -o ./own.png", ["-o", "the texture"]),
            ("render box.obj --texture own.png --stats own.png", ["--stats", "the texture"]),
            ("draw box.obj --cameras c0.json -o c{}.json", ["-o", "the cameras"]),
        ],
    );
}

#[test]
fn no_two_outputs_share_a_file() {
    let folder = furnished();
    assert_refused(
        &folder,
        &[
            ("render box.obj --depth sub/../n.npy --ids n.npy", ["--depth", "--ids"]),
            ("render box.obj --orbit 12 --depth a1{}.npy --ids a{}.npy", ["(view 0)", "(view 10)"]),
            ("draw box.obj --orbit 3 -o s{}.json --stats s2.json", ["--stats", "-o (view 2)"]),
        ],
    );
    folder.succeed("render box.obj --size 4x4 --orbit 10 --depth a1{}.npy --ids a{}.npy");
    folder.succeed("render box.obj --size 4x4 --depth n.npy --ids sub/n.npy -o own.png");
}

#[cfg(unix)]
#[test]
fn links_are_seen_through() {
    use std::os::unix::fs::symlink;

    let folder = furnished();
    let at = |name| folder.0.path().join(name);
    fs::hard_link(at("box.obj"), at("hard.png")).unwrap();
    for (link, target) in
        [("soft.png", "box.obj"), ("dangling.npy", "new.npy"), ("0", "sub"), ("1", "sub")]
    {
        symlink(target, at(link)).unwrap();
    }
    assert_refused(
        &folder,
        &[
            ("render box.obj -o hard.png", ["hard.png", "box.obj"]),
            ("render box.obj -o soft.png", ["soft.png", "box.obj"]),
            ("render box.obj --depth dangling.npy --ids new.npy", ["dangling.npy", "new.npy"]),
            ("render box.obj --depth 0/n.npy --ids sub/n.npy", ["0/n.npy", "sub/n.npy"]),
            ("render box.obj --orbit 2 --depth {}/n.npy", ["0/n.npy", "1/n.npy"]),
        ],
    );
}
