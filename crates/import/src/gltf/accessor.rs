//! Accessors: typed arrays within buffer views, which may be interleaved, quantised or sparse.

use hither_geometry::glam::{DMat4, DVec4};

use super::buffers::Buffers;
use super::document::{self, Sparse};
use super::whole::Whole;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::quoted;

/// The components of a matrix.
pub(super) const MATRIX: usize = 16;

/// An array whose bounds have been checked. Elements are decoded as they are asked for.
pub(super) struct Accessor<'b> {
    count: usize,
    width: usize,
    /// Without it, every element is zero.
    base: Option<Array<'b>>,
    /// The sorted indices of the elements that are replaced, and their new values.
    sparse: Option<(Vec<usize>, Array<'b>)>,
}

impl<'b> Accessor<'b> {
    /// Opens an accessor whose elements must have at least `width` components.
    pub(super) fn open(
        index: Whole,
        width: usize,
        buffers: &'b Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        /// No data vouch for the count of an accessor without a view. A mesh with more vertices at
        /// the origin than this is not a real one.
        const MOST_IMPLIED_ZEROS: usize = 1 << 16;

        let accessor = Self::open_beside(index, width, 0, buffers, context)?;
        let given = accessor.sparse.as_ref().map_or(0, |(indices, _)| indices.len());
        if accessor.base.is_none() && accessor.count > given + MOST_IMPLIED_ZEROS {
            let cause = format!("{} elements are promised, without data", accessor.count);
            return Err(index.blame("accessor")(Error::truncated(cause)));
        }
        Ok(accessor)
    }

    /// Opens one that has an element for each of `count` things that are known to exist.
    pub(super) fn open_beside(
        index: Whole,
        width: usize,
        count: usize,
        buffers: &'b Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        let accessor = index.of(&buffers.document.accessors, "accessor")?;
        if accessor.count.0 < count {
            let cause = format!("there are {} elements where {count} are needed", accessor.count.0);
            return Err(index.blame("accessor")(Error::malformed(cause)));
        }
        Self::new(accessor, width, buffers, context).map_err(index.blame("accessor"))
    }

    fn new(
        accessor: &document::Accessor,
        width: usize,
        buffers: &'b Buffers<'_>,
        context: &mut Context<'_>,
    ) -> Result<Self> {
        let (element, count) = (Element::of(accessor, width)?, accessor.count.0);
        let base = match accessor.buffer_view {
            Some(view) => {
                let bytes = buffers.view(view, context)?;
                let stride = buffers.document.buffer_views[view.0].byte_stride;
                Some(Array::new(bytes, accessor.byte_offset, stride, count, element)?)
            }
            None => None,
        };
        let sparse = accessor.sparse.as_ref();
        let sparse = sparse.map(|it| replacements(it, element, buffers, context)).transpose()?;
        Ok(Self { count, width: element.width, base, sparse })
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The components of an element.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// An element below the count, filled up with zeros.
    #[inline]
    pub(super) fn get(&self, index: usize) -> DVec4 {
        DVec4::from_array(self.components(index))
    }

    pub(super) fn matrix(&self, index: usize) -> DMat4 {
        DMat4::from_cols_array(&self.components(index))
    }

    #[inline]
    fn components<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some((indices, values)) = &self.sparse
            && let Ok(place) = indices.binary_search(&index)
        {
            return values.get(place);
        }
        self.base.as_ref().map_or([0.0; N], |base| base.get(index))
    }
}

fn replacements<'b>(
    sparse: &Sparse,
    element: Element,
    buffers: &'b Buffers<'_>,
    context: &mut Context<'_>,
) -> Result<(Vec<usize>, Array<'b>)> {
    let count = sparse.count.0;
    let mut array = |array: &document::SparseArray, element| {
        Array::new(
            buffers.view(array.buffer_view, context)?,
            array.byte_offset,
            None,
            count,
            element,
        )
    };
    let component = Component::parse(sparse.indices.component_type)?;
    let indices = array(&sparse.indices, Element { component, width: 1, normalized: false })?;
    let values = array(&sparse.values, element)?;
    // Many accessors can name one view.
    context.will_unpack((count * size_of::<usize>()) as u64)?;
    let indices: Vec<usize> = (0..count).map(|place| indices.get::<1>(place)[0] as usize).collect();
    if !indices.is_sorted() {
        return Err(Error::malformed("the sparse indices are out of order"));
    }
    Ok((indices, values))
}

struct Array<'b> {
    bytes: &'b [u8],
    stride: usize,
    element: Element,
}

impl<'b> Array<'b> {
    fn new(
        view: &'b [u8],
        offset: Whole,
        stride: Option<Whole>,
        count: usize,
        element: Element,
    ) -> Result<Self> {
        let size = element.width * element.component.size();
        let stride = match stride {
            None | Some(Whole(0)) => size,
            Some(Whole(stride)) if stride >= size => stride,
            Some(_) => return Err(Error::malformed("the stride is shorter than an element")),
        };
        let length =
            count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        let bytes = view.get(offset.0..offset.0.saturating_add(length)).ok_or_else(|| {
            let held = view.len();
            Error::truncated(format!("{count} elements do not fit in a view of {held} bytes"))
        })?;
        Ok(Self { bytes, stride, element })
    }

    #[inline]
    fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        let Element { component, width, normalized } = self.element;
        let mut values = [0.0; N];
        for (place, value) in values.iter_mut().take(width).enumerate() {
            let bytes = &self.bytes[index * self.stride + place * component.size()..];
            *value = component.read(bytes, normalized);
        }
        values
    }
}

#[derive(Clone, Copy)]
struct Element {
    component: Component,
    width: usize,
    normalized: bool,
}

impl Element {
    fn of(accessor: &document::Accessor, least_width: usize) -> Result<Self> {
        const SHAPES: [(&str, usize); 5] =
            [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", MATRIX)];
        let width = SHAPES.iter().find(|shape| shape.0 == accessor.shape).map_or(0, |it| it.1);
        if width < least_width || (width == MATRIX) != (least_width == MATRIX) {
            let wanted = SHAPES.iter().find(|shape| shape.1 == least_width).map_or("", |it| it.0);
            let found = quoted(&accessor.shape);
            return Err(Error::malformed(format!("the type is {found} where {wanted} is needed")));
        }
        let component = Component::parse(accessor.component_type)?;
        Ok(Self { component, width, normalized: accessor.normalized })
    }
}

#[derive(Clone, Copy)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    fn parse(code: Whole) -> Result<Self> {
        Ok(match code.0 {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            other => return Err(Error::malformed(format!("{other} is not a component type"))),
        })
    }

    #[inline]
    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    #[inline]
    fn read(self, bytes: &[u8], normalized: bool) -> f64 {
        let (value, full): (f64, f64) = match self {
            Self::I8 => (i8::from_le_bytes(bytes.as_chunks().0[0]).into(), i8::MAX.into()),
            Self::U8 => (bytes[0].into(), u8::MAX.into()),
            Self::I16 => (i16::from_le_bytes(bytes.as_chunks().0[0]).into(), i16::MAX.into()),
            Self::U16 => (u16::from_le_bytes(bytes.as_chunks().0[0]).into(), u16::MAX.into()),
            Self::U32 => return u32::from_le_bytes(bytes.as_chunks().0[0]).into(),
            Self::F32 => return f32::from_le_bytes(bytes.as_chunks().0[0]).into(),
        };
        if normalized { (value / full).max(-1.0) } else { value }
    }
}
