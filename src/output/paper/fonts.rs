//! The fonts of a PDF: subsets of the glyphs used, each with the text that it stands for.

use std::fmt::Write as _;
use std::hash::BuildHasher;
use std::io;
use std::sync::Arc;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use resvg::tiny_skia::Transform;
use rustc_hash::FxBuildHasher;
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use skrifa::string::StringId;
use subsetter::GlyphRemapper;

use super::operators::{deflated, push_matrix, push_path, push_transform};
use crate::output::buffer::Buffer;
use crate::output::ink::Setting;
use crate::text::glyphs::{Span, Typeface};

/// PDF measures glyphs in thousandths of an em.
const EM: f64 = 1000.0;
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
/// Required, but only used to imitate a font that is not embedded.
const STEM_WIDTH: f32 = 80.0;

#[derive(Default)]
pub struct Fonts(Vec<Subset>);

struct Subset {
    typeface: Arc<Typeface>,
    glyphs: GlyphRemapper,
    /// By the glyph's number in the subset.
    texts: Vec<String>,
}

impl Fonts {
    pub fn push_text(&mut self, out: &mut String, span: &Span, setting: &Setting<'_>) {
        if !can_embed(&span.typeface) {
            return push_outlines(out, span, setting);
        }
        let known = self.0.iter().position(|subset| Arc::ptr_eq(&subset.typeface, &span.typeface));
        let number = known.unwrap_or_else(|| {
            self.0.push(Subset {
                typeface: span.typeface.clone(),
                glyphs: GlyphRemapper::new(),
                texts: vec![String::new()],
            });
            self.0.len() - 1
        });
        _ = writeln!(out, "BT /F{number} 1 Tf");
        for level in span.glyphs.chunk_by(|a, b| a.origin.y == b.origin.y) {
            push_matrix(
                out,
                setting.transform(span, level[0].origin).pre_concat(Transform::from_scale(1.0, -1.0)),
                "Tm [<",
            );
            let mut pen = level[0].origin.x;
            for glyph in level {
                let correction = ((pen - glyph.origin.x) * EM).round();
                if correction != 0.0 {
                    out.push('>');
                    out.push_decimal(correction, 0);
                    out.push('<');
                }
                pen += span.typeface.advance(glyph.id) - correction / EM;
                _ = write!(out, "{:04X}", self.0[number].add(glyph.id, &setting.text[glyph.text.clone()]));
            }
            out.push_str(">] TJ\n");
        }
        out.push_str("ET\n");
    }

    /// Returns the fonts in the order of their numbers.
    pub fn embed(self, pdf: &mut Pdf, next: &mut Ref) -> io::Result<Vec<Ref>> {
        self.0.iter().map(|subset| subset.embed(pdf, next)).collect()
    }
}

fn has_table(typeface: &Typeface, tag: &[u8; 4]) -> bool {
    typeface.tables().is_some_and(|tables| tables.table_data(skrifa::Tag::new(tag)).is_some())
}

/// PDF has no place for the outlines of a variable OpenType font.
fn can_embed(typeface: &Typeface) -> bool {
    has_table(typeface, b"glyf") || has_table(typeface, b"CFF ")
}

pub fn push_outlines(out: &mut String, span: &Span, setting: &Setting<'_>) {
    for (glyph, outline) in span.glyphs.iter().filter_map(|glyph| Some((glyph, span.typeface.outline(glyph.id)?))) {
        out.push_str("q ");
        push_transform(out, setting.transform(span, glyph.origin));
        push_path(out, &outline);
        out.push_str("f Q\n");
    }
}

impl Subset {
    fn add(&mut self, glyph: u16, text: &str) -> u16 {
        let number = self.glyphs.remap(glyph);
        self.texts.resize(self.glyphs.num_gids().into(), String::new());
        if glyph != 0 && self.texts[usize::from(number)].is_empty() {
            self.texts[usize::from(number)] = text.into();
        }
        number
    }

    /// Six capitals that tell this subset from others, and the font's own name.
    fn name(&self, own_name: Option<String>) -> String {
        let hash = FxBuildHasher.hash_one(self.glyphs.remapped_gids().collect::<Vec<_>>());
        let tag: String = hash.to_le_bytes()[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        format!("{tag}+{}", own_name.as_deref().unwrap_or("Unnamed"))
    }

    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> io::Result<Ref> {
        let typeface = &*self.typeface;
        let tables = typeface.tables().ok_or(io::ErrorKind::InvalidData)?;
        let name = self
            .name(tables.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first().map(|name| name.to_string()));
        let file = subsetter::subset((*typeface.bytes).as_ref(), typeface.index, &self.glyphs).map_err(|error| {
            io::Error::other(format!("the font {name} cannot be embedded: {error}; try --builtin-fonts"))
        })?;
        let subset_tables = skrifa::FontRef::new(&file).map_err(io::Error::other)?;
        let compact = subset_tables.table_data(skrifa::Tag::new(b"CFF ")).map(|table| table.as_bytes());
        let [font, descendant, descriptor, program, to_unicode] = [(); 5].map(|()| next.bump());
        let name = Name(name.as_bytes());

        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(to_unicode);
        let mut writer = pdf.cid_font(descendant);
        writer.subtype(if compact.is_some() { CidFontType::Type0 } else { CidFontType::Type2 });
        writer.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        if compact.is_none() {
            writer.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        writer.widths().consecutive(0, self.glyphs.remapped_gids().map(|glyph| (typeface.advance(glyph) * EM) as f32));
        drop(writer);

        let metrics = tables.metrics(Size::new(EM as f32), LocationRef::default());
        let bounds = metrics.bounds.unwrap_or_default();
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max))
            .italic_angle(metrics.italic_angle)
            .ascent(metrics.ascent)
            .descent(metrics.descent)
            .cap_height(metrics.cap_height.unwrap_or(metrics.ascent))
            .stem_v(STEM_WIDTH)
            .pair(Name(if compact.is_some() { b"FontFile3" } else { b"FontFile2" }), program);

        let compressed = deflated(compact.unwrap_or(&file))?;
        let mut writer = pdf.stream(program, &compressed);
        writer.filter(Filter::FlateDecode);
        match compact {
            Some(_) => writer.pair(Name(b"Subtype"), Name(b"CIDFontType0C")),
            None => writer.pair(Name(b"Length1"), file.len() as i32),
        };
        drop(writer);

        let mut map = UnicodeCmap::new(Name(b"Text"), IDENTITY);
        for (number, text) in (0..=u16::MAX).zip(&self.texts).filter(|(_, text)| !text.is_empty()) {
            map.pair_with_multiple(number, text.chars());
        }
        pdf.stream(to_unicode, &deflated(&map.finish())?).filter(Filter::FlateDecode);
        Ok(font)
    }
}
