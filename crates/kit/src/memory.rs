//! Buffers that a stage keeps from view to view.

use std::sync::Arc;

use hither_stage::{Error, Frame};

/// Makes `buffer` hold one value for each pixel. If its length had to change, every value is now the default.
///
/// # Errors
///
/// If the system refuses the memory, where `Vec::resize` would abort the process.
pub fn fit_to_image<T: Clone + Default>(frame: &Frame, buffer: &mut Vec<T>) -> Result<(), Error> {
    let size = frame.projection().size();
    let length = (size.0 as usize).saturating_mul(size.1 as usize);
    if buffer.len() == length {
        return Ok(());
    }
    *buffer = Vec::new();
    // Asking first and then allocating anew keeps what `vec!` does for zeros: it takes fresh
    // pages from the system, which cost nothing until they are written.
    Vec::<T>::new().try_reserve_exact(length).map_err(|_| Error::out_of_memory(size))?;
    *buffer = vec![T::default(); length];
    Ok(())
}

/// A buffer to write the next view in. If a caller has [kept](hither_stage::PixelBuffer::of) the last view,
/// that stays theirs, and this one is empty.
pub fn unshared<T: Clone>(buffer: &mut Arc<Vec<T>>) -> &mut Vec<T> {
    if Arc::get_mut(buffer).is_none() {
        *buffer = Arc::default();
    }
    Arc::make_mut(buffer)
}
