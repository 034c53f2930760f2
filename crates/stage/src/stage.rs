//! The trait, and the composition of two stages into one.

use hither_geometry::CameraError;

use crate::{Data, Error, Frame, Kind};

/// One step from a scene towards what can be seen of it.
///
/// A stage is called once for each view, never for each triangle, and does no I/O. It may keep
/// buffers or a tree from view to view. Whatever it derives from the scene it should build inside
/// [`Frame::prepare`], and key on the [revisions](hither_geometry::Scene::revision) that it depends on;
/// what follows from one mesh is best [kept with that mesh](hither_geometry::Mesh::derived).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a stage",
    label = "this needs to implement `VisibilityStage`",
    note = "stages are values: pass `Stage::default()`, and for a `Pipeline` call `.into_stage()`"
)]
pub trait VisibilityStage: Send {
    /// The kind of data that the stage takes.
    type Input: Kind;
    /// The kind of data that it gives.
    type Output: Kind;

    /// A short name, for spans and statistics.
    fn name(&self) -> &'static str;

    /// Does the stage's work for one view. The result may borrow from the frame's arena or from
    /// the stage.
    ///
    /// # Errors
    ///
    /// If the stage cannot give a right answer for this input.
    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, Self::Input>,
    ) -> Result<Data<'f, Self::Output>, Error>;

    /// Calls [`run`](Self::run) inside a `tracing` span, and records its time in the frame. This is
    /// how one stage calls another. Only a stage that merely holds others overrides it.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run), or if the camera has a curved lens that the stage does not
    /// [follow](Self::follows_lenses).
    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, Self::Input>,
    ) -> Result<Data<'f, Self::Output>, Error> {
        if frame.projection().is_curved() && !self.follows_lenses() {
            return Err(Error::in_stage(self.name(), CameraError::NeedsRays));
        }
        frame.trace(self.name(), |frame| self.run(frame, input))
    }

    /// Whether it is right under a [curved lens](hither_geometry::Projection::is_curved), because it works with the
    /// projection's rays and not with its matrix, or with neither. Any other stage refuses such a camera.
    fn follows_lenses(&self) -> bool {
        false
    }

    /// Whether its pixels show holes and glass as they are, so that `hither_raster::SeeThrough` has nothing to add.
    /// A stage that hands on another's pixels as its own should hand on this answer too.
    fn sees_through(&self) -> bool {
        false
    }

    /// The stage that runs this one and hands its result to `next`. It compiles only where the
    /// kinds fit.
    fn then<Next>(self, next: Next) -> Then<Self, Next>
    where
        Self: Sized,
        Next: Takes<Self::Output>,
    {
        Then { first: self, second: next }
    }

    /// Hides the stage's type, so that it can be chosen at run time.
    fn boxed(self) -> BoxedStage<Self::Input, Self::Output>
    where
        Self: Sized + 'static,
    {
        Box::new(self)
    }
}

/// Any stage whose input is of kind `K`. It is there for what the compiler says when kinds do not fit.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a stage that takes `{K}`",
    label = "this would be given `{K}`",
    note = "a pipeline starts with `Clusters`, and each stage takes the `Output` of the one before as its `Input`",
    note = "a stage may be missing: `ClipAndProject` leads from `Clusters` to `Polygons`, `FindEdges` from `Clusters` to `Edges`, `Paint` from `Ordered` or `Regions` to `Pixels`, `Fill` from those to a `Drawing`, `Ink` from `Lines` to a `Drawing`, and `Shade` from `Pixels` to an `Image`"
)]
pub trait Takes<K: Kind>: VisibilityStage<Input = K> {}

#[diagnostic::do_not_recommend]
impl<K: Kind, Stage: VisibilityStage<Input = K>> Takes<K> for Stage {}

/// Two stages in a row, made by [`VisibilityStage::then`].
#[derive(Clone, Debug)]
pub struct Then<First, Second> {
    first: First,
    second: Second,
}

impl<First, Second> VisibilityStage for Then<First, Second>
where
    First: VisibilityStage,
    Second: VisibilityStage<Input = First::Output>,
{
    type Input = First::Input;
    type Output = Second::Output;

    /// The name of the stage that gives the result.
    fn name(&self) -> &'static str {
        self.second.name()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, Self::Input>,
    ) -> Result<Data<'f, Self::Output>, Error> {
        let between = self.first.run_traced(frame, input)?;
        self.second.run_traced(frame, between)
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, Self::Input>,
    ) -> Result<Data<'f, Self::Output>, Error> {
        self.run(frame, input)
    }

    fn sees_through(&self) -> bool {
        self.second.sees_through()
    }

    fn follows_lenses(&self) -> bool {
        self.first.follows_lenses() && self.second.follows_lenses()
    }
}

/// A stage of which only the kinds are known, made by [`VisibilityStage::boxed`].
pub type BoxedStage<Input, Output> = Box<dyn VisibilityStage<Input = Input, Output = Output>>;

impl<Stage: VisibilityStage + ?Sized> VisibilityStage for Box<Stage> {
    type Input = Stage::Input;
    type Output = Stage::Output;

    fn name(&self) -> &'static str {
        (**self).name()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, Self::Input>,
    ) -> Result<Data<'f, Self::Output>, Error> {
        (**self).run(frame, input)
    }

    fn run_traced<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        input: Data<'f, Self::Input>,
    ) -> Result<Data<'f, Self::Output>, Error> {
        (**self).run_traced(frame, input)
    }

    fn sees_through(&self) -> bool {
        (**self).sees_through()
    }

    fn follows_lenses(&self) -> bool {
        (**self).follows_lenses()
    }
}
