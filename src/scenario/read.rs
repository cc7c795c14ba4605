//! From a TOML document to a scenario.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::Choice;
use super::elements::ElementSheet;
use super::keys::{self, ElementsSection, Fallback, INFLOW, Key, Part, ROCK, SIDE_PRESSURE, Slot};
use super::section::{Read, Section, as_number};
use super::table_file::TableFile;
use super::units::{Scales, UnitContext};
use super::{Boundary, Domain, FORMAT, History, Layer, PorosityTable, Problem, Scenario, Tracer, read_tracers};
use crate::geometry::Point;
use crate::input::matrix::{FirstRow, MatrixChoices};

/// Reads the document without judging its values. `folder` is where the files it names are looked for.
pub fn scenario(document: &Table, folder: Option<&Path>) -> Read<Scenario> {
    if let Some(format) = document.get("format").filter(|format| as_number(format) != Some(FORMAT as f64)) {
        let message =
            format!("is {format}, and this version reads format {FORMAT}; a newer one needs a newer Porowave");
        return Err(Problem::new("format", message));
    }
    let mut scenario = Scenario::blank();
    let mut top = Section::new(document, String::new(), UnitContext::PLAIN);
    top.refuse_unknown(&keys::names(&mut scenario))?;
    top.unit_context = unit_context(&top, folder)?;

    // How the other keys are read depends on these two.
    scenario.domain = domain(&top)?;
    let tracers = tracers(&top)?;
    let reader = Reader { domain: scenario.domain, tracers: &tracers, folder };
    reader.fill_some(&top, &mut scenario, |name| !["domain", "tracer", "elements"].contains(&name))?;
    scenario.tracers.clone_from(&tracers);

    let elements = top.section_or_empty("elements")?;
    if let Some(file) = elements.text("file")? {
        let sheet = ElementSheet::read(&reader.path_of(&elements, &file)?, &scenario.tracer_names());
        let fault = |cause: String| elements.fault("file", format!("cannot be used: {cause}"));
        let taken = sheet.and_then(|sheet| sheet.apply(&mut scenario)).map_err(|error| fault(error.to_string()))?;
        if let Some(reason) = taken.left_out.first() {
            return Err(fault(format!("{reason}; mend or remove it")));
        }
    }
    Ok(scenario)
}

/// What the units depend on: the fluid's viscosity and density, gravity, and then the first layer.
fn unit_context(top: &Section, folder: Option<&Path>) -> Read<UnitContext> {
    let mut context = UnitContext::PLAIN;
    let rock = top.section_or_empty("rock")?;
    rock.refuse_unknown(&ROCK.map(|(key, _)| key.name))?;
    if let Some(viscosity) = rock.number("fluid_viscosity_pa_s")?.filter(|&viscosity| viscosity > 0.0) {
        context.fluid_viscosity_pa_s = viscosity;
    }
    context.fluid_density_kg_m3 = rock.number("fluid_density_kg_m3")?.unwrap_or(context.fluid_density_kg_m3);
    context.gravity_m_s2 = rock.number("gravity_m_s2")?.unwrap_or(context.gravity_m_s2);
    // Faults are reported later, when the scales that a value may need are known.
    let mut provisional = top.clone();
    provisional.unit_context =
        UnitContext { scales: Some(Scales { length_km: 1.0, time_myr: 1.0, pressure_mpa: 1.0 }), ..context };
    Ok(UnitContext { scales: scales(&provisional, folder), ..context })
}

fn scales(top: &Section, folder: Option<&Path>) -> Option<Scales> {
    let reader = Reader { domain: domain(top).unwrap_or_default(), tracers: &[], folder };
    let mut scenario = Scenario::blank();
    reader.fill_some(top, &mut scenario, |name| ["rock", "lithology"].contains(&name)).ok()?;

    let section = top.sections("layer").ok()?.into_iter().next()?;
    let needs_table = section.get("porosity").is_none();
    let is_needed = |name: &str| ["porosity", "lithology", "rock"].contains(&name) || (name == "table" && needs_table);
    let mut first = Layer::default();
    reader.fill_some(&section, &mut first, is_needed).ok()?;
    scenario.layers.push(first);
    scenario.unit_context().scales
}

fn domain(top: &Section) -> Read<Domain> {
    let Some(section) = top.section("domain")? else {
        return Err(top.fault("domain", "is missing; add a [domain] section with height_km and duration_myr"));
    };
    let mut domain = Domain::default();
    Reader::default().fill(&section, &mut domain)?;
    Ok(domain)
}

