use hither_geometry::UpAxis;
use hither_geometry::glam::Vec3;
use hither_import::ErrorKind::{Malformed, TooLarge, Truncated, UnknownFormat, Unsupported};
use hither_import::{Importer, Limits};

use crate::archives::archive;
use crate::check::*;

const VERTICES: &str = r#"<vertices>
    <vertex x="0" y="0" z="0"/><vertex x="2" y="0" z="0"></vertex><vertex z='0' y=" 1.5" x="0"/>
</vertices>"#;
pub(crate) const FACE: &str = r#"<triangle v1="0" v2="1" v3="2"/>"#;
pub(crate) const ITEM: &str = r#"<item objectid="1"/>"#;

pub(crate) fn model(resources: &str, build: &str) -> String {
    let schemas = "http://schemas.microsoft.com/3dmanufacturing";
    format!(
        r#"<?xml version="1.0"?><model xmlns="{schemas}/core/2015/02" xmlns:x="urn:acme"
        xmlns:m="{schemas}/material/2015/02" xmlns:q="{schemas}/production/2015/06">
        <resources>{resources}</resources><build>{build}</build></model>"#
    )
}

pub(crate) fn object(attributes: &str, triangles: &str) -> String {
    format!(
        "<object {attributes}><mesh>{VERTICES}<triangles>{triangles}</triangles></mesh></object>"
    )
}

