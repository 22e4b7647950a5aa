//! Sets one line of text: orders its directions, picks a typeface for each character, and shapes.

use std::ops::Range;
use std::sync::Arc;

use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};
use unicode_width::UnicodeWidthChar;

use super::{Library, Style, Typeface};
use crate::geometry::Point;
use crate::text::{Font, Generic};

/// The built-in fonts have larger letters than Times and Helvetica, and stand in for them at this share of the size.
const STAND_IN_SERIF: f64 = 0.9;
const STAND_IN_SANS: f64 = 0.92;
/// How far an upright typeface leans when it stands in for an italic one.
const SLANT: f64 = 0.2;

/// Lengths are in ems.
#[derive(Default)]
pub struct Line {
    /// From left to right.
    pub spans: Vec<Span>,
    pub advance: f64,
    /// The size to set it at, as a share of the font's.
    pub scale: f64,
    /// Characters that no typeface has. They show as boxes.
    pub missing: Vec<char>,
}

pub struct Span {
    pub typeface: Arc<Typeface>,
    pub slant: f64,
    pub glyphs: Vec<Glyph>,
}

pub struct Glyph {
    pub id: u16,
    /// From the start of the line's baseline.
    pub origin: Point,
    /// The bytes of the text that it stands for.
    #[cfg_attr(not(feature = "pdf"), allow(dead_code, reason = "only PDF keeps text searchable"))]
    pub text: Range<usize>,
}

impl Line {
    /// `found` is what `Library::find` gives for the font.
    pub fn set(text: &str, font: &Font, found: Option<Arc<Typeface>>, library: &Library) -> Self {
        let style = font.style();
        let scale = match (found.is_none() && font.face.is_standard, font.face.generic) {
            (true, Generic::Serif) => STAND_IN_SERIF,
            (true, Generic::SansSerif) => STAND_IN_SANS,
            _ => 1.0,
        };
        let mut line = Self { scale, ..Self::default() };
        let Some(first) = found.or_else(|| Library::built_in(font.face.generic, style.bold)) else { return line };
        if line.add_plain(text, &first, style).is_some() {
            return line;
        }
        let bidi = ParagraphBidiInfo::new(text, None);
        let (levels, runs) = bidi.visual_runs(0..text.len());
        for run in runs {
            let is_leftward = levels[run.start].is_rtl();
            let mut pieces = line.split(text, run, &first, style, library);
            if is_leftward {
                pieces.reverse();
            }
            pieces.into_iter().for_each(|(range, typeface)| line.add_shaped(text, range, typeface, is_leftward, style));
        }
        line
    }

    /// One glyph for each character, without kerning, as the text was measured. `None` if that will not do.
    fn add_plain(&mut self, text: &str, typeface: &Arc<Typeface>, style: Style) -> Option<()> {
        let (mut glyphs, mut advance) = (Vec::with_capacity(text.len()), 0.0);
        for (at, character) in text.char_indices() {
            let needs_no_shaping =
                matches!(character, ' '..='~' | '\u{ae}'..='\u{2ff}' | '\u{370}'..='\u{482}' | '\u{2010}'..='\u{2027}');
            let id = typeface.glyph(character).filter(|_| needs_no_shaping)?;
            glyphs.push(Glyph { id, origin: Point::new(advance, 0.0), text: at..at + character.len_utf8() });
            advance += typeface.advance(id);
        }
        self.advance = advance;
        self.add_span(typeface.clone(), glyphs, style);
        Some(())
    }

