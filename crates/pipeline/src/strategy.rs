//! One row of the table of strategies.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use hither_cull::{CullMode, FaceCull, FrustumCull};
use hither_raster::{Paint, SeeThrough};
#[cfg(feature = "shade")]
use hither_shade::{Fill, FillStyle};
use hither_stage::{Kind, Takes, VisibilityStage, kind};

use crate::{Capability, Options, Pipeline};

/// A named way to decide what can be seen.
#[derive(Clone)]
pub struct Strategy {
    name: &'static str,
    description: &'static str,
    result_kind: &'static str,
    capabilities: Vec<Capability>,
    /// A [`Constructor`] for the kind of its result.
    constructor: Arc<dyn Any + Send + Sync>,
}

type Constructor<Output> = Box<dyn Fn(&Options) -> Pipeline<Output> + Send + Sync>;

/// A strategy that was asked for is not to be had.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StrategyError {
    /// The table has no row of that name.
    #[error("there is no strategy named `{name}`; choose from {}", known.join(", "))]
    #[non_exhaustive]
    Unknown {
        /// The name that was asked for.
        name: String,
        /// The names in the table.
        known: Vec<&'static str>,
    },
    /// The strategy does not give that kind of result.
    #[error("the strategy `{name}` gives {gives}, not {wanted}; choose another")]
    #[non_exhaustive]
    WrongKind {
        /// The strategy's name.
        name: &'static str,
        /// The kind of its result.
        gives: &'static str,
        /// The kind that was asked for.
        wanted: &'static str,
    },
}

impl Strategy {
    /// A strategy with a one-line description of what it is good for. `stages` makes the stages that
    /// follow frustum and face culling. If their result [may show what is hidden](Kind::MAY_SHOW_HIDDEN), the
    /// row [declares](Capability::ShowsHidden) that.
    pub fn new<Stages>(
        name: &'static str,
        description: &'static str,
        stages: impl Fn(&Options) -> Stages + Send + Sync + 'static,
    ) -> Self
    where
        Stages: Takes<kind::Clusters> + 'static,
    {
        let constructor: Constructor<Stages::Output> =
            Box::new(move |options| Pipeline::new(stages(options)));
        let result_kind = <Stages::Output as Kind>::NAME;
        let shows_hidden =
            <Stages::Output as Kind>::MAY_SHOW_HIDDEN.then_some(Capability::ShowsHidden);
        let capabilities = shows_hidden.into_iter().collect();
        Self { name, description, result_kind, capabilities, constructor: Arc::new(constructor) }
    }

    /// Declares something that it can do.
    #[must_use]
    pub fn with_capability(mut self, capability: Capability) -> Self {
        self.capabilities.push(capability);
        self
    }

    /// Whether it has [declared](Self::with_capability) this.
    pub fn has(&self, capability: Capability) -> bool {
        self.capabilities.contains(&capability)
    }

    /// The name, as `--strategy` takes it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is good for, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// The [name](Kind::NAME) of the kind of result that it gives.
    pub fn result_kind(&self) -> &'static str {
        self.result_kind
    }

    /// A new pipeline that gives depths and ids. Ordered polygons and regions are painted to get them, and
    /// what is not opaque takes [the slow path](SeeThrough).
    ///
    /// # Errors
    ///
    /// If the strategy gives none of those.
    pub fn pipeline(&self, options: &Options) -> Result<Pipeline, StrategyError> {
        let pipeline = (self.bare::<kind::Ordered>(options).map(|it| it.then(Paint::default())))
            .or_else(|_| self.bare::<kind::Regions>(options).map(|it| it.then(Paint::default())))
            .or_else(|_| self.bare(options))?;
        Ok(self.completed(pipeline.wrapped(SeeThrough::new), options))
    }

    /// A new pipeline that gives a drawing of the visible faces: side by side from regions, or in
    /// layers from ordered polygons.
    ///
    /// # Errors
    ///
    /// If the strategy gives neither.
    #[cfg(feature = "shade")]
    pub fn filled_faces(
        &self,
        options: &Options,
        style: FillStyle,
    ) -> Result<Pipeline<kind::Drawing>, StrategyError> {
        (self.pipeline_to::<kind::Ordered>(options).map(|it| it.then(Fill::new(style)))).or_else(
            |_| self.pipeline_to::<kind::Regions>(options).map(|it| it.then(Fill::new(style))),
        )
    }

    /// A new pipeline that gives a line drawing.
    ///
    /// # Errors
    ///
    /// If the strategy does not give lines.
    #[cfg(feature = "lines")]
    pub fn line_drawing(
        &self,
        options: &Options,
    ) -> Result<Pipeline<kind::Drawing>, StrategyError> {
        self.pipeline_to::<kind::Lines>(options).map(|it| it.then(hither_lines::Ink::default()))
    }

    /// A new pipeline that gives this kind of result, as the strategy's own stages do. Unless they say
    /// otherwise, every face counts as opaque.
    ///
    /// # Errors
    ///
    /// If the strategy does not give that kind.
    pub fn pipeline_to<Output: Kind>(
        &self,
        options: &Options,
    ) -> Result<Pipeline<Output>, StrategyError> {
        Ok(self.completed(self.bare(options)?, options))
    }

    fn completed<Output: Kind>(
        &self,
        bare: Pipeline<Output>,
        options: &Options,
    ) -> Pipeline<Output> {
        let only_saves_time = matches!(options.cull_mode(), CullMode::Auto | CullMode::None);
        if only_saves_time && self.has(Capability::ShowsHidden) {
            options.budgeted(bare)
        } else {
            behind_culls(bare, options)
        }
    }

    fn bare<Output: Kind>(&self, options: &Options) -> Result<Pipeline<Output>, StrategyError> {
        let Self { name, result_kind: gives, .. } = *self;
        let constructor = self.constructor.downcast_ref::<Constructor<Output>>();
        constructor.map(|construct| construct(options)).ok_or(StrategyError::WrongKind {
            name,
            gives,
            wanted: Output::NAME,
        })
    }
}

pub(crate) fn behind_culls<Output: Kind>(
    pipeline: Pipeline<Output>,
    options: &Options,
) -> Pipeline<Output> {
    let culls = FrustumCull::default().then(FaceCull::new(options.cull_mode()));
    options.budgeted(pipeline.preceded_by(culls))
}

impl fmt::Debug for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Strategy").field("name", &self.name).finish_non_exhaustive()
    }
}
