//! The share of each pixel that a path covers, from the signed areas beside its lines, as font rasterisers find it.
//!
//! Time follows the length of the outline, not the area around it.

use std::ops::Range;

use resvg::tiny_skia::{Path, PathSegment, Point};

/// How far, in pixels, the straight pieces of a curve may stray from it.
const TOLERANCE: f32 = 0.05;
/// Enough for a curve that is far larger than any picture.
const MOST_PIECES: f32 = 4096.0;
/// Finer shades cannot be told apart along an edge, and compress worse.
const SHADES: f32 = 16.0;
const NO_CELL: u32 = u32::MAX;

/// The piece of a line within one pixel.
struct Cell {
    column: u32,
    /// The one before it in its row.
    previous: u32,
    winding: Winding,
}

/// What lines add to the winding number: on average within their pixel, and for all pixels to its right.
#[derive(Clone, Copy, Default)]
struct Winding {
    within: f32,
    beyond: f32,
}

pub struct Rasteriser {
    cells: Vec<Cell>,
    /// For each row.
    last_cells: Vec<u32>,
    /// Of the row being swept: the sum in each column, and a bit for each column that has one.
    sums: Vec<Winding>,
    marks: Vec<u64>,
}

impl Rasteriser {
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            cells: Vec::new(),
            last_cells: vec![NO_CELL; height as usize],
            sums: vec![Winding::default(); width as usize],
            marks: vec![0; width.div_ceil(u64::BITS) as usize],
        }
    }

    /// Calls `span` with a row, some of its columns, and their coverage out of 255. `corner` is that of the first pixel.
    pub fn fill(&mut self, path: &Path, corner: Point, mut span: impl FnMut(usize, Range<usize>, u8)) {
        self.trace(path, corner);
        let mut shade = |row, columns: Range<usize>, winding: f32| {
            let shade = (winding.abs() * SHADES + 0.5).min(SHADES) as u32;
            if shade > 0 && !columns.is_empty() {
                span(row, columns, (shade * 255 / SHADES as u32) as u8);
            }
        };
        let [top, bottom] = [path.bounds().top(), path.bounds().bottom() + 2.0].map(|y| (y - corner.y) as usize);
        for row in top.saturating_sub(1)..bottom.min(self.last_cells.len()) {
            let (mut winding, mut next) = (0.0, 0);
            for word in self.gather(row) {
                let mut marks = std::mem::take(&mut self.marks[word]);
                while marks != 0 {
                    let column = word * u64::BITS as usize + marks.trailing_zeros() as usize;
                    let sum = std::mem::take(&mut self.sums[column]);
                    shade(row, next..column, winding);
                    shade(row, column..column + 1, winding + sum.within);
                    (winding, next, marks) = (winding + sum.beyond, column + 1, marks & (marks - 1));
                }
            }
            shade(row, next..self.sums.len(), winding);
        }
    }

    /// Sums up the cells of a row, and gives the words of `marks` that they lie in.
    fn gather(&mut self, row: usize) -> Range<usize> {
        let (mut next, mut first, mut end) = (std::mem::replace(&mut self.last_cells[row], NO_CELL), usize::MAX, 0);
        while let Some(&Cell { column, previous, winding }) = self.cells.get(next as usize) {
            let (sum, word) = (&mut self.sums[column as usize], (column / u64::BITS) as usize);
            (sum.within, sum.beyond) = (sum.within + winding.within, sum.beyond + winding.beyond);
            self.marks[word] |= 1 << (column % u64::BITS);
            (next, first, end) = (previous, first.min(word), end.max(word + 1));
        }
        first..end
    }

    fn trace(&mut self, path: &Path, corner: Point) {
        self.cells.clear();
        let (mut start, mut at) = (Point::zero(), Point::zero());
        for segment in path.segments() {
            at = match segment {
                PathSegment::MoveTo(to) => {
                    self.line(at, start);
                    start = to - corner;
                    start
                }
                PathSegment::LineTo(to) => self.line(at, to - corner),
                PathSegment::QuadTo(handle, to) => {
                    let (handle, to) = (handle - corner, to - corner);
                    self.curve([at, between(handle, at, 1.0 / 3.0), between(handle, to, 1.0 / 3.0), to])
                }
                PathSegment::CubicTo(first, second, to) => {
                    self.curve([at, first - corner, second - corner, to - corner])
                }
                PathSegment::Close => self.line(at, start),
            };
        }
        self.line(at, start);
    }

    /// Returns the end. The number of pieces is by Wang's formula.
    fn curve(&mut self, points @ [a, b, c, d]: [Point; 4]) -> Point {
        let height = self.last_cells.len() as f32;
        if points.iter().all(|point| point.y <= 0.0) || points.iter().all(|point| point.y >= height) {
            return d;
        }
        let bend = [(a - b) + (c - b), (b - c) + (d - c)].map(|bend| bend.dot(bend));
        let pieces = ((bend[0].max(bend[1]).sqrt() * (0.75 / TOLERANCE)).sqrt().min(MOST_PIECES)) as u32 + 1;
        let mut at = a;
        for piece in 1..pieces {
            let mix = |from, to| between(from, to, piece as f32 / pieces as f32);
            let middle = mix(b, c);
            at = self.line(at, mix(mix(mix(a, b), middle), mix(middle, mix(c, d))));
        }
        self.line(at, d)
    }

    /// Returns the end.
    fn line(&mut self, from: Point, to: Point) -> Point {
        let (upper, lower, sign) = if from.y < to.y { (from, to, 1.0) } else { (to, from, -1.0) };
        let (mut y, bottom) = (upper.y.max(0.0), lower.y.min(self.last_cells.len() as f32));
        if y >= bottom {
            return to;
        }
        let slope = f64::from(lower.x - upper.x) / f64::from(lower.y - upper.y);
        let x_at = |y: f32| (f64::from(upper.x) + f64::from(y - upper.y) * slope) as f32;
        let (mut x, mut row) = (x_at(y), y as u32);
        while y < bottom {
            let next_y = bottom.min((row + 1) as f32);
            let next_x = x_at(next_y);
            self.cross_row(row as usize, if x < next_x { [x, next_x] } else { [next_x, x] }, sign * (next_y - y));
            (x, y, row) = (next_x, next_y, row + 1);
        }
        to
    }

    /// Shares the `drop` of a line within one row among the columns that it passes.
    #[inline]
    fn cross_row(&mut self, row: usize, [mut left, right]: [f32; 2], mut drop: f32) {
        let width = self.sums.len() as f32;
        let mut add = |column, within, beyond| {
            let previous = std::mem::replace(&mut self.last_cells[row], self.cells.len() as u32);
            self.cells.push(Cell { column, previous, winding: Winding { within, beyond } });
        };
        if left < 0.0 {
            let outside = if right > 0.0 { drop * left / (left - right) } else { drop };
            add(0, outside, outside);
            (left, drop) = (0.0, drop - outside);
        }
        let mut column = left as u32;
        while left < width {
            let side = (column + 1) as f32;
            if right <= side {
                return add(column, drop * (side - (left + right) / 2.0), drop);
            }
            let here = drop * (side - left) / (right - left);
            add(column, here * (side - left) / 2.0, here);
            (left, drop, column) = (side, drop - here, column + 1);
        }
    }
}

