use proptest::prelude::*;

use super::*;
use crate::solution::Accuracy;

fn read_as(text: &str, columns: &Columns) -> Result<Log> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Log::read(file.path(), columns)
}

fn read(text: &str) -> Log {
    read_as(text, &Columns::default()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn refusal(text: &str) -> String {
    read_as(text, &Columns::default()).unwrap_err().to_string()
}

fn las(settings: &str, curves: &str, data: &str) -> String {
    format!("# A log\n~Version\nVERS. 2.0 :\n{settings}\n~Well\nNULL. -999.25 : none\n~Curve\n{curves}\n~A\n{data}\n")
}

fn log_of(porosity: Vec<f64>, step_m: f64) -> Log {
    let depth_m = (0..porosity.len()).map(|sample| 100.0 + step_m * sample as f64).collect();
    Log { depth_m, porosity, ..read("depth,porosity\n1,0.1\n2,0.1") }
}

/// Every text must give these three samples.
fn assert_usual(texts: &[String]) {
    for text in texts {
        let log = read(text);
        assert_eq!((log.depth_m, log.porosity), (vec![30.48, 45.72, 60.96], vec![0.25, 0.125, 0.3]), "{text}");
    }
}

#[test]
fn las_dialects_read_alike() {
    let three = "DEPT.FT :\nGR.API :\nNPHI.V/V :";
    assert_usual(&[
        las("", "DEPT.M :\nNPHI.V/V :", "30.48 .25\n40 -999.25\n45.72 .125\n50 -9999\n55 1.2\n60.96 .3"),
        las("", "dept .f: depth\ntnph .p.u. : neutron", "200 30\n# a comment\n150 12.5\n100 25"),
        las("", "DEPT..1IN :\nXP. % : Sonic porosity", "DEPT XP\n12000 25\n18000 12.5\n24000 30"),
        las("STRT.FT 100 :", "DEPT. :\nPHIE. :", "100 25\n150 12.5\n200 30\n250"),
        las("WRAP. YES :", three, "100\n7 .25\n150\n8 .125\n200\n9 .3"),
        las("WRAP. NO :", three, "100\n7 .25\n150\n8 .125\n200\n9 .3"),
        las("DLM. COMMA :", three, "100,,.25\n150, 8, .125\n200,9,.3,"),
        las("", three, "100.0-999.25 .25\n150 \"two words\" .125\n200\t\t3.0E-01"),
        las("", three, "100,0 7 0,25\n150,0 8 0,125\n200,0 9 0,3"),
        las("", "DEPT.F :\nNPHI.PU :", "100 .25\n150 .125\n200 .3"),
        las("", "DEPT.F :\nNPHI.V/V :\nDPHI.DEC :", "100 -999.25 .25\n150 -999.25 .125\n200 -999.25 .3"),
        las("", "TIME.S :\nMD.F :\nPOR.V/V :", "1 100 .25\n2 150 .125\n3 200 .3"),
        "~Version\nVERS. 3.0 :\n~Core_Definition\nA.M :\n~Log_Definition\nDEPT.F :\nPHIT.% :\n\
         ~Log_Data | Log_Definition\n100,25\n150,12.5\n200,30\n~Core_Data\n1"
            .into(),
    ]);
}

#[test]
fn table_dialects_read_alike() {
    let texts = [
        "depth,porosity\n30.48,0.25\n45.72,0.125\n50,NULL\n60.96,0.3",
        "Porosity log, depth in feet\nDEPTH_FT,Porosity (%)\n100,25\n150,12.5\n200,30",
        "Tiefe [m];Porosität\n30,48;25\n45,72;12,5\n60,96;30",
        "MD\tKh mD\tCPOR\nft\tmD\t%\n100\t1\t25\n150\t\t12.5\n200\t3\t30",
        "# depth phi\n# ft v/v\n100 .25\n150 .125\n200 .3",
        "Depth (cm) Porosity (%) Density\n3048 25 2\n4572 12.5 2\n6096 30 2",
        "\"Depth\n(ft)\",Porosity error,Porosity,Note\n100,1%,25%,\"two\nlines\"\n150,1%,12.5%,\n200,1%,30%,",
        "Core depth,Bottom depth [m],\"Top depth [m, CSF-B]\",Top depth [m CSF-A],mad::porosity::number\n\
         1H,31,30,30.48,.25\n2H,46,45,45.72,.125\n3H,61,60,60.96,.3",
        "Plugs (depths in feet)\n\nDepth,Por\n100,25\n150,12.5\n200,30",
        "From,Unit,Por\n100,ft,25\n150,FT,12.5\n200,ft,30",
        "TVDSS,PHIE\n-30.48,.25\n-45.72,.125\n-60.96,.3",
    ];
    assert_usual(&texts.map(str::to_owned));
}

#[test]
fn columns_can_be_named_and_are_listed() {
    let text = "level,void,phie,nphi\n1,0.1,0.2,0.3\n2,0.1,0.2,0.3";
    assert!(refusal(text).contains("name it with --depth, from `level`, `void`"));
    let named = |porosity: &str| {
        read_as(text, &Columns { porosity: Some(porosity.into()), depth: Some("LEVEL".into()), ..Columns::default() })
    };
    assert_eq!(named("Void").unwrap().porosity, [0.1, 0.1]);
    assert!(named("nphy").unwrap_err().to_string().contains("did you mean `nphi`?"));
    assert!(named("level").is_err());

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    assert_eq!(candidates(file.path(), &Columns::default()).unwrap().porosity, ["nphi", "phie"]);
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let (two, three) = ("DEPT.M :\nNPHI.V/V :", "DEPT.M :\nGR.API :\nNPHI.V/V :");
    for (text, cause) in [
        (las("", two, "1 -9999\n2 -9999"), "only the null value -9999, though the file declares NULL as -999.25"),
        (las("", three, "1 7 .2\n2 .2\n3 7 .2"), ":13: 2 values for the 3 curves"),
        (las("WRAP. YES :", three, "1\n7 .2\n2\n.2\n3\n7 .2"), ":14: 2 values for the 3 curves"),
        (las("", "DEPT.S :\nNPHI.V/V :", "1 .2\n2 .2"), "no known unit of length"),
        (las("", two, ""), "no values"),
        ("depth,porosity\n5,0.2\n5,0.3".into(), "fewer than two values"),
        ("depth gr porosity\n1 7 .2\n2 .2".into(), ":3: 2 values under 3 column names"),
        (las("", "DEPT.M :\nNPHI.NAPI :", "1 1200\n2 80\n3 90\n4 1500\n5 900"), "mostly above 100"),
        ("1,0.2\n2,0.3".into(), "header"),
    ] {
        assert!(refusal(&text).contains(cause), "{}", refusal(&text));
    }
}

#[test]
fn assumptions_are_noted() {
    let notes = read("well,depth,por\nA,1,17\nA,3,1o\nA,2,18\nA,1.5,120\nA,1.2,19\nB,1,5\n#C,4,5").notes.join(" ");
    for expected in ["as metres", "as percent", "\"1o\" on line 3", "1 of 4", "sorted", "2 wells", "with #: 1"] {
        assert!(notes.contains(expected), "{notes}");
    }
}

#[test]
fn beds_end_at_the_steps_of_a_long_noisy_log() {
    let bed = |sample| [0.3, 0.1, 0.25, 0.2][[12_345, 12_400, 70_001].partition_point(|&start| start <= sample)];
    let noise = |sample: usize| 0.02 * (sample as f64 * 2.399).sin();
    let beds = log_of((0..100_000).map(|sample| bed(sample) + noise(sample)).collect(), 1.0).beds(4);
    assert_eq!(Vec::from_iter(beds.iter().map(|bed| bed.top_m)), [100.0, 12_444.5, 12_499.5, 70_100.5]);
    assert!((beds[1].porosity - 0.1).abs() < 1e-3);
    assert_eq!(log_of(vec![0.1, 0.1, 0.1, 0.3, 0.3], 1.0).beds(4).len(), 2);
}

#[test]
fn scenarios_put_the_deepest_bed_lowest_and_evolve() {
    for porosity in [vec![0.3, 0.3, 0.05, 0.05, 0.2], vec![0.2; 5]] {
        for rescale in [false, true] {
            let (scenario, account) = log_of(porosity.clone(), 50.0).scenario(USUAL_LAYERS, rescale).unwrap();
            assert_eq!(account.contains("rescaled"), rescale);
            let solution = crate::solve(&scenario, Accuracy::Draft).unwrap();
            assert!(solution.is_complete() && solution.summary().warnings.is_empty());
            let at = |time, height| solution.sample(time, 0.0, height).unwrap().porosity;
            let factor = if rescale { 0.005 } else { 1.0 };
            assert!((at(0.0, 0.19) / (factor * porosity[0]) - 1.0).abs() < 1e-9);
            let change = |step: u8| f64::from(step) / 1e3;
            let change = (0..200).map(change).map(|x2| (at(scenario.duration_myr(), x2) / at(0.0, x2) - 1.0).abs());
            assert!(change.fold(0.0, f64::max) > 0.1);
        }
    }
}

proptest! {
    #[test]
    fn three_beds_fit_as_well_as_any_three(porosity in prop::collection::vec(0.01..0.5, 3..20)) {
        let misfit = |part: &[f64]| {
            let mean = part.iter().sum::<f64>() / part.len() as f64;
            part.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
        };
        let of_cuts = |a: usize, b: usize| misfit(&porosity[..a]) + misfit(&porosity[a..b]) + misfit(&porosity[b..]);
        let best = (2..porosity.len()).flat_map(|b| (1..b).map(move |a| of_cuts(a, b))).fold(f64::MAX, f64::min);
        let beds = log_of(porosity.clone(), 1.0).beds(3);
        let [a, b] = [1, 2].map(|bed| (beds[bed].top_m - 99.5) as usize);
        prop_assert!(of_cuts(a, b) < best + 1e-12);
    }

    #[test]
    fn damaged_logs_give_usable_samples_or_an_error(
        is_las: bool,
        damage in prop::collection::vec((any::<prop::sample::Index>(), "[-~#.,:;\"(%é\n\t 0-9]{0,3}"), 1..6),
    ) {
        let table = "depth (m),porosity\n1,0.2\n2,0.3\n3,0.1\n".to_owned();
        let whole = if is_las { las("WRAP. NO :", "DEPT.M :\nNPHI.% :", "1 20\n2 30\n3 10") } else { table };
        let mut parts: Vec<String> = whole.chars().map(String::from).collect();
        for (place, text) in damage {
            *place.get_mut(&mut parts) = text;
        }
        if let Ok(log) = read_as(&parts.concat(), &Columns::default()) {
            prop_assert!(log.depth_m.is_sorted() && log.porosity.iter().all(|&value| value > 0.0 && value < 1.0));
            prop_assert!(log.scenario(USUAL_LAYERS, false).is_ok());
        }
    }
}

#[test]
fn the_depth_is_the_column_whose_values_are_depths() {
    assert_usual(&[
        "top depth (cm),depth of core top (m),depth of plug (m),porosity\n48,30,30.48,25\n72,45,45.72,12.5\n6,60.9,60.96,30".into(),
        "Depth (cm);Depth CSF-B (m);Porosity\n48;30.48;25\n12;45.72;12.5\n96;60.96;30".into(),
        "depth (m),logged depth (ft),porosity\n30,100,25\n30,150,12.5\n60,200,30".into(),
    ]);
}

#[test]
fn totals_and_means_are_no_samples() {
    let rows = "Plug,Depth (ft),Porosity (%)\na,100,25\nb,150,12.5\nc,200,30";
    for summary in [
        "Total,450,67.5",
        "Mean:,150,22.5\nStd. dev.,50,9\nMax,200,30",
        "Mittelwert,150,22.5",
        ",450,67.5",
        ",150,22.5",
    ] {
        assert_usual(&[format!("{rows}\n{summary}")]);
        assert!(read(&format!("{rows}\n{summary}")).notes.concat().contains("left out"), "{summary}");
    }
    assert_usual(&["kind,depth (ft),porosity\ntotal,100,25\ntotal,150,12.5\ntotal,200,30".into()]);
}

#[test]
fn las_3_keeps_its_delimiter_and_gives_its_cores() {
    let core = "~Core_Definition\nCORT.FT :\nCPOR.% :\n~Core_Data[1] | Core_Definition\n100,25\n150,12.5\n~Core_Data[2] | Core_Definition\n200,30";
    let lithology = "DEPT.FT :\nNPHI.V/V :\nLITH. :";
    let with_log = |curve| {
        format!(
            "~Version\nVERS. 3.0 :\nDLM. COMMA :\n~Log_Definition\nDEPT.M :\n{curve} :\n~Log_Data\n1,0.4\n2,0.4\n{core}"
        )
    };
    assert_usual(&[
        las("DLM. COMMA :", lithology, "100,.25,VERY FINE SAND\n150,.125,DARK SILTY CLAY\n200,.3,WELL SORTED SAND"),
        las("", lithology, "100,.25,SAND\n150,.125,DARK SILTY CLAY\n200,.3,SAND"),
        las("DLM. TAB :", "DEPT.FT :\nLITH. :\nNPHI.V/V :", "100\t\t.25\n150\tclay\t.125\n200\tfine sand\t.3"),
        format!("~Version\nVERS. 3.0 :\nDLM. COMMA :\n{core}"),
        with_log("GR.API"),
    ]);
    assert_eq!(read(&with_log("NPHI.V/V")).porosity, [0.4; 2]);
    let of_core = Columns { porosity: Some("cpor".into()), ..Columns::default() };
    assert_eq!(read_as(&with_log("NPHI.V/V"), &of_core).unwrap().porosity, [0.25, 0.125, 0.3]);
}

#[test]
fn a_unit_that_is_given_gets_past_an_unknown_one_and_a_stray_byte_is_noted() {
    let text = las("", "DEPT.ᚠᛟᛏ :\nNPHI.V/V :", "100 .25\n200 .3");
    let given = |unit: &str| read_as(&text, &Columns { depth_unit: Some(unit.into()), ..Columns::default() });
    assert!(refusal(&text).contains("--depth-unit") && given("cubit").is_err());
    assert_eq!(given("ft").unwrap().depth_m, [30.48, 60.96]);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, ["# Grès et marnes à Orléans\ndepth,porosity ".as_bytes(), b"\x89\n1,0.1\n2,0.2"].concat())
        .unwrap();
    assert!(Log::read(file.path(), &Columns::default()).unwrap().notes.concat().contains("Line 2 has a byte"));
}

#[test]
fn one_of_several_wells_is_read() {
    let text = "Well,Depth,Porosity\nNorth 1,10,0.1\n,20,0.1\nSouth,15,0.3\nSouth,25,0.3\nNorth 1,30,0.1";
    let picked = |well: &str| read_as(text, &Columns { well: Some(well.into()), ..Columns::default() });
    assert_eq!((read(text).depth_m, picked("south").unwrap().depth_m), (vec![10.0, 20.0, 30.0], vec![15.0, 25.0]));
    assert!(picked("Soth").unwrap_err().to_string().contains("`South`?"));
}

#[test]
fn gslib_and_workbooks_read_like_tables() {
    let like_gslib = "core\tdepth\tporosity\n1\t1.0E+02\t0.1\n2\t2.0E+02\t0.2\n3\t3.0E+02\t0.3\n";
    assert_eq!(read(like_gslib).porosity, [0.1, 0.2, 0.3]);
    assert_usual(&[
        "Well A\n3\nDepth (ft)\nFacies code\nPorosity\n100 1 0.25\n150  2 0.125\n175 2 1e21\n200 1 0.3\n".into()
    ]);
    for name in ["plugs.xlsx", "plugs.ods"] {
        let log =
            Log::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name), &Columns::default())
                .unwrap();
        assert_eq!((log.depth_m, log.porosity), (vec![30.48, 45.72, 60.96], vec![0.25, 0.125, 0.3]), "{name}");
    }
}

