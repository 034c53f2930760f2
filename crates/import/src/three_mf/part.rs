//! One model part: its objects, and the build that places them.

use std::collections::HashMap;

use hither_geometry::glam::DAffine3;
use hither_geometry::{MeshId, Scene, Texture};

use super::mesh::MeshReader;
use super::namespaces::{Namespace, Namespaces};
use super::package::{Package, PartName};
use super::palette::Palette;
use super::properties::PropertyReader;
use super::slicer::{Filaments, ObjectSettings, Settings};
use super::xml::{self, Content, Element, Visitor};
use crate::context::Context;
use crate::error::{Error, Location, Result};
use crate::picture::{self, Encoded};
use crate::text::{number, quoted};

pub(super) struct Part {
    pub(super) millimetres_per_unit: f64,
    pub(super) objects: Vec<Object>,
    pub(super) build: Vec<Reference>,
}

pub(super) struct Object {
    pub(super) id: i64,
    pub(super) name: Option<String>,
    /// With its number of triangles.
    pub(super) mesh: Option<(MeshId, u64)>,
    pub(super) components: Vec<Reference>,
    /// The number of a slicer's filament, or 0.
    pub(super) filament: u16,
}

/// A component of an object, or an item of the build.
pub(super) struct Reference {
    /// Where the object is, if in another part.
    pub(super) part: Option<PartName>,
    pub(super) object: i64,
    pub(super) transform: DAffine3,
    /// The number of a slicer's filament, or 0.
    pub(super) filament: u16,
}

/// Reads a part, adding its meshes and materials to a scene.
pub(super) struct PartReader<'s> {
    part: Part,
    /// One for each of its objects.
    meshes: Vec<MeshReader>,
    scene: &'s mut Scene,
    settings: Settings,
    namespaces: Namespaces,
    property_reader: PropertyReader,
    open_object: Option<(Object, MeshReader, ObjectSettings)>,
}

impl<'s> PartReader<'s> {
    pub(super) fn new(scene: &'s mut Scene, settings: Settings) -> Self {
        Self {
            part: Part { millimetres_per_unit: 1.0, objects: Vec::new(), build: Vec::new() },
            meshes: Vec::new(),
            scene,
            settings,
            namespaces: Namespaces::default(),
            property_reader: PropertyReader::default(),
            open_object: None,
        }
    }

    /// Adds the meshes, with their textures.
    pub(super) fn finish(
        mut self,
        package: &Package<'_>,
        filaments: &Filaments,
        pictures: &mut HashMap<PartName, Texture>,
        context: &mut Context<'_>,
    ) -> Result<Part> {
        let properties = &self.property_reader.properties;
        let wanted = properties.pictures().filter(|name| !pictures.contains_key(name));
        let wanted: Vec<PartName> = wanted.cloned().collect();
        pictures.extend(picture::load_all(
            &wanted,
            |name, context| Encoded::new(package.bytes(name, context)?, context),
            |name, error| error.at(Location::Part(name.as_str().to_owned())),
            context,
        )?);
        let mut palette = Palette::new(properties, pictures);
        for (object, mesh) in self.part.objects.iter_mut().zip(self.meshes) {
            if let Some(mesh) = mesh.finish(&mut palette, filaments, self.scene, context)? {
                let triangle_count = mesh.triangle_count() as u64;
                object.mesh = Some((self.scene.add_mesh(mesh)?, triangle_count));
            }
        }
        Ok(self.part)
    }

    fn open_model(&mut self, element: &Element<'_>) -> Result<()> {
        let [unit, required] = element.attributes(["unit", "requiredextensions"])?;
        self.part.millimetres_per_unit = match &*unit.unwrap_or_default().to_ascii_lowercase() {
            "micron" => 0.001,
            "millimeter" | "" => 1.0,
            "centimeter" => 10.0,
            "inch" => 25.4,
            "foot" => 304.8,
            "meter" => 1000.0,
            other => return Err(Error::malformed(format!("{} is not a unit", quoted(other)))),
        };
        self.namespaces.check_required(required.unwrap_or_default())
    }

