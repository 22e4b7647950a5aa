//! Cuts a tall drawing into columns that stand side by side.
//!
//! The edges at a cut leave the foot of one column, climb between the two, and enter the head of the next. They are
//! nested all the way, so wrapping adds no crossing.

use crate::geometry::{Point, Rect, Size, bezier};
use crate::ids::NodeId;
use crate::layout::edges::rounding::{self, Rounding};
use crate::layout::edges::sketch::{Path, Sketch};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::lines::Lines;
use crate::layout::problem::EdgeStyle;
use crate::support::sorting::Sorting;

/// More edges than this, climbing side by side, cannot be followed.
const MOST_EDGES_AT_CUT: usize = 4;
const MOST_COLUMNS: usize = 1000;
/// Between a column and the edges that go round it, and between two of those.
const MARGIN: f64 = 12.0;
const LANE: f64 = 6.0;
/// What each edge at a cut costs when a cut is chosen, as a share of a column's height.
const PRICE_OF_EDGE: f64 = 0.02;

/// How much larger a wrapped drawing must be shown for each edge at its busiest cut.
const PENALTY_OF_EDGE: f64 = 0.08;

/// What lies between two neighbouring places for a cut.
#[derive(Clone, Copy)]
struct Slab {
    bounds: Rect,
    /// The cut below it, and the edges that cross that.
    cut: f64,
    edges: usize,
}

/// Wraps the sketch into as many columns as show it largest in `frame`. Gives `None` if that is one.
pub fn wrap(job: &Job, lines: &Lines, mut sketch: Sketch, frame: Size) -> Option<Sketch> {
    let slabs = slabs(job, lines, &sketch);
    let scale = |columns: &[Slab]| {
        let width: f64 = columns.iter().map(|column| column.bounds.size().width + gutter(column)).sum();
        let height = columns
            .iter()
            .map(|column| column.bounds.size().height + 2.0 * LANE * column.edges as f64)
            .fold(0.0, f64::max);
        let cut_edges = columns.iter().map(|column| column.edges).max().unwrap_or(0);
        (frame.width / width).min(frame.height / height).min(1.0) / (1.0 + PENALTY_OF_EDGE * cut_edges as f64)
    };
    let counts = std::iter::successors(Some(1), |&count| Some(count + 1 + count / 8))
        .take_while(|&count| count <= slabs.len().min(MOST_COLUMNS));
    let best = counts
        .map(|count| columns(&slabs, count))
        .reduce(|best, next| if scale(&next) > 1.02 * scale(&best) { next } else { best });
    rearrange(job, &mut sketch, &best.filter(|columns| columns.len() > 1)?);
    Some(sketch)
}

fn gutter(column: &Slab) -> f64 {
    if column.cut.is_finite() { 2.0 * MARGIN + LANE * column.edges as f64 } else { 0.0 }
}

/// The cuts among `cuts` that a Bézier crosses, each with its parameter there, in the order met.
fn crossings(cuts: &[f64], piece: &[Point]) -> impl Iterator<Item = (usize, f64)> {
    let [start, end] = [piece[0], piece[3]].map(|point| cuts.partition_point(|&cut| cut < point.y));
    (0..start.abs_diff(end)).map(move |step| {
        let cut = if start < end { start + step } else { start - 1 - step };
        let halve = |[before, after]: [f64; 2], _| match (bezier::point_at(piece, before.midpoint(after)).y
            <= cuts[cut])
            == (start < end)
        {
            true => [before.midpoint(after), after],
            false => [before, before.midpoint(after)],
        };
        (cut, (0..30).fold([0.0, 1.0], halve)[1])
    })
}

fn slabs(job: &Job, lines: &Lines, sketch: &Sketch) -> Vec<Slab> {
    let gaps = lines.gaps();
    let mut closed = vec![0i64; gaps.len() + 1];
    let mut passing = closed.clone();
    let mark = |counts: &mut [i64], top: f64, bottom: f64| {
        counts[gaps.partition_point(|&y| y < top)] += 1;
        counts[gaps.partition_point(|&y| y < bottom)] -= 1;
    };
    sketch.frames.iter().flatten().for_each(|frame| mark(&mut closed, frame.rect.min.y, frame.rect.max.y));
    for path in &sketch.paths {
        let bounds = Rect::bounding(bezier::flatten(&path.curve));
        mark(&mut passing, bounds.min.y, bounds.max.y);
        // A cycle stays within one column.
        if path.curve[0].y > path.curve[path.curve.len() - 1].y {
            mark(&mut closed, bounds.min.y, bounds.max.y);
        }
    }
    let (mut closers, mut edges) = (0, 0);
    let open = gaps.iter().zip(closed).zip(passing).filter_map(|((&cut, closes), passes)| {
        (closers, edges) = (closers + closes, edges + passes);
        (closers == 0 && edges as usize <= MOST_EDGES_AT_CUT).then_some(Slab {
            bounds: Rect::EMPTY,
            cut,
            edges: edges as usize,
        })
    });
    let mut slabs: Vec<Slab> = open.chain([Slab { bounds: Rect::EMPTY, cut: f64::INFINITY, edges: 0 }]).collect();
    let cuts: Vec<f64> = slabs.iter().map(|slab| slab.cut).collect();
    let mut include = |slab: usize, rect: Rect| slabs[slab].bounds = slabs[slab].bounds.union(rect);
    let boxed = |centre: Point, half: Point| Rect { min: centre - half, max: centre + half };
    let nodes =
        sketch.centres.iter().enumerate().map(|(node, &centre)| boxed(centre, job.half_size(NodeId::new(node))));
    let labels = sketch.paths.iter().filter_map(|path| Some(boxed(path.label?, job.half_label(path.edge)?)));
    let corners =
        sketch.paths.iter().flat_map(|path| bezier::flatten(&path.curve)).map(|point| Rect::bounding([point]));
    for rect in nodes.chain(labels).chain(corners).chain(sketch.frames.iter().flatten().map(|frame| frame.rect)) {
        include(cuts.partition_point(|&cut| cut < rect.centre().y), rect);
    }
    for piece in sketch.paths.iter().flat_map(|path| bezier::beziers(&path.curve)) {
        for (cut, share) in crossings(&cuts, piece) {
            let x = bezier::point_at(piece, share).x;
            [cut, cut + 1].into_iter().for_each(|slab| include(slab, Rect::bounding([Point::new(x, cuts[cut])])));
        }
    }
    slabs.retain(|slab| slab.bounds != Rect::EMPTY);
    slabs
}