    /// Into stretches of one typeface and one script. Control characters are left out.
    fn split(
        &mut self,
        text: &str,
        run: Range<usize>,
        first: &Arc<Typeface>,
        style: Style,
        library: &Library,
    ) -> Vec<(Range<usize>, Arc<Typeface>)> {
        let mut pieces: Vec<(Range<usize>, Arc<Typeface>)> = Vec::new();
        let mut script = None;
        for (offset, character) in text[run.clone()].char_indices().filter(|&(_, c)| c == '\t' || !c.is_control()) {
            let range = run.start + offset..run.start + offset + character.len_utf8();
            let own_script =
                Some(character.script()).filter(|script| !matches!(script, Script::Common | Script::Inherited));
            let previous = pieces.last().map(|piece| &piece.1);
            let stays = |typeface: &Typeface| match character.width() {
                Some(0) => typeface.glyph(character).is_some() || is_invisible(character),
                _ => own_script.is_none() && !character.is_ascii_graphic() && typeface.glyph(character).is_some(),
            };
            let typeface = match previous {
                Some(previous) if stays(previous) => previous.clone(),
                _ if first.glyph(character).is_some() || is_invisible(character) => first.clone(),
                _ => library.fallback(character, style).unwrap_or_else(|| {
                    self.missing.push(character);
                    // The box of some typefaces is blank.
                    Library::built_in(Generic::SansSerif, false).unwrap_or_else(|| first.clone())
                }),
            };
            let same_script = own_script.is_none() || script.is_none() || own_script == script;
            script = own_script.or(script);
            match pieces.last_mut() {
                Some((last, same)) if same_script && Arc::ptr_eq(same, &typeface) && last.end == range.start => {
                    last.end = range.end
                }
                _ => pieces.push((range, typeface)),
            }
        }
        pieces
    }

    fn add_shaped(
        &mut self,
        text: &str,
        range: Range<usize>,
        typeface: Arc<Typeface>,
        is_leftward: bool,
        style: Style,
    ) {
        let mut buffer = Buffer::new();
        buffer.push_str(&text[range.clone()].replace('\t', " "));
        buffer.set_direction(if is_leftward { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        if harfrust::shape(&ShaperFont::new(&typeface.font), &mut buffer, ShapeOptions::new()).is_err() {
            return self.missing.extend(text[range].chars());
        }
        let mut starts: Vec<usize> =
            buffer.glyph_infos().iter().map(|info| range.start + info.cluster as usize).collect();
        starts.sort_unstable();
        let (mut glyphs, mut last_start) = (Vec::new(), None);
        for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let start = range.start + info.cluster as usize;
            let next = starts.get(starts.partition_point(|&other| other <= start)).copied().unwrap_or(range.end);
            // The first glyph of a cluster stands for all its text.
            let end = if last_start.replace(start) == Some(start) { start } else { next };
            let ems = |units: i32| typeface.ems(units as f32);
            let origin = Point::new(self.advance + ems(position.x_offset), -ems(position.y_offset));
            glyphs.push(Glyph { id: info.glyph_id as u16, origin, text: start..end });
            self.advance += ems(position.x_advance);
        }
        self.add_span(typeface, glyphs, style);
    }

    fn add_span(&mut self, typeface: Arc<Typeface>, glyphs: Vec<Glyph>, style: Style) {
        let slant = if style.italic && !typeface.is_italic { SLANT } else { 0.0 };
        self.spans.push(Span { typeface, slant, glyphs });
    }
}

/// Blanks, joiners, direction marks and variation selectors, which shaping deals with even if they have no glyph.
fn is_invisible(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
        || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e0fff}')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Face, FontSources, Markup};

    fn set(text: &str) -> Line {
        let font = Font { face: Arc::new(Face::named("Helvetica")), size: 14.0, markup: Markup::default() };
        Line::set(text, &font, None, &Library::of(&FontSources::default()))
    }

    fn starts(line: &Line) -> Vec<usize> {
        line.spans.iter().flat_map(|span| &span.glyphs).map(|glyph| glyph.text.start).collect()
    }

    #[test]
    fn hebrew_runs_leftwards_inside_latin_text() {
        assert_eq!(starts(&set("a \u{5d0}\u{5d1} b")), [0, 1, 4, 2, 6, 7]);
    }

    #[test]
    fn arabic_letters_join() {
        let glyphs = |text| set(text).spans.remove(0).glyphs;
        let (alone, joined) = (glyphs("\u{628}"), glyphs("\u{628}\u{628}"));
        assert!(joined.iter().all(|glyph| glyph.id != alone[0].id));
    }

    #[test]
    fn only_visible_characters_are_missed() {
        assert_eq!(set("a\u{200d}\t\u{1}倉\u{fe0f}").missing, ['倉']);
    }
}