#[test]
fn a_permeability_curve_gives_each_bed_its_rock() {
    let rows = "0,0.1,0.001\n10,0.1,0.003\n20,0.25,100\n30,0.25,100\n40,0.25,-999.25";
    let (scenario, _) = read(&format!("depth,porosity,Kv (mD)\n{rows}")).scenario(2, false).unwrap();
    let millidarcies = |layer: usize| {
        scenario.rock_of(layer).mobility(scenario.layers[layer].material.porosity) * 1e-3 / 9.869_233e-16
    };
    assert!((millidarcies(0) / 100.0 - 1.0).abs() < 1e-3 && (millidarcies(1) / 0.0015 - 1.0).abs() < 1e-3);
    let summary = crate::solve(&scenario, Accuracy::Draft).unwrap().summary();
    assert!(summary.complete && summary.warnings.is_empty(), "{summary:?}");
    assert!(read(&format!("depth,porosity,K (%)\n{rows}")).permeability.is_none(), "that is potassium");
    for name in ["perm_mD", "Perm M D", "permeability (milli-darcies)", "PERM [millidarcys]"] {
        let values = read(&format!("depth,porosity,{name}\n{rows}")).permeability.unwrap().1;
        assert!((values[2][1] / 9.869_233e-14 - 1.0).abs() < 1e-9, "{name}");
    }
    let in_logs = read("depth,porosity,log permeability (m2)\n0,0.1,-18\n10,0.2,-15").permeability.unwrap().1;
    assert!((in_logs[1][1] / 1e-15 - 1.0).abs() < 1e-12);
}

