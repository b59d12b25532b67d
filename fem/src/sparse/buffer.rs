//! Storage for a factor. Fresh pages cost about as much as the arithmetic on them, so that of a
//! factor which is dropped serves the next of its size.

use crate::FemError;
use memmap2::MmapMut;
use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError};

/// In values. From here on, huge pages and their reuse pay.
const HUGE: usize = 1 << 19;

/// Keeps one mapping between the factors of one pattern.
#[derive(Clone, Default)]
pub(super) struct Spare(Arc<Mutex<Option<MmapMut>>>);

pub(super) enum Buffer {
    Small(Vec<f64>),
    /// It has its mapping until it is dropped.
    Mapped(Option<MmapMut>, Spare),
}

impl Spare {
    fn exchange(&self, map: Option<MmapMut>) -> Option<MmapMut> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), map)
    }

    /// With any values in it.
    pub fn buffer(&self, length: usize) -> Result<Buffer, FemError> {
        if length < HUGE {
            return Ok(Buffer::Small(vec![0.0; length]));
        }
        if let Some(map) = self.exchange(None).filter(|map| map.len() == 8 * length) {
            return Ok(Buffer::Mapped(Some(map), self.clone()));
        }
        let map = MmapMut::map_anon(8 * length).map_err(|_| FemError::OutOfMemory)?;
        // Without huge pages it is only slower.
        #[cfg(target_os = "linux")]
        drop(map.advise(memmap2::Advice::HugePage));
        Ok(Buffer::Mapped(Some(map), self.clone()))
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if let Self::Mapped(map, spare) = self {
            spare.exchange(map.take());
        }
    }
}

impl Deref for Buffer {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        match self {
            Self::Small(values) => values,
            Self::Mapped(map, _) => map.as_ref().map_or(&[], |map| bytemuck::cast_slice(map)),
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Small(values) => values,
            Self::Mapped(map, _) => {
                map.as_mut().map_or(&mut [], |map| bytemuck::cast_slice_mut(map))
            }
        }
    }
}