/// At most `count` columns of about the same height, cut where few edges pass.
fn columns(slabs: &[Slab], count: usize) -> Vec<Slab> {
    let mut columns = Vec::new();
    let mut rest = slabs;
    while let [first, .., last] | [first @ last] = rest {
        let height = (last.bounds.max.y - first.bounds.min.y) / (count - columns.len()) as f64;
        let price = |slab: &Slab| {
            ((slab.bounds.max.y - first.bounds.min.y) / height - 1.0).abs() + PRICE_OF_EDGE * slab.edges as f64
        };
        let near =
            rest.partition_point(|slab| slab.bounds.max.y - first.bounds.min.y < 1.5 * height).min(rest.len() - 1);
        let end = (0..=near)
            .filter(|_| columns.len() + 1 < count)
            .min_by(|&a, &b| price(&rest[a]).total_cmp(&price(&rest[b])))
            .unwrap_or(rest.len() - 1);
        columns.push(Slab {
            bounds: rest[..=end].iter().map(|slab| slab.bounds).fold(Rect::EMPTY, Rect::union),
            ..rest[end]
        });
        rest = &rest[end + 1..];
    }
    columns
}

fn rearrange(job: &Job, sketch: &mut Sketch, columns: &[Slab]) {
    let cuts: Vec<f64> = columns.iter().map(|column| column.cut).collect();
    let mut left = 0.0;
    // The first column has no edge above it, and starts lower to bring its nodes in line with the others.
    let headroom = |index: usize| if index == 0 { MARGIN } else { 0.0 };
    let shifts: Vec<Point> = (columns.iter().enumerate())
        .map(|(index, column)| {
            let shift = Point::new(left, headroom(index)) - column.bounds.min;
            left += column.bounds.size().width + gutter(column);
            shift
        })
        .collect();
    let shift_at = |y: f64| shifts[cuts.partition_point(|&cut| cut < y)];
    // For each cut, its edges from right to left, which is from the inside out.
    let mut abreast = vec![Vec::new(); cuts.len()];
    for path in &sketch.paths {
        for piece in bezier::beziers(&path.curve) {
            crossings(&cuts, piece)
                .for_each(|(cut, share)| abreast[cut].push((bezier::point_at(piece, share).x, path.edge)));
        }
    }
    abreast.iter_mut().for_each(|edges| edges.order_by(|a, b| b.0.total_cmp(&a.0)));
    for Path { edge, curve, label } in &mut sketch.paths {
        let radius = if job.style() == EdgeStyle::Spline { MARGIN } else { job.edge(*edge).corner_radius };
        let (mut wrapped, mut shift) = (vec![curve[0] + shift_at(curve[0].y)], shift_at(curve[0].y));
        for piece in bezier::beziers(curve) {
            let (mut rest, mut done) = ([piece[0], piece[1], piece[2], piece[3]], 0.0);
            for (cut, share) in crossings(&cuts, piece) {
                let [a, b, joint, c, d] = bezier::split(&rest, (share - done) / (1.0 - done));
                wrapped.extend([a, b, joint].map(|point| point + shift));
                let depth = abreast[cut].iter().position(|other| other.1 == *edge).unwrap_or(0) as f64;
                let [foot, head] = [cut, cut + 1].map(|column| joint + shifts[column]);
                let lane = columns[cut].bounds.max.x + shifts[cut].x + MARGIN + LANE * depth;
                let (bottom, top) =
                    (foot.y + LANE * (depth + 0.5), head.y - LANE * (abreast[cut].len() as f64 - depth));
                let corners =
                    [(foot.x, bottom), (lane, bottom), (lane, top), (head.x, top)].map(|(x, y)| Point::new(x, y));
                let mut way: Vec<Point> = [foot].into_iter().chain(corners).chain([head]).collect();
                let is_rising = piece[0].y > piece[3].y;
                if is_rising {
                    way.reverse();
                }
                rounding::extend(&mut wrapped, &way, Rounding::Radius(radius));
                (rest, done, shift) = ([joint, c, d, piece[3]], share, shifts[cut + usize::from(!is_rising)]);
            }
            wrapped.extend(rest[1..].iter().map(|&point| point + shift));
        }
        *curve = wrapped;
        *label = label.map(|centre| centre + shift_at(centre.y));
    }
    sketch.centres.iter_mut().for_each(|centre| *centre = *centre + shift_at(centre.y));
    for frame in sketch.frames.iter_mut().flatten() {
        let shift = shift_at(frame.rect.centre().y);
        (frame.rect, frame.title) = (frame.rect.shifted(shift), frame.title.map(|title| title + shift));
    }
}
