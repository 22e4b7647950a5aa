//! Lines of text, measured.

use std::ops::Range;
use std::sync::Arc;

use super::piece::{Ink, Piece, Run, Sheet, TextOptions};
use crate::diagram::align::share;
use crate::diagram::escapes;
use crate::diagram::reader::{Reader, Resource};
use crate::geometry::{Point, Rect, Size};
use crate::graph::Object;
use crate::layout::problem::Align;
use crate::limits;
use crate::text::{BASELINE_DROP, LINE_HEIGHT, wrap};

/// From one tab stop to the next, in spaces.
const TAB_STOP: f64 = 8.0;
const SOFT_HYPHEN: char = '\u{ad}';

#[derive(Default)]
pub struct Paragraph {
    pub is_html: bool,
    runs: Vec<Run>,
    lines: Vec<Line>,
    /// The runs that belong to finished lines.
    runs_in_lines: usize,
    /// How far the open line reaches. Until they are arranged, runs are anchored where they start on their line.
    pen: f64,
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

    pub fn plain(text: &str, TextOptions { ink, wrap, is_main }: TextOptions<'_>, reader: &mut Reader<'_, '_>) -> Self {
        let mut paragraph = Self::default();
        if let (r"\N", Object::Node(id)) = (text, reader.object)
            && let name = &reader.context.graph.node(id).name.text
            && !name.is_empty()
            && !name.bytes().any(|byte| matches!(byte, b'\\' | b'\n' | b'\t' | b'&'))
        {
            paragraph.push(name.clone(), ink);
            paragraph.end_line(None, ink);
            return paragraph.wrapped(wrap, reader);
        }
        let text = escapes::fill(text, !is_main, reader);
        if text.len() > limits::LABEL_PIECES.most
            && !reader.check(limits::LABEL_PIECES, escapes::count_line_ends(&text))
        {
            return paragraph;
        }
        for (line, align) in escapes::lines(&text) {
            if !reader.spend(Resource::LabelPieces, 1 + line.bytes().filter(|&byte| byte == b'\t').count()) {
                break;
            }
            paragraph.push(line.into(), ink);
            paragraph.end_line(Some(align), ink);
        }
        paragraph.wrapped(wrap, reader)
    }

    pub fn push(&mut self, text: Arc<str>, ink: &Ink) {
        if text.contains('\t') {
            for (index, stretch) in text.split('\t').enumerate() {
                if index > 0 {
                    let stop = (TAB_STOP * ink.font.width(" ")).max(1.0);
                    // Text that ends on a stop goes on to the next, whatever the rounding.
                    self.pen = (self.pen / stop + 1e-6).floor().mul_add(stop, stop);
                }
                self.push(stretch.into(), ink);
            }
        } else if !text.is_empty() {
            let text = ink.font.face.repertoire.to_unicode(&text).map_or(text, Arc::from);
            let width = ink.font.width(&text);
            self.runs.push(Run {
                text,
                ink: ink.clone(),
                anchor: Point::new(self.pen, 0.0),
                align: Align::Start,
                line_align: Align::Start,
                width,
            });
            self.pen += width;
        }
    }

    /// With every line that is wider than `most` broken into lines of even length.
    pub fn wrapped(self, most: Option<f64>, reader: &mut Reader<'_, '_>) -> Self {
        let Some(most) = most.filter(|&most| self.size().width > most) else { return self };
        let (mut wrapped, mut rest) = (Self { is_html: self.is_html, ..Self::default() }, &self.runs[..]);
        for line in self.lines {
            let runs;
            (runs, rest) = rest.split_at(line.run_count);
            if line.width <= most || runs.is_empty() {
                wrapped.runs.extend_from_slice(runs);
                wrapped.runs_in_lines = wrapped.runs.len();
                wrapped.lines.push(line);
            } else {
                wrapped.push_broken(&line, runs, most, reader);
            }
        }
        wrapped
    }

    fn push_broken(&mut self, line: &Line, runs: &[Run], most: f64, reader: &mut Reader<'_, '_>) {
        // The line as one text, with a tab for each gap, and where each run's share of it ends.
        let (mut text, mut ends, mut pen) = (String::new(), Vec::new(), 0.0);
        for run in runs {
            text.extend([if run.anchor.x > pen { "\t" } else { "" }, &run.text]);
            ends.push(text.len());
            pen = run.anchor.x + run.width;
        }
        if !reader.spend(Resource::LabelPieces, wrap::most_lines(&text)) {
            return;
        }
        let (text, ends) = (&*text, &*ends);
        let stretches = |range: Range<usize>| {
            let first = ends.partition_point(|&end| end <= range.start);
            let start = |run: usize| run.checked_sub(1).map_or(0, |before| ends[before]);
            let within = (first..runs.len()).take_while(move |&run| start(run) < range.end);
            within.map(move |run| (&text[start(run).max(range.start)..ends[run].min(range.end)], &runs[run].ink))
        };
        let widest = |(stretch, ink): (&str, &Ink)| match stretch.contains('\t') {
            true => ink.font.width(&stretch.replace('\t', &" ".repeat(TAB_STOP as usize))),
            false => ink.font.width(stretch),
        };
        for range in wrap::lines(text, most, |range| stretches(range).map(widest).sum()) {
            // A soft hyphen shows only where the line is broken at it.
            let hyphen = stretches(range.clone()).last().filter(|(stretch, _)| stretch.ends_with(SOFT_HYPHEN));
            stretches(range).for_each(|(stretch, ink)| self.push(stretch.replace(SOFT_HYPHEN, "").into(), ink));
            hyphen.into_iter().for_each(|(_, ink)| self.push("-".into(), ink));
            self.end_line(line.align, &runs[0].ink);
        }
    }

    /// `ink` gives an empty line its height.
    pub fn end_line(&mut self, align: Option<Align>, ink: &Ink) {
        let runs = &self.runs[std::mem::replace(&mut self.runs_in_lines, self.runs.len())..];
        let font_size = runs.iter().map(|run| run.ink.font.size).reduce(f64::max).unwrap_or(ink.font.size);
        let height =
            if runs.is_empty() && !self.is_html { (font_size * LINE_HEIGHT).floor() } else { font_size * LINE_HEIGHT };
        let width = std::mem::take(&mut self.pen);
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

    /// The text on one line, for a message.
    pub fn words(&self) -> String {
        self.runs.iter().flat_map(|run| run.text.split_whitespace()).collect::<Vec<_>>().join(" ")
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
            let left = rect.min.x + (rect.size().width - line.width) * share(align);
            for mut run in runs.by_ref().take(line.run_count) {
                // A whole line is anchored where it is aligned, so that it stays in place in a font of other widths.
                run.align = if line.run_count == 1 { align } else { Align::Start };
                run.line_align = align;
                run.anchor = Point::new(left + run.anchor.x + run.width * share(run.align), baseline);
                sheet.pieces.push(Piece::Text(run));
            }
            top += line.height;
        }
    }
}
