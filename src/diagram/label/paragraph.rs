//! Lines of text, measured.

use std::sync::Arc;

use super::piece::{Ink, Piece, Run, Sheet};
use crate::diagram::align::share;
use crate::diagram::escapes;
use crate::diagram::reader::{Reader, Resource};
use crate::geometry::{Point, Rect, Size};
use crate::graph::Object;
use crate::layout::problem::Align;
use crate::text::{BASELINE_DROP, LINE_HEIGHT};

#[derive(Default)]
pub struct Paragraph {
    pub is_html: bool,
    runs: Vec<Run>,
    lines: Vec<Line>,
    /// The runs that belong to finished lines.
    runs_in_lines: usize,
}

struct Line {
    run_count: usize,
    width: f64,
    height: f64,
    font_size: f64,
    /// `None` leaves the choice to the table cell.
    align: Option<Align>,
}

impl Paragraph {
    pub fn html() -> Self {
        Self { is_html: true, ..Self::default() }
    }

    pub fn plain(text: &str, ink: &Ink, reader: &mut Reader<'_, '_>) -> Self {
        let mut paragraph = Self::default();
        if let (r"\N", Object::Node(id)) = (text, reader.object)
            && let name = &reader.context.graph.node(id).name.text
            && !name.is_empty()
            && !name.bytes().any(|byte| matches!(byte, b'\\' | b'\n' | b'&'))
        {
            paragraph.push(name.clone(), ink);
            paragraph.end_line(None, ink);
            return paragraph;
        }
        for (line, align) in escapes::lines(&escapes::substitute_in_label(text, reader)) {
            if !reader.spend(Resource::LabelPieces, 1) {
                break;
            }
            paragraph.push(line.into(), ink);
            paragraph.end_line(Some(align), ink);
        }
        paragraph
    }

    pub fn push(&mut self, text: Arc<str>, ink: &Ink) {
        if !text.is_empty() {
            let width = ink.font.width(&text);
            self.runs.push(Run { text, ink: ink.clone(), anchor: Point::default(), align: Align::Start, width });
        }
    }

    /// `ink` gives an empty line its height.
    pub fn end_line(&mut self, align: Option<Align>, ink: &Ink) {
        let runs = &self.runs[std::mem::replace(&mut self.runs_in_lines, self.runs.len())..];
        let font_size = runs.iter().map(|run| run.ink.font.size).reduce(f64::max).unwrap_or(ink.font.size);
        let height =
            if runs.is_empty() && !self.is_html { (font_size * LINE_HEIGHT).floor() } else { font_size * LINE_HEIGHT };
        let width = runs.iter().map(|run| run.width).sum();
        self.lines.push(Line { run_count: runs.len(), width, height, font_size, align });
    }

    /// Ends the text of an HTML-like label. As in `dot`, lines that mix fonts are set without leading.
    pub fn finish(&mut self, ink: &Ink) {
        if self.runs_in_lines < self.runs.len() {
            self.end_line(None, ink);
        }
        let differs = |run: &Run| {
            let (font, first) = (&run.ink.font, &self.runs[0].ink.font);
            font.markup != Default::default() || font.size != first.size || font.face.name != first.face.name
        };
        if self.lines.len() > 1 && (self.lines.iter().any(|line| line.run_count > 1) || self.runs.iter().any(differs)) {
            self.lines.iter_mut().for_each(|line| line.height = line.font_size);
        }
    }

    pub fn is_blank(&self) -> bool {
        self.runs.iter().all(|run| run.text.trim().is_empty())
    }

    pub fn size(&self) -> Size {
        let stack = |size: Size, line: &Line| Size::new(size.width.max(line.width), size.height + line.height);
        self.lines.iter().fold(Size::default(), stack)
    }

    /// Sets the lines from the top of `rect` down, aligned between its sides.
    pub fn arrange(self, rect: Rect, default_align: Align, sheet: &mut Sheet) {
        if sheet.pieces.is_empty() {
            sheet.pieces.reserve_exact(self.runs.len());
        }
        let (mut runs, mut top) = (self.runs.into_iter(), rect.min.y);
        for line in self.lines {
            let align = line.align.unwrap_or(default_align);
            let baseline = top + line.height / 2.0 + line.font_size * BASELINE_DROP;
            let mut left = rect.min.x + (rect.size().width - line.width) * share(align);
            for mut run in runs.by_ref().take(line.run_count) {
                // A whole line is anchored where it is aligned, so that it stays in place in a font of other widths.
                run.align = if line.run_count == 1 { align } else { Align::Start };
                run.anchor = Point::new(left + run.width * share(run.align), baseline);
                left += run.width;
                sheet.pieces.push(Piece::Text(run));
            }
            top += line.height;
        }
    }
}
