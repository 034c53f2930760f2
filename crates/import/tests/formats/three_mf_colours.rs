use hither_geometry::glam::{Vec3, vec3};
use hither_geometry::{Finish, Scene};
use png::ColorType;

use crate::check::*;
use crate::textures::{picture, png};
use crate::three_mf::{FACE, ITEM, assembly, model, object, package};

fn face(attributes: &str) -> String {
    FACE.replace('/', &format!(" {attributes}/"))
}

/// The colour at the first corner of each triangle.
fn colours(scene: &Scene) -> Vec<Vec3> {
    let colour = |triangle| Finish::of(scene, triangle).colour_at(Vec3::X, [Vec3::ZERO; 2]);
    scene.triangles().map(|triangle| colour(triangle).unwrap()).collect()
}

#[track_caller]
fn assert_colours(scene: &Scene, wanted: [Vec3; 3]) {
    let found = at_corners(scene);
    let is_right = |(&(colour, opacity), wanted): (&(Vec3, f32), Vec3)| {
        colour.abs_diff_eq(wanted, 0.006) && opacity == 1.0
    };
    assert!(found.iter().zip(wanted).all(is_right), "{found:?}");
}

/// Groups 4 and 5 have the middles of three texels, and then a place beyond the picture.
const GROUPS: &str = r##"
    <basematerials id="2"><base displaycolor="#FF0000"/><base displaycolor="#0000FF"/></basematerials>
    <m:colorgroup id="3"><m:color color="#00FF0033"/><m:color color="#FFFF00"/></m:colorgroup>
    <m:texture2d id="14" path="/3D/solid.png" filter="nearest" tilestyleu="wrap"/>
    <m:texture2d id="15" path="/3D/veil.png" filter="nearest" tilestyleu="wrap"/>
    <m:texture2dgroup id="4" texid="14">PLACES</m:texture2dgroup>
    <m:texture2dgroup id="5" texid="15">PLACES</m:texture2dgroup>
    <m:compositematerials id="6" matid="2" matindices="1 0">
        <m:composite values="0.1 0.3 9"/><m:composite values="0.5"/><m:composite values="0 0"/>
    </m:compositematerials>"##;
const PLACES: &str = r#"<m:tex2coord u="0.25" v="0.25"/><m:tex2coord u="0.75" v="0.25"/>
    <m:tex2coord u="0.25" v="0.75"/><m:tex2coord u="1.25" v="0.25"/>"#;

