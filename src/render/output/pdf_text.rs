//! Text in a PDF, and the parts of fonts that it needs.

use std::hash::BuildHasher;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use resvg::usvg::layout::PositionedGlyph;
use resvg::usvg::{self, Transform, fontdb};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider, Tag};
use subsetter::GlyphRemapper;

use super::png::failed;
use super::svg;
use crate::error::Result;
use crate::render::canvas::scene::{Page, Shape};

const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// A PDF measures glyphs in thousandths of the type's size.
const PER_EM: f32 = 1000.0;

pub fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

struct Font {
    key: fontdb::ID,
    /// The font's file, and its place among the fonts in that.
    data: Vec<u8>,
    index: u32,
    /// From the font's own numbers to those of its subset.
    numbers: GlyphRemapper,
    /// By the subset's numbers.
    texts: Vec<String>,
}

type Typesetter = dyn Fn(&str) -> Result<usvg::Tree>;

/// The fonts used so far. The content calls them F0, F1 and so on.
pub struct Fonts {
    typeset: Box<Typesetter>,
    used: Vec<Font>,
}

fn first_text(group: &usvg::Group) -> Option<&usvg::Text> {
    group.children().iter().find_map(|node| match node {
        usvg::Node::Text(text) => Some(&**text),
        usvg::Node::Group(group) => first_text(group),
        _ => None,
    })
}

impl Fonts {
    pub fn new(page: &Page) -> Self {
        Self { typeset: Box::new(page.typesetter()), used: Vec::new() }
    }

    pub fn show(&mut self, content: &mut Content, shape: &Shape) -> Result<()> {
        let tree = (self.typeset)(&svg::document(r#"width="1" height="1""#, "", [shape])?)?;
        let Some(text) = first_text(tree.root()) else { return Ok(()) };
        let glyphs: Vec<&PositionedGlyph> = text.layouted().iter().flat_map(|span| &span.positioned_glyphs).collect();
        content.begin_text();
        for run in glyphs
            .chunk_by(|a, b| (a.font, a.font_size()) == (b.font, b.font_size()) && a.transform().ty == b.transform().ty)
        {
            let (key, known) = (run[0].font, self.used.iter().position(|font| font.key == run[0].font));
            let index = known.unwrap_or(self.used.len());
            if known.is_none() {
                let file = tree.fontdb().with_face_data(key, |data, index| (data.to_vec(), index));
                let (data, index) = file.ok_or_else(|| failed("a font is lost"))?;
                self.used.push(Font { key, data, index, numbers: GlyphRemapper::new(), texts: Vec::new() });
            }
            content.set_font(Name(format!("F{index}").as_bytes()), run[0].font_size());
            self.used[index].show(content, run, text.abs_transform())?;
        }
        content.end_text();
        Ok(())
    }

    pub fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Vec<Ref>> {
        self.used.iter().map(|font| font.embed(pdf, next)).collect()
    }
}

impl Font {
    /// Glyphs on one baseline.
    fn show(&mut self, content: &mut Content, run: &[&PositionedGlyph], page_from_text: Transform) -> Result<()> {
        let face = FontRef::from_index(&self.data, self.index).map_err(failed)?;
        let widths = face.glyph_metrics(Size::new(PER_EM), LocationRef::default());
        let start = run[0].transform();
        let Transform { sx, ky, kx, sy, tx, ty } =
            page_from_text.pre_translate(start.tx, start.ty).pre_scale(1.0, -1.0);
        content.set_text_matrix([sx, ky, kx, sy, tx, ty]);
        let (mut shown, mut pen) = (content.show_positioned(), 0.0);
        let mut items = shown.items();
        for glyph in run {
            let number = self.numbers.remap(glyph.id.0 as u16);
            self.texts.resize(self.numbers.num_gids().into(), String::new());
            if self.texts[usize::from(number)].is_empty() {
                self.texts[usize::from(number)].clone_from(&glyph.text);
            }
            let wanted = (glyph.transform().tx - start.tx) / glyph.font_size() * PER_EM;
            if (pen - wanted).abs() > 1.0 {
                items.adjust(pen - wanted);
                pen = wanted;
            }
            items.show(Str(&number.to_be_bytes()));
            pen += widths.advance_width(glyph.id.into()).unwrap_or(0.0);
        }
        Ok(())
    }

    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
        let face = FontRef::from_index(&self.data, self.index).map_err(failed)?;
        let own = face.localized_strings(skrifa::string::StringId::POSTSCRIPT_NAME).english_or_first();
        let own = own.map_or_else(|| "Font".into(), |name| name.to_string());
        let subset = subsetter::subset(&self.data, self.index, &self.numbers)
            .map_err(|error| failed(format!("the font {own} cannot be embedded ({error}); write a PNG or an SVG")))?;
        let compact = FontRef::new(&subset).map_err(failed)?.table_data(Tag::new(b"CFF "));
        // Six capitals that tell this subset from another of the same font.
        let hash = rustc_hash::FxBuildHasher.hash_one(&subset).to_le_bytes();
        let name = format!("{}+{own}", hash[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect::<String>());
        let name = Name(name.as_bytes());
        let [font, descendant, descriptor, letters, file] = [(); 5].map(|()| next.bump());

        let mut head = pdf.type0_font(font);
        head.base_font(name).encoding_predefined(Name(b"Identity-H")).descendant_font(descendant).to_unicode(letters);
        head.finish();
        let widths = face.glyph_metrics(Size::new(PER_EM), LocationRef::default());
        let width = |glyph: u16| widths.advance_width(glyph.into()).unwrap_or(0.0);
        let mut glyphs = pdf.cid_font(descendant);
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        glyphs.widths().consecutive(0, self.numbers.remapped_gids().map(width));
        match compact {
            Some(_) => glyphs.subtype(CidFontType::Type0),
            None => glyphs.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity")),
        };
        glyphs.finish();

        let metrics = face.metrics(Size::new(PER_EM), LocationRef::default());
        let around = metrics.bounds.unwrap_or_default();
        let mut described = pdf.font_descriptor(descriptor);
        described.name(name).flags(FontFlags::SYMBOLIC).italic_angle(0.0).stem_v(80.0);
        described.bbox(Rect::new(around.x_min, around.y_min, around.x_max, around.y_max));
        described
            .ascent(metrics.ascent)
            .descent(metrics.descent)
            .cap_height(metrics.cap_height.unwrap_or(metrics.ascent));
        if compact.is_some() {
            described.font_file3(file)
        } else {
            described.font_file2(file)
        };
        described.finish();

        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (text, number) in self.texts.iter().zip(0_u16..).filter(|(text, _)| !text.is_empty()) {
            map.pair_with_multiple(number, text.chars());
        }
        pdf.cmap(letters, &map.finish());
        let bytes = deflated(compact.map_or(&subset[..], |table| table.as_bytes()));
        let mut stream = pdf.stream(file, &bytes);
        stream.filter(Filter::FlateDecode);
        if compact.is_some() {
            stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
        }
        Ok(font)
    }
}
