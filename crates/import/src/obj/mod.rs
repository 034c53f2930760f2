//! Wavefront OBJ: a pool of vertices, and faces that index it, as statements in text.
//!
//! Each `o` statement begins an object. In a file without any, each group (`g`) is one.
//!
//! The `tobj` crate (4.0) is not used. Among other readers' test files it gives the wrong area for
//! those with concave faces or a fourth coordinate, and refuses one over its materials. It also
//! takes over twice as long.

mod corner;
mod definition;
mod map;
mod materials;
mod part;
mod pool;
mod statements;

use std::collections::HashMap;

use corner::Corner;
use hither_geometry::{Placement, Scene};
use materials::Materials;
use part::Part;
use pool::Pool;
use statements::for_each_statement;

use crate::context::Context;
use crate::error::{Error, Location, Result};
use crate::input::Input;
use crate::text::{Keyword, Words, quoted};

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let mut reader = Reader::default();
    for_each_statement(input, |keyword, words, line| {
        reader.statement(keyword, words, line, context)
    })?;
    reader.into_scene(context)
}

#[derive(Default)]
struct Reader {
    pool: Pool,
    finished: Vec<Part>,
    part: Part,
    has_objects: bool,
    materials: Materials,
    triangle_count: u64,
    /// The greatest vertex in any face and the line it is on. It is checked at the end, since a
    /// face may come before its vertices.
    greatest_vertex: Option<(u32, u64)>,
    has_lines: bool,
    has_surfaces: bool,
    corners: Vec<Corner>,
}

impl Reader {
    fn statement(
        &mut self,
        keyword: &[u8],
        words: Words<'_>,
        line: u64,
        context: &mut Context<'_>,
    ) -> Result<()> {
        match Keyword::new(keyword).as_bytes() {
            b"v" => self.pool.add_vertex(words)?,
            b"vn" => self.pool.add_normal(words, &mut context.warnings),
            b"vt" => self.pool.add_coordinates(words, &mut context.warnings),
            b"f" | b"fo" => self.add_face(words, line, context)?,
            b"o" => {
                self.has_objects = true;
                self.begin_part(words.name());
            }
            b"g" if !self.has_objects => self.begin_part(words.name()),
            b"usemtl" => self.materials.select(words.name()),
            b"mtllib" => self.materials.read_libraries(words, context),
            b"l" | b"curv" => self.has_lines = true,
            b"surf" => self.has_surfaces = true,
            b"p" => context.warnings.leave_out("points"),
            b"call" | b"usemap" => context.warnings.leave_out(&quoted(keyword)),
            b"curv2" => {}
            // Programs add statements of their own. But to pass over a vertex or a face that has
            // run into its numbers would be to misread the file.
            other if other.iter().all(|&byte| byte.is_ascii_alphabetic() || byte == b'_') => {}
            _ => return Err(Error::malformed(format!("{} is not a keyword", quoted(keyword)))),
        }
        Ok(())
    }

    fn add_face(&mut self, words: Words<'_>, line: u64, context: &mut Context<'_>) -> Result<()> {
        self.corners.clear();
        for word in words {
            let corner = Corner::parse(word, &self.pool)?;
            if self.greatest_vertex.is_none_or(|(greatest, _)| corner.vertex > greatest) {
                self.greatest_vertex = Some((corner.vertex, line));
            }
            self.corners.push(corner);
        }
        self.part.add_face(&self.corners, self.materials.selected(), &mut context.warnings);
        self.triangle_count += self.corners.len().saturating_sub(2) as u64;
        context.limits.check_triangles(self.triangle_count)
    }

    fn begin_part(&mut self, name: String) {
        if name != self.part.name {
            self.finish_part(Part::named(name));
        }
    }

    fn finish_part(&mut self, next: Part) {
        let part = std::mem::replace(&mut self.part, next);
        if !part.is_empty() {
            self.finished.push(part);
        }
    }

    fn check_faces(&self, context: &mut Context<'_>) -> Result<()> {
        let count = self.pool.positions.len();
        if let Some((vertex, line)) = self.greatest_vertex.filter(|it| it.0 as usize >= count) {
            let cause =
                format!("a face uses vertex {}, but there are {count} vertices", vertex + 1);
            return Err(Error::malformed(cause).at(Location::Line(line)));
        }
        match self.triangle_count {
            0 if self.has_surfaces => return Err(Error::only("free-form surfaces")),
            0 if self.has_lines => return Err(Error::only("lines")),
            0 if count > 0 => return Err(Error::only("points")),
            _ if self.has_surfaces => context.warnings.add("free-form surfaces are left out"),
            _ if self.has_lines => context.warnings.add("lines are left out"),
            _ => {}
        }
        Ok(())
    }

    fn into_scene(mut self, context: &mut Context<'_>) -> Result<Scene> {
        self.check_faces(context)?;
        self.finish_part(Part::default());
        context.limits.check_instances(self.finished.len() as u64)?;

        let mut scene = Scene::new();
        let implied = self.materials.imply(&mut context.warnings);
        let materials = self.materials.add_to(&mut scene, context)?;
        let colours = self.pool.take_colours(&mut context.warnings);
        let has_texture: Vec<bool> =
            scene.materials().iter().map(|it| it.texture().is_some()).collect();
        let is_alone = self.finished.len() == 1;
        // A name that comes back continues its object.
        let mut objects = HashMap::new();
        for mut part in self.finished {
            let object =
                *objects.entry(std::mem::take(&mut part.name)).or_insert_with_key(|name| {
                    scene.add_object(if name.is_empty() { context.default_name } else { name })
                });
            let vertices = if is_alone { self.pool.all() } else { part.vertices() };
            if let Some(material) = implied {
                part.set_material(material);
            }
            part.check_coordinates(&self.pool, |it| has_texture[it], &mut context.warnings);
            let mesh = part.into_mesh(&vertices, &self.pool, colours.as_deref(), &materials)?;
            let mesh = scene.add_mesh(mesh)?;
            scene.place(Placement::new(object, mesh))?;
        }
        Ok(scene)
    }
}
