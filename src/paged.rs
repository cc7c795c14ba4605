//! Arrays that may lie in a temporary file, of which the system holds in memory only what is being read.

use std::fs::File;
use std::io::{self, Write};
use std::ops::{Deref, Range};
use std::sync::Arc;

use bytemuck::Pod;
use memmap2::Mmap;

/// Every array starts at a multiple of this many bytes, which suits any number.
const ALIGNMENT: usize = 8;

#[derive(Clone, Debug)]
pub enum Paged<T> {
    InMemory(Vec<T>),
    OnDisk(Extent),
}

/// A part of a temporary file. The file goes with the last of its parts, or with the process.
#[derive(Clone, Debug)]
pub struct Extent {
    file: Arc<Mmap>,
    bytes: Range<usize>,
}

/// Writes some arrays' bytes to one temporary file. A browser has none.
pub fn page_out<const COUNT: usize>(arrays: [&[u8]; COUNT]) -> io::Result<[Extent; COUNT]> {
    let mut file = unnamed_file()?;
    for array in arrays {
        let padding = array.len().next_multiple_of(ALIGNMENT) - array.len();
        file.write_all(array)?;
        file.write_all(&[0; ALIGNMENT][..padding])?;
    }
    // SAFETY: a mapped file must not change. No other program can open this one, and its only handle is dropped here.
    #[allow(unsafe_code)]
    let file = Arc::new(unsafe { Mmap::map(&file) }?);
    let mut end: usize = 0;
    Ok(arrays.map(|array| {
        let start = end.next_multiple_of(ALIGNMENT);
        end = start + array.len();
        Extent { file: file.clone(), bytes: start..end }
    }))
}

fn unnamed_file() -> io::Result<File> {
    if cfg!(target_family = "wasm") {
        return Err(io::ErrorKind::Unsupported.into());
    }
    // Many systems keep /tmp in memory.
    let has_var_tmp = cfg!(unix) && std::env::var_os("TMPDIR").is_none();
    match has_var_tmp {
        true => tempfile::tempfile_in("/var/tmp").or_else(|_| tempfile::tempfile()),
        false => tempfile::tempfile(),
    }
}

impl<T: Pod> Paged<T> {
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(self)
    }

    pub fn is_in_memory(&self) -> bool {
        matches!(self, Self::InMemory(_))
    }
}

impl<T: Pod> Deref for Paged<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::InMemory(items) => items,
            Self::OnDisk(extent) => bytemuck::cast_slice(&extent.file[extent.bytes.clone()]),
        }
    }
}

impl<T> From<Vec<T>> for Paged<T> {
    fn from(items: Vec<T>) -> Self {
        Self::InMemory(items)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_of_any_length_and_alignment_come_back_from_the_disk() {
        let odd = Paged::from(vec![1_u8, 2, 3]);
        let wide = Paged::from(vec![0.5_f64, -7.0]);
        let [first, empty, last] = page_out([odd.bytes(), &[], wide.bytes()]).unwrap();
        assert_eq!(*Paged::<u8>::OnDisk(first), *odd);
        assert!(Paged::<f32>::OnDisk(empty).is_empty());
        assert_eq!(*Paged::<f64>::OnDisk(last), *wide);
    }
}