/// The first sample's permeability in m², where each has the value 2.
fn permeability_under(header: &str) -> Option<f64> {
    let log = read(&format!("Depth (m);Porosity (%);{header}\n100;20;2\n101;21;2\n"));
    log.permeability.map(|(_, samples)| samples[0][1])
}

#[test]
fn a_permeability_is_read_in_its_unit_or_not_at_all() {
    let millidarcy = crate::scenario::units::MILLIDARCY;
    for (header, square_metres) in [
        ("K (m/d)", 2.0 * 1.1847e-12),
        ("Hydraulic conductivity [1e-6 m s-1]", 2.0 * 1.0236e-13),
        ("hydraulic_conductivity_m_d", 2.0 * 1.1847e-12),
        ("Permeability (10^-3 μm2)", 2e-15),
        ("Permeability\nm;%;10-3 um2", 2e-15),
        ("k × 10^15 (m²)", 2e-15),
        ("ln Permeability (mD)", 7.389 * millidarcy),
        ("ln(k) [mD]", 7.389 * millidarcy),
        ("LogK_mD", 100.0 * millidarcy),
        ("Permeability (air)", 2.0 * millidarcy),
    ] {
        let found = permeability_under(header).unwrap_or_else(|| panic!("{header}"));
        assert!((found / square_metres - 1.0).abs() < 1e-4, "{header}: {found}");
    }
    for header in
        ["Perm (mD/cP)", "Perm (lugeon)", "Perm\nm;%;lugeon", "Perm x 1000 (mD)", "Hydraulic conductivity", "k_m_d"]
    {
        assert_eq!(permeability_under(header), None, "{header}");
    }
    let given = Columns { permeability_unit: Some("1e-3 um2".into()), ..Columns::default() };
    let log = read_as("depth,porosity,perm (odd)\n1,0.1,2\n2,0.1,2", &given).unwrap();
    assert!((log.permeability.unwrap().1[0][1] / 2e-15 - 1.0).abs() < 1e-12);
    assert!(refusal("Depth (ms),porosity\n1,0.1\n2,0.1").contains("`ms`, which is no known unit of length"));
}

