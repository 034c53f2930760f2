//! Bad input and bad usage.

use crate::{BOX, Folder};

#[test]
fn each_fault_is_named_and_writes_nothing() {
    let folder = Folder::new();
    folder.write("notes.txt", "Not a model.");
    folder.write("index.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n");
    folder.write("cut.stl", [[1; 80].as_slice(), &9_u32.to_le_bytes(), &[0; 120]].concat());
    let aimed = r#"{"eye": [0, 0, 9], "target": [0, 0, 0]"#;
    folder.write("typo.json", format!("[\n{aimed}, \"fvo\": 30}}]"));
    folder.write("second.json", format!("[{aimed}}}, {aimed}, \"fov\": 0}}]"));
    folder.write("half.json", r#"[{"eye": [0, 0, 9]}]"#);
    folder.write("none.json", "[]");
    let before = folder.names();

    let faults = [
        ("missing.stl", 1, "missing.stl"),
        ("notes.txt", 1, "notes.txt"),
        ("index.obj", 1, "index.obj, line 4"),
        ("cut.stl", 1, "cut off"),
        ("box.obj --cameras missing.json", 1, "missing.json"),
        ("box.obj --cameras typo.json", 1, "typo.json, line 2"),
        ("box.obj --cameras second.json -o {}.png", 1, "second.json, camera 1"),
        ("box.obj --cameras half.json", 1, "`target`"),
        ("box.obj --cameras none.json", 1, "no cameras"),
        ("box.obj -o nowhere/p.png", 1, "nowhere/p.png"),
        ("box.obj --depth d.png --depth-scale 1e6", 1, "--depth-scale"),
        ("box.obj --size 0x10", 2, "--size"),
        ("box.obj --size 70000x10", 2, "--size"),
        ("box.obj --eye 1,2", 2, "--eye"),
        ("box.obj --eye 1,2,nan", 2, "--eye"),
        ("box.obj --eye 1,1,1 --target 1,1,1", 2, "--eye"),
        ("box.obj --eye 0,-5,0 --target 0,0,0", 2, "--up"),
        ("box.obj --up 0,0,0", 2, "--up"),
        ("box.obj --fov 180", 2, "--fov"),
        ("box.obj --ortho -1", 2, "--ortho"),
        ("box.obj --fov 30 --ortho 1", 2, "--ortho"),
        ("box.obj --near 0", 2, "--near"),
        ("box.obj --near 5 --far 2", 2, "--far"),
        ("box.obj --strategy magic", 2, "zbuffer"),
        ("box.obj --samples 3", 2, "--samples"),
        ("box.obj --light 0,0,0", 2, "--light"),
        ("box.obj --scissor 1,2,-3,4", 2, "--scissor"),
        ("box.obj --depth-clear 2", 2, "--depth-clear"),
        ("box.obj --depth-format 8 --strategy bsp", 2, "need the strategy zbuffer"),
        ("box.obj --texture notes.txt", 1, "notes.txt"),
        ("box.obj --visible s.json --stats s.json", 2, "both"),
        ("box.obj --max-triangles 11", 1, "(--max-triangles)"),
        ("box.obj --max-instances 0", 1, "(--max-instances)"),
        ("box.obj --size 20000x20000", 2, "(--max-pixels)"),
        ("box.obj --camera 0", 1, "no camera"),
        ("box.obj --threads 0", 2, "--threads"),
        ("box.obj --background mauve", 2, "--background"),
        ("box.obj -o p.jpg", 2, ".png or .txt"),
        ("box.obj --orbit 3 -o p.png", 2, "put {} in the name"),
        ("box.obj -o p.png --depth ./p.png", 2, "both"),
        ("box.obj --cameras half.json --stats half.json", 2, "is an input"),
    ];
    let others = [
        ("draw box.obj --strategy zbuffer", 2, "choose roberts or appel"),
        ("draw box.obj --crease 200", 2, "--crease"),
        ("draw box.obj --scale half", 2, "--scale"),
        ("draw box.obj --scale 1:2 --fov 30", 2, "--fov"),
        ("draw box.obj --hidden-layers 1 --strategy roberts", 2, "appel"),
        ("draw box.obj -o d.eps", 2, ".dxf"),
        ("render box.obj --strategy appel", 2, "gives lines"),
        ("compare box.obj --strategy zbuffer,roberts", 2, "gives lines"),
    ];
    let faults =
        faults.map(|(arguments, status, words)| (format!("render {arguments}"), status, words));
    let others = others.map(|(arguments, status, words)| (arguments.to_owned(), status, words));
    for (arguments, wanted_status, wanted_words) in faults.into_iter().chain(others) {
        let (status, out, messages) = folder.run(&arguments);
        assert_eq!((status, out.as_str()), (wanted_status, ""), "{arguments}: {messages}");
        assert!(messages.contains(wanted_words), "{arguments}: {messages}");
        assert_eq!(folder.names(), before, "{arguments}");
    }
}

#[test]
fn a_reference_that_leaves_the_folder_says_how_to_allow_it() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    elsewhere.write("paint.mtl", "newmtl red\nKd 1 0 0\n");
    let library = elsewhere.0.path().join("paint.mtl");
    folder.write("red.obj", format!("mtllib {}\nusemtl red\n{BOX}", library.display()));
    let (status, _, messages) = folder.run("info red.obj");
    assert!(status == 0 && messages.contains("(--allow-outside)"), "{messages}");
    folder.succeed("info red.obj --allow-outside");
}

#[test]
fn the_budget_can_be_lowered_and_raised() {
    let folder = Folder::new();
    for command in ["render box.obj --strategy bsp --size 8x8", "draw box.obj"] {
        let (status, _, message) = folder.run(&format!("{command} --budget 1e-9"));
        assert!(status == 1 && message.contains("--budget 10"), "{message}");
        folder.succeed(&format!("{command} --budget unlimited"));
        for nonsense in ["0", "-1", "nan", "much"] {
            assert_eq!(folder.run(&format!("{command} --budget {nonsense}")).0, 2, "{nonsense}");
        }
    }
}