fn between(from: Point, to: Point, share: f32) -> Point {
    Point::from_xy(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share)
}

/// Lays `colour` over premultiplied pixels, as far as `coverage` out of 255 and its own opacity say.
#[inline]
pub fn blend(pixels: &mut [[u8; 4]], [red, green, blue, opacity]: [u8; 4], coverage: u8) {
    let (ink, share) = ([red, green, blue, 255], (u32::from(coverage) * u32::from(opacity) + 127) / 255);
    // Two channels at a time, each in 16 bits.
    const LOW: u32 = 0x00ff_00ff;
    let mix = |ink: u32, old: u32| {
        let sum = (ink & LOW) * share + (old & LOW) * (255 - share) + 0x0080_0080;
        (sum + (sum >> 8 & LOW)) >> 8 & LOW
    };
    for pixel in pixels {
        let [ink, old] = [ink, *pixel].map(u32::from_le_bytes);
        *pixel = (mix(ink, old) | mix(ink >> 8, old >> 8) << 8).to_le_bytes();
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use resvg::tiny_skia::{FillRule, Mask, PathBuilder, Rect, Stroke, Transform};

    use super::*;

    #[test]
    fn coverage_is_the_share_of_fine_samples_within_the_path() {
        const FINE: usize = 16;
        let (mut random, [width, height]) = (crate::support::random::stream(1, 0), [70, 12]);
        let mut rasteriser = Rasteriser::new(width as u32, height as u32);
        for round in 0..60 {
            let [a, b, c] = [(); 3].map(|()| (random.random_range(-30.0..100.0), random.random_range(-5.0..25.0)));
            let mut path = PathBuilder::new();
            if round % 3 == 0 {
                path.push_oval(Rect::from_xywh(a.0, a.1, 40.0, 9.0).unwrap());
            } else {
                path.move_to(a.0, a.1);
                if round % 3 == 1 { path.quad_to(b.0, b.1, c.0, c.1) } else { path.line_to(b.0, b.1) }
            }
            let path = path.finish().unwrap();
            let path = if round % 3 == 2 { path.stroke(&Stroke::default(), 1.0).unwrap() } else { path };
            let mut found = vec![0; width * height];
            rasteriser.fill(&path, Point::from_xy(0.0, 4.0), |row, columns, coverage| {
                found[row * width..][..width][columns].fill(coverage);
            });
            let mut samples = Mask::new((width * FINE) as u32, (height * FINE) as u32).unwrap();
            let enlarged = Transform::from_translate(0.0, -4.0).post_scale(FINE as f32, FINE as f32);
            samples.fill_path(&path, FillRule::Winding, false, enlarged);
            for (index, coverage) in found.into_iter().enumerate() {
                let rows = samples.data().chunks(width * FINE).skip(index / width * FINE).take(FINE);
                let sum: usize =
                    rows.flat_map(|row| &row[index % width * FINE..][..FINE]).map(|&on| usize::from(on)).sum();
                assert!((sum / (FINE * FINE)).abs_diff(coverage.into()) < 32, "round {round}, pixel {index}");
            }
        }
    }

    #[test]
    fn blending_rounds_each_channel_to_the_nearest() {
        for (coverage, old) in (0..=255).flat_map(|coverage| (0..=255).map(move |old| (coverage, old))) {
            let mut pixel = [[old; 4]];
            blend(&mut pixel, [0, 99, 254, 255], coverage);
            let share = f64::from(coverage) / 255.0;
            assert_eq!(
                pixel[0],
                [0.0, 99.0, 254.0, 255.0].map(|ink| (ink * share + f64::from(old) * (1.0 - share)).round() as u8)
            );
        }
    }
}