#[test]
fn cells_may_have_units_of_their_own_and_samples_may_stand_in_columns() {
    assert_usual(&[
        "depth,porosity\n100 ft,25 %\n45.72 m,0.125\n200 ft,30%".into(),
        "depth,unit,porosity (‰)\n100,ft,250\n45.72,m,125\n6096,cm,300".into(),
        "depth (10^2 ft),porosity (%)\n1,25\n1.5,<12.5\n2,30".into(),
        "Plugs\nsample;a;b;c\ndepth (ft);100;150;200\nporosity;0,25;0,125;0,3".into(),
        "well,depth (ft),porosity\nALPHA 1,100,.25\nAlpha 1,150,.125\nalpha  1,200,.3\nBeta,1,.1\nBeta,2,.1".into(),
        las(
            "VERS. 3.0 :\nDLM. COMMA :",
            "DEPT.FT :\nNOTE. :\nPHIE. :",
            "100,plug #1,.25\n150,\"a, #2\",.125\n200,,.3 # last",
        ),
    ]);
    let wordy = "Zone,Level,Source\nsand,100,spliced from two runs\nshale,200,run 2 of 3\n";
    assert!(refusal(wordy).contains("from `Level`"));
}

#[test]
fn workbooks_read_alike_in_every_format() {
    let input = |name: &str| Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name);
    for name in ["sheets.xlsx", "sheets.ods", "sheets.xls"] {
        let read = |sheet: Option<&str>| {
            Log::read(&input(name), &Columns { sheet: sheet.map(str::to_owned), ..Columns::default() }).unwrap()
        };
        for sheet in [None, Some("padded"), Some("4")] {
            assert_eq!(read(sheet).porosity, [0.005, 0.005, 0.006, 0.007], "{name} {sheet:?}");
        }
        assert_eq!(read(Some("old")).median_porosity(), 0.4);
        let plugs = read(None);
        let tight = plugs.permeability_of(&plugs.beds(1)[0]).unwrap() / crate::scenario::units::MILLIDARCY;
        assert!((0.0199..0.02).contains(&tight) && plugs.notes.concat().contains("count as that bound; there are 2"));
    }
    assert_eq!(Log::read(&input("grid-v7.mat"), &Columns::default()).unwrap().porosity, [0.005, 0.005, 0.006, 0.007]);
    let refusal = Log::read(&input("formulas.xlsx"), &Columns::default()).unwrap_err().to_string();
    assert!(refusal.contains("never calculated"), "{refusal}");
}
