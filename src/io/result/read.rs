//! Reading a result, as far as it is sound.

use std::io::{BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use super::payload::{self, Base};
use super::{END, FORMAT, HEADER, Header, MAGIC, ROOTS, SLAB, packing};
use crate::error::{Error, Result};
use crate::input::{number, source};
use crate::scenario::limits;
use crate::solution::{Grid, Method, Solution};

/// The most bytes that one record may unpack to.
const MAX_RECORD_BYTES: u64 = 1 << 29;
/// All records together may unpack to this many bytes, and beyond that to so many times their size. A result's ratio
/// is under two, so this only keeps a small file from filling the disk.
const FREE_BYTES: u64 = 8 << 30;
const MAX_PACKING_RATIO: u64 = 20;

/// What is wrong with a file, worded to follow "the file".
type Flaw = &'static str;
const CUT: Flaw = "ends early, as after a killed run, a full disk or an unfinished copy";
const DAMAGED: Flaw = "is damaged";
const NO_ROOM: Flaw = "is too large for memory, and no temporary file can be written for the rest";

/// Whether a file starts as a result does.
pub fn is_result(path: &Path) -> bool {
    let mut magic = [0; 8];
    source::is_file(path)
        && source::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok()
        && magic == *MAGIC
}

/// Whether a result file is there, and has all its records as they were written. It unpacks nothing.
pub fn is_whole(path: &Path) -> bool {
    let Ok(mut file) = source::open(path).map(BufReader::new) else { return false };
    let mut start = [0; 12];
    let has_magic = file.read_exact(&mut start).is_ok() && start.starts_with(MAGIC);
    has_magic && std::iter::from_fn(|| packed_record(&mut file).ok()).any(|(tag, _)| tag == *END)
}

impl Solution {
    /// Reads a `.pwr` file. One that is cut short or damaged opens as far as it is sound, with a warning.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let file = source::open(path).map_err(Error::reading(path))?;
        read(&mut BufReader::new(file), &path.display().to_string())
    }
}

pub(super) fn read(file: &mut impl Read, name: &str) -> Result<Solution> {
    let mut start = [0; 12];
    if file.read_exact(&mut start).is_err() || !start.starts_with(MAGIC) {
        return Err(Error::input(format!("{name} is not a Porowave result; `porowave run` makes one from a scenario")));
    }
    let format = u32::from_le_bytes([start[8], start[9], start[10], start[11]]);
    if format != FORMAT {
        return Err(Error::input(format!(
            "{name} has result format {format}, and this version reads format {FORMAT}; open it with a newer Porowave"
        )));
    }
    let header = record(file).and_then(|(tag, bytes)| {
        serde_json::from_slice::<Header>(&bytes).ok().filter(|_| tag == *HEADER).ok_or(DAMAGED)
    });
    let header = header.map_err(|flaw| Error::input(format!("{name} {flaw}, before its first slab; run it again")))?;
    let mut solution = header.solution(name)?;
    if let Err(flaw) = read_slabs(file, &mut solution) {
        // Opened in part, a sound file could be resumed and so lose its rest.
        if flaw == NO_ROOM {
            return Err(Error::Failed(format!("{name} {flaw}")));
        }
        solution.damage = Some(match solution.is_complete() {
            true => format!("The file {flaw}. Its slabs are all sound."),
            false => format!(
                "The file {flaw}. It is sound up to {}; resume the run to compute the rest.",
                number::time(solution.time_myr())
            ),
        });
    }
    Ok(solution)
}

fn read_slabs(file: &mut impl Read, solution: &mut Solution) -> Result<(), Flaw> {
    let domain = solution.scenario().domain;
    let mut base = match solution.settings.0 {
        Method::FiniteDifference { cells } => Grid::new(domain, cells).ok().map(Base::Grid),
        Method::SpaceTime { .. } => None,
    };
    let mut allowed_bytes = FREE_BYTES;
    let mut in_memory = 0;
    loop {
        let (tag, packed) = packed_record(file)?;
        let bytes = unpacked(&packed)?;
        allowed_bytes += MAX_PACKING_RATIO * packed.len() as u64;
        allowed_bytes = allowed_bytes.checked_sub(bytes.len() as u64).ok_or(DAMAGED)?;
        match (&tag, &base) {
            (ROOTS, None) => base = Some(Base::Roots(Arc::new(payload::decode_roots(&bytes, domain).ok_or(DAMAGED)?))),
            (SLAB, Some(base)) => {
                let slab = payload::decode_slab(&bytes, base).ok_or(DAMAGED)?;
                if !(slab.start == solution.time_myr() && slab.end > slab.start && slab.end <= domain.duration_myr) {
                    return Err(DAMAGED);
                }
                if in_memory >= limits::PRISMS {
                    return Err(NO_ROOM);
                }
                in_memory += slab.prisms_in_memory();
                solution.slabs.push(Arc::new(slab));
                in_memory = solution.page_out_last_slab(in_memory);
            }
            (END, _) => {
                solution.halt = serde_json::from_slice(&bytes).map_err(|_| DAMAGED)?;
                return Ok(());
            }
            _ => return Err(DAMAGED),
        }
    }
}

/// The next record's tag and payload.
pub(super) fn record(file: &mut impl Read) -> Result<([u8; 4], Vec<u8>), Flaw> {
    let (tag, packed) = packed_record(file)?;
    Ok((tag, unpacked(&packed)?))
}

fn unpacked(packed: &[u8]) -> Result<Vec<u8>, Flaw> {
    let decoder = packing::unpacker(packed).map_err(|_| DAMAGED)?;
    let mut bytes = Vec::new();
    decoder.take(MAX_RECORD_BYTES).read_to_end(&mut bytes).map_err(|_| DAMAGED)?;
    Ok(bytes)
}

/// Memory grows with the bytes that are really there, never with a stated length.
fn packed_record(file: &mut impl Read) -> Result<([u8; 4], Vec<u8>), Flaw> {
    let mut words = [[0; 4]; 3];
    file.read_exact(words.as_flattened_mut()).map_err(|_| CUT)?;
    let length = u64::from(u32::from_le_bytes(words[1]));
    let mut packed = Vec::new();
    if file.take(length).read_to_end(&mut packed).ok() != Some(length as usize) {
        return Err(CUT);
    }
    if crc32fast::hash(&packed) != u32::from_le_bytes(words[2]) {
        return Err(DAMAGED);
    }
    Ok((words[0], packed))
}