    fn open_object(&mut self, element: &Element<'_>) -> Result<()> {
        let [id, name] = element.attributes(["id", "name"])?;
        let id = xml::integer(id, "id")?;
        let mut settings = self.settings.take(id);
        let name = name.filter(|name| !name.is_empty()).map(xml::text).or(settings.name.take());
        let object =
            Object { id, name, mesh: None, components: Vec::new(), filament: settings.filament };
        self.open_object = Some((object, MeshReader::new(element)?, settings));
        Ok(())
    }

    fn add_component(&mut self, element: &Element<'_>) -> Result<()> {
        let component = self.reference(element)?;
        if let Some((object, _, settings)) = &mut self.open_object {
            let volume = settings.next_component(component.object);
            if !volume.is_helper {
                object.components.push(Reference { filament: volume.filament, ..component });
            }
        }
        Ok(())
    }

    fn reference(&self, element: &Element<'_>) -> Result<Reference> {
        let mut part = None;
        element.for_each_attribute(|name, value| {
            let prefix = name.strip_suffix(":path");
            if prefix.is_some_and(|prefix| self.namespaces.of(prefix) == Namespace::Production) {
                part = Some(PartName::new(&xml::text(value)));
            }
        })?;
        let [object, transform] = element.attributes(["objectid", "transform"])?;
        let transform = parse_transform(transform.unwrap_or_default())?;
        Ok(Reference { part, object: xml::integer(object, "objectid")?, transform, filament: 0 })
    }

    /// Handles all but the vertices and triangles.
    fn open_structure(
        &mut self,
        element: &Element<'_>,
        context: &mut Context<'_>,
    ) -> Result<Content> {
        self.namespaces.declare(element)?;
        match element.local_name() {
            "beamlattice" => {
                context.warnings.add("beam lattices are left out");
                return Ok(Content::Skip);
            }
            _ if self.is_foreign(element) => {
                let name = self.namespaces.name_of(element.prefix().unwrap_or_default());
                context.warnings.leave_out(&format!("the extension {name}"));
                return Ok(Content::Skip);
            }
            "model" => self.open_model(element)?,
            "object" => self.open_object(element)?,
            "component" => self.add_component(element)?,
            "item" => self.part.build.push(self.reference(element)?),
            "resources" | "build" | "mesh" | "vertices" | "triangles" | "components" => {}
            "metadata" | "metadatagroup" | "trianglesets" => return Ok(Content::Skip),
            _ if self.property_reader.read(element, self.scene, context)? => {}
            name => {
                let feature = if name.ends_with("displayproperties") {
                    "display properties".to_owned()
                } else {
                    format!("the element {}", quoted(name))
                };
                context.warnings.leave_out(&feature);
                return Ok(Content::Skip);
            }
        }
        Ok(Content::Read)
    }

    #[inline]
    fn is_foreign(&self, element: &Element<'_>) -> bool {
        element.prefix().is_some_and(|prefix| self.namespaces.of(prefix) == Namespace::Other)
    }
}

impl Visitor for PartReader<'_> {
    #[inline]
    fn open(&mut self, element: &Element<'_>, context: &mut Context<'_>) -> Result<Content> {
        let is_ours = !self.is_foreign(element);
        match (element.local_name(), self.open_object.as_mut().filter(|_| is_ours)) {
            ("vertex", Some((_, mesh, _))) => mesh.add_vertex(element)?,
            ("triangle", Some((_, mesh, settings))) => {
                mesh.add_triangle(element, settings, &mut context.warnings)?;
                context.limits.check_triangles(mesh.face_count() as u64)?;
            }
            _ => return self.open_structure(element, context),
        }
        Ok(Content::Skip)
    }

    fn close(&mut self, local_name: &str) -> Result<()> {
        if let Some((object, mesh, _)) = self.open_object.take_if(|_| local_name == "object") {
            self.meshes.push(mesh);
            self.part.objects.push(object);
        }
        Ok(())
    }
}

/// The images of the three axes, and then the translation.
fn parse_transform(text: &str) -> Result<DAffine3> {
    let numbers = text.split_ascii_whitespace().map(|word| number::real(word.as_bytes()));
    let numbers = numbers.collect::<Result<Vec<f64>>>()?;
    match numbers.len() {
        0 => Ok(DAffine3::IDENTITY),
        12 => Ok(DAffine3::from_cols_slice(&numbers)),
        count => Err(Error::malformed(format!("a transform has {count} numbers instead of 12"))),
    }
}