fn tracers(top: &Section) -> Read<Vec<Tracer>> {
    let mut tracers = Vec::new();
    for section in top.sections("tracer")? {
        let mut tracer = Tracer { name: format!("tracer {}", tracers.len() + 1), ..Tracer::default() };
        Reader::default().fill_some(&section, &mut tracer, |name| name != "concentration")?;
        tracer.concentration = read_tracers::concentration(&section, "concentration", &tracer)?;
        tracers.push(tracer);
    }
    let elements = top.section_or_empty("elements")?;
    elements.refuse_unknown(&keys::names(&mut ElementsSection))?;
    for element in read_tracers::named_elements(&elements)? {
        // The default tracer gives way.
        if tracers == [Tracer::default()] {
            tracers.clear();
        }
        if tracers.iter().all(|tracer| tracer.name != element.name) {
            tracers.push(element);
        }
    }
    Ok(if tracers.is_empty() { vec![Tracer::default()] } else { tracers })
}

#[derive(Default)]
struct Reader<'a> {
    domain: Domain,
    tracers: &'a [Tracer],
    folder: Option<&'a Path>,
}

impl Reader<'_> {
    fn fill(&self, section: &Section, part: &mut dyn Part) -> Read<()> {
        self.fill_some(section, part, |_| true)
    }

    fn fill_some(&self, section: &Section, part: &mut dyn Part, is_wanted: impl Fn(&str) -> bool) -> Read<()> {
        section.refuse_unknown(&keys::names(part))?;
        let mut outcome = Ok(());
        part.describe(&mut |key, slot| {
            if outcome.is_ok() && is_wanted(key.name) {
                outcome = self.read(section, key, slot);
            }
        });
        outcome
    }

    fn read(&self, section: &Section, key: Key, slot: Slot) -> Read<()> {
        let name = key.name;
        let Some(given) = section.get(name) else { return self.fall_back(section, key, slot) };
        if let Fallback::Refused(reason) = key.fallback {
            return Err(section.fault(name, reason));
        }
        match slot {
            Slot::Number(number) => *number = section.number(name)?.unwrap_or_default(),
            Slot::OptionalNumber(number) => *number = section.number(name)?,
            Slot::Count(count) => *count = section.count(name)?.unwrap_or_default(),
            Slot::OptionalCount(count) => *count = section.count(name)?,
            Slot::Text(text) => *text = section.text(name)?.unwrap_or_default(),
            Slot::Word(word) => {
                let words: Vec<&str> = word.options().iter().map(|[word, _]| *word).collect();
                word.choose(words[section.word(name, &words)?.unwrap_or_default()]);
            }
            Slot::Numbers(numbers) => *numbers = section.numbers(name)?.unwrap_or_default(),
            Slot::Point(point) => match section.numbers(name)?.as_deref() {
                Some(&[x1, x2]) => *point = Point::new(x1, x2),
                _ => return Err(section.fault(name, "needs two entries, [x1, x2]")),
            },
            Slot::Place(place) => *place = self.place(section, name)?,
            Slot::Lengths(lengths) => match section.numbers(name)?.as_deref() {
                Some(&[length]) => *lengths = Point::repeat(length),
                _ => *lengths = self.place(section, name)?,
            },
            Slot::Base(base) if !given.is_array() => base.extend(section.number(name)?.map(|x2| Point::new(0.0, x2))),
            Slot::Base(points) | Slot::Outline(points) => *points = section.points(name)?.unwrap_or_default(),
            Slot::History(history) => *history = self.history(section, name, given)?,
            Slot::Boundary(condition) => *condition = self.boundary(section, name, given)?,
            Slot::ByTracer(values) => *values = read_tracers::by_tracer(section, name, self.tracers)?,
            Slot::Table(table) => *table = Some(self.porosity_table(&section.section_or_empty(name)?)?),
            Slot::Section(part) => self.fill(&section.section_or_empty(name)?, part)?,
            Slot::Optional(part) => self.fill(&section.section_or_empty(name)?, part.switch_on(self.domain))?,
            Slot::List(list) => section.sections(name)?.iter().try_for_each(|inner| self.fill(inner, list.add()))?,
        }
        Ok(())
    }

    fn fall_back(&self, section: &Section, key: Key, slot: Slot) -> Read<()> {
        match (key.fallback, slot) {
            (Fallback::Required(example), slot) => {
                let example = if matches!(slot, Slot::Place(_)) && self.domain.is_column() { "[5]" } else { example };
                return Err(
                    section.fault(key.name, format!("is missing; add a line such as `{} = {example}`", key.name))
                );
            }
            (Fallback::Number(usual), Slot::Number(number)) => *number = usual,
            (Fallback::Number(usual), Slot::Count(count)) => *count = usual as usize,
            (Fallback::Number(usual), Slot::History(history)) => *history = History::constant(usual),
            (Fallback::Word(usual), Slot::Word(word)) => word.choose(usual),
            (_, Slot::Section(part)) => self.fill(&section.section_or_empty(key.name)?, part)?,
            _ => {}
        }
        Ok(())
    }

    fn place(&self, section: &Section, name: &str) -> Read<Point> {
        match (section.numbers(name)?.as_deref(), self.domain.width_km) {
            (Some(&[x1, x2]), Some(_)) => Ok(Point::new(x1, x2)),
            (Some(&[x2]), None) => Ok(Point::new(0.0, x2)),
            (_, Some(_)) => Err(section.fault(name, "needs two entries in a section, [x1, x2]")),
            (_, None) => {
                Err(section.fault(name, "needs one entry in a column, [x2]; for a section, give domain.width_km"))
            }
        }
    }

    fn history(&self, section: &Section, name: &str, given: &Value) -> Read<History> {
        if given.is_array() {
            return section.points_in_time(name).map(History::through);
        }
        if !given.is_table() {
            return Ok(History::constant(section.number(name)?.unwrap_or_default()));
        }
        let inner = section.section_or_empty(name)?;
        inner.refuse_unknown(&["file", "sheet"])?;
        let file =
            inner.text("file")?.ok_or_else(|| inner.fault("file", "is missing; name a table of times and values"))?;
        History::read(&self.path_of(&inner, &file)?, inner.text("sheet")?.as_deref(), name, section.unit_context)
            .map_err(|error| inner.fault("file", format!("cannot be used: {error}")))
    }

    fn boundary(&self, section: &Section, name: &str, given: &Value) -> Read<Boundary> {
        let examples = format!("{{ {} = 1e-6 }} or {{ {} = 2 }}", INFLOW.name, SIDE_PRESSURE.name);
        if given.is_table() {
            let inner = section.section_or_empty(name)?;
            inner.refuse_unknown(&[INFLOW.name, SIDE_PRESSURE.name])?;
            return match [INFLOW, SIDE_PRESSURE].map(|key| inner.get(key.name)) {
                [Some(flux), None] => self.history(&inner, INFLOW.name, flux).map(Boundary::Inflow),
                [None, Some(pressure)] => self.history(&inner, SIDE_PRESSURE.name, pressure).map(Boundary::Pressure),
                _ => Err(section.fault(name, format!("takes either a flux or a pressure; write {examples}"))),
            };
        }
        let index = section.word(name, &Boundary::PLAIN.each_ref().map(Boundary::word)).map_err(|problem| Problem {
            message: format!("{} (a given flux or pressure is written {examples})", problem.message),
            ..problem
        })?;
        Ok(Boundary::PLAIN[index.unwrap_or_default()].clone())
    }

    fn porosity_table(&self, section: &Section) -> Read<PorosityTable> {
        let mut table = PorosityTable::default();
        let Some(file) = section.text("file")? else { return self.fill(section, &mut table).map(|()| table) };
        section.refuse_unknown(&[&keys::names(&mut table)[..], &FILE_CHOICES].concat())?;
        table_file(section, &self.path_of(section, &file)?, self.domain)
    }

    fn path_of(&self, section: &Section, file: &str) -> Read<PathBuf> {
        let refusal = || section.fault("file", "works only in a scenario that is read from a file");
        Ok(self.folder.ok_or_else(refusal)?.join(file))
    }
}

