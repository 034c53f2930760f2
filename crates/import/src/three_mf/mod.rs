//! 3MF: a ZIP archive of XML parts, whose objects are meshes or assemblies of other objects.
//!
//! The core specification is read, with the production extension, which spreads objects over
//! several parts, and the materials extension but for its display properties. Each appearance of a
//! mesh in the build becomes an object.

mod archive;
mod inflate;
mod layers;
mod mesh;
mod namespaces;
mod package;
mod palette;
mod part;
mod properties;
mod slicer;
mod stack;
mod xml;

use std::collections::{HashMap, HashSet};
use std::mem;

use hither_geometry::glam::{DAffine3, DVec3};
use hither_geometry::{Placement, Scene, UpAxis};
use package::{Package, PartName};
use part::{Object, Part, PartReader, Reference};
use slicer::{Filaments, Settings};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Location, Result};
use crate::hierarchy::{Hierarchy, Link, Node, object_name};
use crate::input::Input;

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let mut scene = Scene::new();
    let package = Package::open(input)?;
    let filaments = Filaments::read(&package, &mut scene, context)?;
    let parts = read_parts(&package, &filaments, &mut scene, context)?;
    scene.set_up(UpAxis::Z);
    scene.set_millimetres_per_unit(parts[0].1.millimetres_per_unit)?;

    let objects = Objects::of(&parts)?;
    // A slicer prints with the first whatever has no other.
    let first_filament = filaments.material(1, context);
    for appearance in objects.hierarchy(&parts[0], &filaments, context)?.appearances() {
        let (object, item) = (objects.get(appearance.node), objects.get(appearance.root));
        if let Some((mesh, _)) = object.mesh {
            let name = object.name.as_deref().or(item.name.as_deref());
            let object = scene.add_object(object_name(name, format_args!("object {}", object.id)));
            let placement = Placement::new(object, mesh).with_transform(appearance.to_world);
            scene.place(match appearance.material.or(first_filament) {
                Some(material) => placement.with_material(material),
                None => placement,
            })?;
        }
    }
    Ok(scene)
}

type NamedPart = (PartName, Part);

/// The root part, and then every part that it leads to.
fn read_parts(
    package: &Package<'_>,
    filaments: &Filaments,
    scene: &mut Scene,
    context: &mut Context<'_>,
) -> Result<Vec<NamedPart>> {
    let mut waiting = vec![package.root(context)?];
    // They speak only of the root part, so the others get none.
    let mut settings = Settings::read(package, context)?;
    let (mut parts, mut seen) = (Vec::new(), HashSet::new());
    let mut pictures = HashMap::new();
    while let Some(name) = waiting.pop() {
        if !seen.insert(name.clone()) {
            continue;
        }
        let mut reader = PartReader::new(scene, mem::take(&mut settings));
        package.read(&name, &mut reader, context)?;
        let part = reader.finish(package, filaments, &mut pictures, context)?;
        let components = part.objects.iter().flat_map(|object| &object.components);
        waiting.extend(components.chain(&part.build).filter_map(|it| it.part.clone()));
        parts.push((name, part));
    }
    Ok(parts)
}

/// The objects of all parts, numbered as the nodes of a hierarchy.
struct Objects<'p> {
    list: Vec<(&'p NamedPart, &'p Object)>,
    numbers: HashMap<(&'p PartName, i64), usize>,
}

impl<'p> Objects<'p> {
    fn of(parts: &'p [NamedPart]) -> Result<Self> {
        let (mut list, mut numbers) = (Vec::new(), HashMap::new());
        for named @ (name, part) in parts {
            for object in &part.objects {
                if numbers.insert((name, object.id), list.len()).is_some() {
                    return Err(fault_in(name, format!("two objects have the id {}", object.id)));
                }
                list.push((named, object));
            }
        }
        Ok(Self { list, numbers })
    }

    fn get(&self, number: usize) -> &'p Object {
        self.list[number].1
    }

    fn hierarchy(
        &self,
        root: &NamedPart,
        filaments: &Filaments,
        context: &mut Context<'_>,
    ) -> Result<Hierarchy> {
        let node = |&(part, object): &(&NamedPart, &Object)| {
            let triangles = object.mesh.map_or(0, |(_, triangles)| triangles);
            Ok(Node {
                children: self.links(&object.components, part, filaments, context)?,
                triangles,
                instances: 1,
            })
        };
        let nodes = self.list.iter().map(node).collect::<Result<_>>()?;
        if root.1.build.is_empty() && !self.list.is_empty() {
            return Err(Error::new(ErrorKind::NoTriangles, "the build has no items")
                .with_remedy("place the objects on the plate and save the file again"));
        }
        let describe = |number| format!("object {}", self.get(number).id);
        let roots = self.links(&root.1.build, root, filaments, context)?;
        Hierarchy::new(nodes, roots, &context.limits, describe)
    }

    fn links(
        &self,
        references: &[Reference],
        (name, part): &NamedPart,
        filaments: &Filaments,
        context: &mut Context<'_>,
    ) -> Result<Vec<Link>> {
        let link = |reference: &Reference| {
            let key = (reference.part.as_ref().unwrap_or(name), reference.object);
            let missing = || fault_in(key.0, format!("there is no object {}", key.1));
            let node = *self.numbers.get(&key).ok_or_else(missing)?;
            // Each part has a unit of its own.
            let ((_, target), object) = self.list[node];
            let scale = DVec3::splat(target.millimetres_per_unit / part.millimetres_per_unit);
            let filament =
                if reference.filament > 0 { reference.filament } else { object.filament };
            let material = filaments.material(filament, context);
            Ok(Link {
                node,
                transform: reference.transform * DAffine3::from_scale(scale),
                material,
            })
        };
        references.iter().map(link).collect()
    }
}

fn fault_in(part: &PartName, cause: String) -> Error {
    Error::malformed(cause).at(Location::Part(part.as_str().to_owned()))
}
