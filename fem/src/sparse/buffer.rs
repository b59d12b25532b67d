//! Zeroed storage for a factor.

use crate::FemError;
use memmap2::MmapMut;
use std::ops::{Deref, DerefMut};

/// In values. From here on, faulting small pages in costs about as much as the arithmetic on them.
const HUGE: usize = 1 << 19;

pub(super) enum Buffer {
    Small(Vec<f64>),
    Mapped(MmapMut),
}

impl Buffer {
    pub fn zeros(length: usize) -> Result<Self, FemError> {
        if length < HUGE {
            return Ok(Self::Small(vec![0.0; length]));
        }
        let map = MmapMut::map_anon(8 * length).map_err(|_| FemError::OutOfMemory)?;
        // Without huge pages it is only slower.
        #[cfg(target_os = "linux")]
        drop(map.advise(memmap2::Advice::HugePage));
        Ok(Self::Mapped(map))
    }
}

impl Deref for Buffer {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        match self {
            Self::Small(values) => values,
            Self::Mapped(map) => bytemuck::cast_slice(map),
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Small(values) => values,
            Self::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}