/// The keys beside a table's `file` that say how to read it.
const FILE_CHOICES: [&str; 5] = ["sheet", "variable", "slice", "columns", "first_row"];

fn table_file(section: &Section, path: &Path, domain: Domain) -> Read<PorosityTable> {
    let fault = |cause: String| section.fault("file", format!("cannot be used: {cause}"));
    let ends = |key: &str| match section.numbers(key)?.as_deref() {
        Some(&[first, last]) if first < last || key == "porosity" => Ok(Some([first, last])),
        Some(_) => {
            Err(section.fault(key, "takes two numbers beside a matrix or a picture: its ends, from low to high"))
        }
        None => Ok(None),
    };
    let count = |key: &str| match section.number(key)? {
        Some(count) if count < 1.0 || count.fract() != 0.0 => Err(section.fault(key, "takes a whole number from 1 on")),
        count => Ok(count.map(|count| count as usize)),
    };
    let sheet = section.text("sheet")?.or(section.text("variable")?);
    let first_row = section.word("first_row", &FirstRow::WORDS.iter().map(|(word, _)| *word).collect::<Vec<_>>())?;
    let first_row = FirstRow::WORDS[first_row.unwrap_or_default()].1;
    let choices = MatrixChoices { sheet, slice: count("slice")?, columns: count("columns")?, first_row };
    let matrix = match TableFile::read(path, &choices, domain).map_err(|error| fault(error.to_string()))? {
        TableFile::Placed(table) => return Ok(table),
        TableFile::Porosities(matrix) => matrix,
        TableFile::Greys(greys) => greys.between(ends("porosity")?.ok_or_else(|| {
            section.fault("porosity", "is missing; give those of black and of white, as in `porosity = [0.05, 0.3]`")
        })?),
    };
    let mut area = domain.bounds();
    for (axis, key) in ["x1_km", "x2_km"].into_iter().enumerate() {
        [area.min[axis], area.max[axis]] = ends(key)?.unwrap_or([area.min[axis], area.max[axis]]);
    }
    matrix.table(area, domain).map_err(|cause| fault(format!("{} {cause}", path.display())))
}
