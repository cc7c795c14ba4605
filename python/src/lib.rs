//! `porowave._core`: Porowave's library as plain functions on numbers and arrays. The package around it is the interface.

#![forbid(unsafe_code)]

mod convert;
mod job;
mod options;
mod scenario;
mod solution;
mod studies;

// The factorisation takes and returns many large blocks, which system allocators hand back to the kernel each time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::scenario::Scenario;
    #[pymodule_export]
    use crate::solution::Solution;
    #[pymodule_export]
    use crate::studies::{ask, converge};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
