use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::solution::{Accuracy, Settings, Solution};
use crate::solver::solve;
use crate::solver::tests::changed;

const FILES: [&[u8]; 3] = [
    include_bytes!("../../../tests/formats/section-1.pwr"),
    include_bytes!("../../../tests/formats/column-1.pwr"),
    include_bytes!("../../../tests/formats/baseline-1.pwr"),
];

fn open(mut bytes: &[u8]) -> crate::error::Result<Solution> {
    read::read(&mut bytes, "file.pwr")
}

#[test]
fn a_saved_result_opens_with_the_same_bits() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.pwr");
    for (preset, changes, settings) in [
        ("channel-dipping", "domain.duration_myr=0.3 solver.local_time_steps=on", Accuracy::Draft.into()),
        ("column-uniform", "boundary.bottom.inflow_m_per_yr=-2e-5", Accuracy::Draft.into()),
        ("wave-drop", "", Settings::finite_difference(12)),
    ] {
        let solution = solve(&changed(preset, changes), settings).unwrap();
        solution.save(&path).unwrap();
        let opened = Solution::open(&path).unwrap();
        assert_eq!(opened.scenario(), solution.scenario());
        assert_eq!(format!("{:?}", opened.summary()), format!("{:?}", solution.summary()));
        for share in [0.0, 0.31, 0.34, 0.77, 1.0] {
            let sample = |solution: &Solution| solution.sample(share * solution.time_myr(), 4.0, 30.0 * share).unwrap();
            assert_eq!(sample(&opened), sample(&solution));
        }
    }
}

#[test]
fn a_cut_or_damaged_file_opens_as_far_as_it_is_sound_and_says_so() {
    let (file, whole) = (FILES[1], open(FILES[1]).unwrap());
    let mut flipped = file.to_vec();
    flipped[file.len() / 2] ^= 1;
    for (bytes, flaw) in [(&file[..file.len() / 2], "ends early"), (&flipped[..], "is damaged")] {
        let part = open(bytes).unwrap();
        assert!(
            !part.slabs.is_empty() && !part.is_complete() && part.summary().warnings[0].contains(flaw),
            "{:?}",
            part.summary()
        );
        assert_eq!(part.sample(part.time_myr(), 0.0, 6.0).unwrap(), whole.sample(part.time_myr(), 0.0, 6.0).unwrap());
    }
    let newer = [&MAGIC[..], &7_u32.to_le_bytes(), &file[12..]].concat();
    assert!(open(&newer).err().unwrap().to_string().contains("has result format 7"));
    let false_length = [&file[..16], &[255; 4], &file[20..]].concat();
    assert!(open(&false_length).err().unwrap().to_string().contains("ends early"));
}

/// Whatever opens must also evaluate.
fn exercise(bytes: &[u8]) {
    let Ok(solution) = open(bytes) else { return };
    let (size, end) = (solution.scenario().domain.bounds().size(), solution.summary().time_myr);
    for share in [0.0, 0.4, 1.0] {
        assert!(solution.sample(share * end, share * size.x, share * size.y).is_ok());
    }
}

fn mutations() -> impl Strategy<Value = Vec<(prop::sample::Index, u8)>> {
    prop::collection::vec(
        (any::<prop::sample::Index>(), prop_oneof![any::<u8>(), Just(0), Just(255), b'0'..=b'9']),
        1..5,
    )
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_mutated_file_never_panics(file in 0..3_usize, mutations in mutations()) {
        let mut bytes = FILES[file].to_vec();
        mutations.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        exercise(&bytes);
    }

    /// The checksum would stop these mutations, so it is made to fit them.
    #[test]
    fn a_mutated_record_never_panics(file in 0..3_usize, record in 0..4_usize, reach in prop_oneof![Just(600), Just(usize::MAX)], mutations in mutations()) {
        let (mut rest, mut bytes) = (&FILES[file][12..], FILES[file][..12].to_vec());
        for (number, (tag, mut payload)) in std::iter::from_fn(|| read::record(&mut rest).ok()).enumerate() {
            let length = payload.len().min(reach);
            mutations.iter().filter(|_| number == record).for_each(|(at, byte)| payload[at.index(length)] = *byte);
            bytes.extend(write::record(&tag, &payload).unwrap());
        }
        exercise(&bytes);
    }
}

#[test]
fn a_long_run_keeps_its_later_slabs_on_the_disk_and_is_read_saved_and_resumed_from_there() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("long.pwr");
    let mut solution = Solution::new(&changed("channel-drop", "domain.duration_myr=2"), Accuracy::Fine.into()).unwrap();
    let mut fresh_slabs = Vec::new();
    let keep = |solution: &Solution| {
        fresh_slabs.extend(solution.slabs.last().cloned());
        Ok(())
    };
    solution.advance(&std::sync::atomic::AtomicBool::new(false), keep).unwrap();
    let in_memory = Solution { slabs: fresh_slabs, ..solution.clone() };
    in_memory.save(&path).unwrap();
    let saved = std::fs::read(&path).unwrap();
    let sample = |solution: &Solution, time: f64| solution.sample(time, 5.1, 12.0).unwrap();

    for paged in [&solution, &Solution::open(&path).unwrap()] {
        assert!(paged.prisms_in_memory() < in_memory.prisms_in_memory() / 3 * 2);
        assert_eq!(paged.slabs.last().unwrap().prisms_in_memory(), 0);
        assert_eq!(sample(paged, 1.97), sample(&in_memory, 1.97));
        paged.save(&path).unwrap();
        assert!(std::fs::read(&path).unwrap() == saved);
    }
    let [from_disk, from_memory] = [solution, in_memory].map(|mut solution| {
        solution.extend(2.02).unwrap();
        sample(&solution, 2.02)
    });
    assert_eq!(from_disk, from_memory);
}