/// One triangle, whose corners have these entries of a group.
fn with_group(group: usize, resources: &str, [p1, p2, p3]: [usize; 3]) -> String {
    let face = face(&format!(r#"pid="{group}" p1="{p1}" p2="{p2}" p3="{p3}""#));
    let object = object(r#"id="1" pid="2" pindex="1""#, &face);
    model(&(GROUPS.replace("PLACES", PLACES) + resources + &object), ITEM)
}

pub(crate) fn layered(attributes: &str, indices: [&str; 3]) -> String {
    let entries = indices.map(|it| format!(r#"<m:multi pindices="{it}"/>"#)).concat();
    with_group(
        9,
        &format!(r#"<m:multiproperties id="9" {attributes}>{entries}</m:multiproperties>"#),
        [0, 1, 2],
    )
}

/// The veil is white, and at the three places opaque, a fifth so and clear.
pub(crate) fn with_pictures(root: impl AsRef<[u8]>) -> Vec<u8> {
    let veil = png(ColorType::GrayscaleAlpha, &[255, 0, 255, 0, 255, 255, 255, 51]);
    package(root, &[("3D/Solid.png", &picture()), ("3D/veil.png", &veil)])
}

#[test]
fn a_texture_is_laid_on_upright_and_is_opaque() {
    assert_colours(&read(with_pictures(with_group(4, "", [0, 1, 2]))), [Vec3::Y, Vec3::Z, Vec3::X]);
    assert_colours(&read(with_pictures(with_group(5, "", [0, 1, 2]))), [Vec3::ONE; 3]);
    let lost = try_read(package(with_group(4, "", [0, 1, 2]), &[("3D/veil.png", &picture())]));
    let lost = warned(lost, "\"3d/solid.png\" is missing");
    assert!(lost.instances()[0].mesh().texture_coordinates_of(0).is_some());
}

#[test]
fn beyond_a_texture_lies_what_its_tile_style_says() {
    for (style, beyond) in
        [("wrap", Vec3::Y), ("mirror", Vec3::Z), ("clamp", Vec3::Z), ("none", Vec3::ONE)]
    {
        let root = with_group(4, "", [0, 3, 2]).replace("\"wrap\"", &format!("{style:?}"));
        let white_object = root.replace("#0000FF", "#FFFFFF");
        assert_colours(&read(with_pictures(white_object)), [Vec3::Y, beyond, Vec3::X]);
    }
    let bordered =
        with_group(4, "", [0, 3, 2]).replace("\"wrap\"", "\"none\"").replace("#0000FF", "#FF00FF");
    assert_colours(&read(with_pictures(bordered)), [Vec3::Y, vec3(1.0, 0.0, 1.0), Vec3::X]);
}

#[test]
fn composites_mix_their_materials() {
    let wanted = [vec3(0.75, 0.0, 0.25), Vec3::Z, vec3(0.5, 0.0, 0.5)];
    assert_colours(&read(with_pictures(with_group(6, "", [0, 1, 2]))), wanted);
    assert_colours(&read(with_pictures(with_group(6, "", [0; 3]))), [wanted[0]; 3]);
}

#[test]
fn layers_are_blended_as_the_specification_says() {
    let (yellow, veiled) = (vec3(1.0, 1.0, 0.0), |under: Vec3| 0.2 + 0.8 * under);
    for (attributes, indices, wanted) in [
        (r#"pids="2 3""#, ["", "0 1", "1 0 7"], [vec3(0.8, 0.2, 0.0), yellow, vec3(0.0, 0.2, 0.8)]),
        (r#"pids="2 3" blendmethods="multiply""#, ["1 0"; 3], [Vec3::Y; 3]),
        (r#"pids="2 5""#, ["1 0", "1 1", "1 2"], [Vec3::ONE, veiled(Vec3::Z), Vec3::Z]),
        (r#"pids="3 4""#, ["0 0", "1 1", "0 2"], [Vec3::Y, Vec3::Z, Vec3::X]),
        (
            r#"pids="3 4" blendmethods="multiply""#,
            ["1 0", "1 1", "1 2"],
            [Vec3::Y, Vec3::ZERO, Vec3::X],
        ),
        (r#"pids="4 5""#, ["0 0", "1 1", "2 2"], [Vec3::ONE, veiled(Vec3::Z), Vec3::X]),
        (r#"pids="4 3""#, ["0", "1", "2"], [Vec3::Y, vec3(0.0, 0.2, 0.8), vec3(0.8, 0.2, 0.0)]),
    ] {
        assert_colours(&read(with_pictures(layered(attributes, indices))), wanted);
    }
}

#[test]
fn properties_that_cannot_be_shown_are_named() {
    let warns = |root: String, words| warned(try_read(with_pictures(root)), words);
    warns(layered(r#"pids="4 5""#, ["1 0", "2 1", "0 2"]), "laid on differently");
    warns(layered(r#"pids="3 5""#, ["0 0", "1 1", "0 2"]), "gradients");
    warns(
        with_group(2, r#"<m:pbmetallicdisplayproperties id="8"/>"#, [0; 3]),
        "display properties",
    );
    assert_colours(&warns(with_group(3, "", [7; 3]), "not defined"), [Vec3::Z; 3]);
    warns(layered(r#"pids="9 2""#, ["0"; 3]), "not defined");
}

pub(crate) const BAMBU: &str = r##"{"default_filament_colour": ["#111111"],
    "filament_colour" : [ "#FF0000", "#00FF0080", "#0000FF" ]}"##;

#[test]
fn bambus_filaments_go_to_parts_and_else_to_objects() {
    let component = r#"<component objectid="2"/>"#;
    let resources =
        object(r#"id="2""#, FACE) + &assembly(1, &component.repeat(2)) + &assembly(3, component);
    let root = model(&resources, &format!(r#"{ITEM}<item objectid="3"/>"#));
    let settings = br#"<config><object id="1"><metadata key="extruder" value="2"/>
        <part id="2"><metadata key="extruder" value="3"/></part>
        <part id="2"><metadata key="extruder" value="0"/></part></object></config>"#;
    let parts = [
        ("Metadata/model_settings.config", settings.as_slice()),
        ("Metadata/project_settings.config", BAMBU.as_bytes()),
    ];
    let scene = read(package(root, &parts));
    assert_eq!(colours(&scene), [Vec3::Z, Vec3::Y, Vec3::X]);
    assert!(scene.is_opaque() && scene.meshes().len() == 1);
}

pub(crate) const PRUSA: &str =
    "; extruder_colour = \"\";\"#00FF00\";\"\"\n; filament_colour = #FF0000;#FFFFFF;#0000FF\n";
pub(crate) const PRUSA_VOLUMES: &str = r#"<config><object id="1"><metadata key="extruder" value="3"/>
    <volume firstid="0" lastid="0"/>
    <volume firstid="1" lastid="2"><metadata key="extruder" value="2"/></volume></object></config>"#;

pub(crate) fn prusa_project(volumes: &[u8], settings: &[u8]) -> Vec<u8> {
    let faces = FACE.repeat(2) + &face(r#"slic3rpe:mmu_segmentation="4""#);
    let parts =
        [("Metadata/Slic3r_PE_model.config", volumes), ("Metadata/Slic3r_PE.config", settings)];
    package(model(&object(r#"id="1""#, &faces), ITEM), &parts)
}

#[test]
fn prusas_filaments_go_to_paint_and_else_to_volumes_and_objects() {
    let scene = read(prusa_project(PRUSA_VOLUMES.as_bytes(), PRUSA.as_bytes()));
    assert_eq!(colours(&scene), [Vec3::Z, Vec3::Y, Vec3::X]);
    warned(try_read(prusa_project(PRUSA_VOLUMES.as_bytes(), b"")), "filaments without a colour");
}

pub(crate) fn painted(codes: &[&str]) -> String {
    let faces: Vec<_> = codes.iter().map(|code| face(&format!("paint_color={code:?}"))).collect();
    model(&object(r#"id="1""#, &faces.concat()), ITEM)
}

#[test]
fn a_painted_triangle_takes_the_filament_that_covers_most_of_it() {
    let load = |codes| {
        try_read(package(painted(codes), &[("Metadata/project_settings.config", BAMBU.as_bytes())]))
    };
    let whole = load(&["8", "0C", "", "881"]).unwrap();
    assert_eq!(
        (colours(whole.scene()), whole.warnings()),
        (vec![Vec3::Y, Vec3::Z, Vec3::X, Vec3::Y], &[][..])
    );
    // Two sides are cut: the half is in the third filament, and the quarters in the first two.
    assert_eq!(colours(&warned(load(&["480C2"]), "finer than a triangle")), [Vec3::Z]);
    assert_eq!(colours(&warned(load(&["83"]), "cannot be read")), [Vec3::X]);
}

#[test]
fn a_filament_does_not_tint_the_models_own_colours() {
    let root = with_group(3, "", [1; 3]).replace("m:texture2dgroup", "metadata");
    let scene = read(package(root, &[("Metadata/project_settings.config", BAMBU.as_bytes())]));
    assert_eq!(colours(&scene), [vec3(1.0, 1.0, 0.0)]);
}
