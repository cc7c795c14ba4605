//! A solution on its way between parts of the program that share no memory, as a browser's workers do.
//!
//! A message holds only the slabs that its receiver lacks, in the payloads of the result file.

use std::sync::Arc;

use super::Header;
use super::payload::{self, Base};
pub use super::payload::{push_block, take_block};
use crate::error::{Error, Result};
use crate::solution::{Content, Grid, Method, Solution};

/// Whether `solution` is `earlier` with more slabs, or with as many.
pub fn continues(solution: &Solution, earlier: &Solution) -> bool {
    Arc::ptr_eq(&solution.model, &earlier.model)
        && earlier.slabs.len() <= solution.slabs.len()
        && earlier.slabs.iter().zip(&solution.slabs).all(|(a, b)| Arc::ptr_eq(a, b))
}

/// For a receiver that has the solution with so many slabs, or does not have it.
pub fn message(solution: &Solution, known: Option<usize>) -> Result<Vec<u8>> {
    let encoded = || {
        let mut bytes = Vec::new();
        if known.is_none() {
            push_block(&mut bytes, &serde_json::to_vec(&Header::of(solution))?);
        }
        push_block(&mut bytes, &serde_json::to_vec(&solution.halt)?);
        for (index, slab) in solution.slabs.iter().enumerate().skip(known.unwrap_or(0)) {
            if let (0, Content::Prisms(first)) = (index, &slab.content) {
                push_block(&mut bytes, &payload::encode_roots(&first.mesh.roots));
            }
            push_block(&mut bytes, &payload::encode_slab(slab)?);
        }
        Ok(bytes)
    };
    encoded().map_err(|error: serde_json::Error| Error::Failed(error.to_string()))
}

/// What the receiver has after a message.
pub fn received(mut bytes: &[u8], known: Option<Solution>) -> Result<Solution> {
    let garbled = || Error::Failed("internal error, which is a bug in Porowave: a run arrived garbled".into());
    let mut solution = match known {
        Some(solution) => solution,
        None => {
            let header = take_block(&mut bytes).and_then(|json| serde_json::from_slice::<Header>(json).ok());
            header.ok_or_else(garbled)?.solution("the run")?
        }
    };
    extend(&mut solution, bytes).ok_or_else(garbled)?;
    Ok(solution)
}

fn extend(solution: &mut Solution, mut bytes: &[u8]) -> Option<()> {
    solution.halt = serde_json::from_slice(take_block(&mut bytes)?).ok()?;
    solution.damage = None;
    let domain = solution.scenario().domain;
    while !bytes.is_empty() {
        let base = match (solution.settings.0, solution.slabs.first().map(|slab| &slab.content)) {
            (Method::FiniteDifference { cells }, _) => Base::Grid(Grid::new(domain, cells).ok()?),
            (_, Some(Content::Prisms(first))) => Base::Roots(first.mesh.roots.clone()),
            _ => Base::Roots(Arc::new(payload::decode_roots(take_block(&mut bytes)?, domain)?)),
        };
        solution.slabs.push(Arc::new(payload::decode_slab(take_block(&mut bytes)?, &base)?));
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::{Accuracy, Scenario, Settings};

    #[test]
    fn a_run_that_is_handed_over_slab_by_slab_arrives_whole() {
        for settings in [Accuracy::Draft.into(), Settings::finite_difference(64)] {
            let blank = Solution::new(&Scenario::preset("column-drop").unwrap(), settings).unwrap();
            let mut sender = received(&message(&blank, None).unwrap(), None).unwrap();
            let mut copy = blank.clone();
            let hand_over = |run: &Solution| {
                copy = received(&message(run, Some(copy.slabs.len()))?, Some(copy.clone()))?;
                Ok(())
            };
            sender.advance(&AtomicBool::new(false), hand_over).unwrap();
            assert!(copy.is_complete() && continues(&copy, &blank) && !continues(&blank, &copy));
            assert_eq!(copy.sample(1.2, 0.0, 9.9).unwrap().porosity, sender.sample(1.2, 0.0, 9.9).unwrap().porosity);
        }
    }
}