pub(crate) fn assembly(id: usize, components: &str) -> String {
    format!(r#"<object id="{id}"><components>{components}</components></object>"#)
}

pub(crate) fn triangle() -> String {
    model(&object(r#"id="1""#, FACE), ITEM)
}

pub(crate) fn package(root: impl AsRef<[u8]>, others: &[(&str, &[u8])]) -> Vec<u8> {
    let relationships = br#"<Relationships><Relationship Target="/3D/main%20part.model"
        Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>"#;
    let own = [("_rels/.rels", relationships.as_slice()), ("3D/Main part.model", root.as_ref())];
    archive(&[&own, others].concat())
}

#[test]
fn coordinates_stay_in_the_unit_of_the_file_with_z_up() {
    let scene = read(package(triangle().replace("<model", "<model unit=\"inch\""), &[]));
    assert_eq!(corners(&scene), [TRIANGLE]);
    assert_eq!((scene.up(), scene.millimetres_per_unit()), (UpAxis::Z, Some(25.4)));
}

pub(crate) fn assembled() -> String {
    let turned = r#"<component objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/>"#;
    let resources = object(r#"id="1" name="nut &amp; bolt""#, FACE) + &assembly(2, turned);
    model(&resources, &format!(r#"<item objectid="2" transform="1 0 0 0 3 0 0 0 1 7 0 0"/>{ITEM}"#))
}

#[test]
fn components_are_placed_within_their_item() {
    let scene = read(package(assembled(), &[]));
    assert_eq!(corners(&scene), [[[7.0, 0.0, 5.0], [7.0, 6.0, 5.0], [5.5, 0.0, 5.0]], TRIANGLE]);
    assert_eq!((names(&scene), scene.meshes().len()), (vec!["nut & bolt"; 2], 1));
}

#[test]
fn objects_may_lie_in_other_parts_and_bambu_modifiers_are_left_out() {
    let component = |z| {
        format!(
            r#"<component q:path="/3D/b.model" objectid="1" transform="1 0 0 0 1 0 0 0 1 0 0 {z}"/>"#
        )
    };
    let root = model(&assembly(1, &(component(9) + &component(0))), ITEM);
    let settings = br#"<config><object id="1"><metadata key="name" value="Clip"/>
        <part id="1" subtype="modifier_part"><metadata key="name" value="Box"/></part>
        <part id="1" subtype="normal_part"/></object></config>"#;
    let other = triangle();
    let parts = [("3D/b.model", other.as_bytes()), ("Metadata/model_settings.config", settings)];
    let scene = read(package(&root, &parts));
    assert_eq!((corners(&scene), names(&scene)), (vec![TRIANGLE], vec!["Clip"]));
    assert_refused(package(root, &[]), Malformed, "\"3d/b.model\" is missing");
}

#[test]
fn prusa_modifiers_are_left_out() {
    let volume = |first, last, role| {
        format!(
            r#"<volume firstid="{first}" lastid="{last}">
            <metadata type="volume" key="volume_type" value="{role}"/></volume>"#
        )
    };
    let volumes =
        [volume(0, 0, "ModelPart"), volume(1, 2, "NegativeVolume"), volume(3, 3, "ModelPart")];
    let settings = format!(r#"<config><object id="1">{}</object></config>"#, volumes.concat());
    let root = model(&object(r#"id="1""#, &FACE.repeat(4)), ITEM);
    let bytes = package(root, &[("Metadata/Slic3r_PE_model.config", settings.as_bytes())]);
    let scene = warned(try_read(bytes), "not subtracted");
    assert_eq!(scene.triangles().map(|it| it.source_face()).collect::<Vec<_>>(), [0, 3]);
}

pub(crate) fn coloured() -> String {
    let groups = r##"<basematerials id="7">
        <base name="red" displaycolor="#FF0000"/><base name="blue" displaycolor="#0000ffff"/>
        </basematerials>
        <m:colorgroup id="8"><m:color color="#00FF00"/><m:color color="#000000"/></m:colorgroup>"##;
    let faces = ["", r#"p1="1""#, r#"pid="8" p1="0" p2="1" p3="0""#, ""];
    let faces = faces.map(|properties| FACE.replace('/', &format!(" {properties}/")));
    model(&(groups.to_owned() + &object(r#"id="1" pid="7" pindex="0""#, &faces.concat())), ITEM)
}

#[test]
fn triangles_take_materials_and_colours() {
    let scene = read(package(coloured(), &[]));
    assert_eq!(material_colours(&scene), [Some(Vec3::X), Some(Vec3::Z), None, Some(Vec3::X)]);
    assert_eq!(vertex_colours(&scene, 2), [Vec3::Y, Vec3::ZERO, Vec3::Y]);
    assert_eq!(vertex_colours(&scene, 3), [Vec3::ONE; 3]);
}

#[test]
fn other_extensions_are_passed_over_unless_they_are_required() {
    let foreign = r#"<vertices><x:vertex x="9" y="9" z="9"/><x:group><vertex/></x:group>"#;
    let extended = try_read(package(triangle().replace("<vertices>", foreign), &[]));
    assert_eq!(corners(&warned(extended, "left out: the extension \"urn:acme\"")), [TRIANGLE]);
    let demanding = triangle().replace("<model", "<model requiredextensions=\"q x\"");
    assert_refused(package(demanding, &[]), Unsupported, "urn:acme");
}

#[test]
fn triangle_sets_change_nothing() {
    let required = r#"<model requiredextensions="t"
        xmlns:t="http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07""#;
    let sets = r#"<t:trianglesets><t:triangleset name="a"><t:ref index="0"/></t:triangleset></t:trianglesets></mesh>"#;
    let root = triangle().replace("<model", required).replace("</mesh>", sets);
    assert_eq!(corners(&read(package(root, &[]))), [TRIANGLE]);
}

#[test]
fn faults_are_located() {
    let changed = |from, to| package(triangle().replace(from, to), &[]);
    assert_refused(changed("v3=\"2", "v3=\"3"), Malformed, "3D/Main part.model, byte");
    assert_refused(changed("objectid=\"1", "objectid=\"5"), Malformed, "there is no object 5");
    assert_refused(changed("</model>", ""), Truncated, "ends within an element");
    assert_refused(&package(triangle(), &[])[..200], Truncated, "ZIP archive is damaged");
    assert_refused(archive(&[("part.stl", b"")]), UnknownFormat, "unpack it");
}

#[test]
fn cycles_and_runaway_sizes_are_refused() {
    let component = |id: usize| format!(r#"<component objectid="{id}"/>"#);
    let cycle = model(&(assembly(1, &component(2)) + &assembly(2, &component(1))), ITEM);
    assert_refused(package(cycle, &[]), Malformed, "object 1 contains itself");

    let doubling: String = (1..99).map(|id| assembly(id, &component(id + 1).repeat(2))).collect();
    let bomb = model(&(doubling + &object(r#"id="99""#, FACE)), ITEM);
    assert_refused(package(bomb, &[]), TooLarge, "triangles");

    let strict = Importer::new().with_limits(Limits::default().with_unpacked_bytes(10_000));
    let padded = package(triangle() + &" ".repeat(10_000), &[]);
    assert_error(strict.load_bytes(&padded), TooLarge, "unpacked bytes");
}
