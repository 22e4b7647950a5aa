//! Lays a graph out so that it can be shown as large as possible in a frame.
//!
//! The measure is the "max scale" of Rüegg, Adolf, Cyruk, Flohr and von Hanxleden (2017). Several drawings are made,
//! from the plainest to the most reshaped, and a later one wins only if it is shown noticeably larger.

mod stagger;
mod wrap;

use super::job::{Gaps, Job};
use super::nesting::Nesting;
use super::options::{Fit, Options};
use super::packing::{self, pieces};
use super::phases::{self, Drawing, Levels};
use super::placement::LEEWAY;
use super::problem::{Packing, Problem, Settings};
use super::solution::{Error, Layout};
use crate::geometry::Size;

/// How much larger a more reshaped drawing must be shown.
const WORTHWHILE: f64 = 1.05;
/// Added to the crossings of two drawings before they are compared.
const FEW_CROSSINGS: u64 = 8;
/// The gaps that take the place of the default ones. Gaps that the author chose are kept.
const TIGHT_NODE_GAP: f64 = 10.0;
const TIGHT_LEVEL_GAP: f64 = 28.0;
const TIGHT_EDGE_GAP: f64 = 6.0;
/// The share of spare height that all strips get alike; the rest is for the crowded ones.
const SPARE_FOR_ALL: f64 = 0.6;
/// The heights tried, each this much more than the last.
const HEIGHT_STEP: f64 = 1.08;
/// The levels may grow by this factor, and by the root of the nodes. Beyond that the hierarchy is lost in its edges.
const MOST_STRETCH: u32 = 2;
/// The most promising heights that are drawn; only one for a graph with this many nodes and edges.
const PLANS_DRAWN: usize = 3;
const LARGE: usize = 2000;

pub fn frame(problem: &Problem, options: &Options) -> Option<Size> {
    match options.fit? {
        Fit::Frame(frame) => Some(frame),
        Fit::GraphSize => problem.settings.frame,
    }
}

pub fn lay_out(problem: &Problem, options: &Options, frame: Size) -> Result<Layout, Error> {
    let plain = super::lay_out(problem, &Options { fit: None, ..options.clone() })?;
    let room = Size::new(frame.width, (frame.height - problem.settings.caption.height).max(frame.height / 2.0));
    let mut best = Best { room, layout: plain };
    if best.scale() < 1.0 {
        if problem.settings.packing.is_none_or(|packing| packing.array.is_none()) {
            reshape(problem, options, &mut best)?;
        }
        repack(problem, options, &mut best)?;
    }
    Ok(Layout { fitted_to: Some(frame), ..best.layout })
}

struct Best {
    room: Size,
    layout: Layout,
}

impl Best {
    fn scale_of(&self, size: Size) -> f64 {
        (self.room.width / size.width).min(self.room.height / size.height).min(1.0)
    }

    fn scale(&self) -> f64 {
        self.scale_of(self.layout.size)
    }

    fn offer(&mut self, layout: Layout) {
        let bends = |layout: &Layout| layout.edges.iter().map(|route| route.curve.len() as u64 / 6).sum::<u64>();
        let tangle = |layout: &Layout| (layout.stats.crossings + bends(layout) / 2 + FEW_CROSSINGS) as f64;
        // The fourth root: twice the crossings and bends must be paid for with a fifth more size.
        let toll = (tangle(&layout) / tangle(&self.layout)).sqrt().sqrt();
        let scale = self.scale_of(layout.size);
        if (scale >= 1.0 || scale >= WORTHWHILE * toll * self.scale()) && self.scale() < 1.0 {
            self.layout = layout;
        }
    }

    /// Offers the drawing wrapped if it is too tall, and otherwise with the height to spare given back to its
    /// strips. Gives its size before either.
    fn offer_drawing(&mut self, job: &Job, mut drawing: Drawing) -> Size {
        let (layout, room) = (drawing.complete(job, |_| ()), job.direction().size(self.room));
        let size = job.direction().size(layout.size);
        let spare_height = room.height * (size.width / room.width).max(1.0) - size.height;
        if spare_height > 0.0 {
            let strips = drawing.lines.lines.len() as f64 / 2.0;
            let added = (SPARE_FOR_ALL * spare_height / strips).min(TIGHT_LEVEL_GAP);
            let gaps = Gaps { level: job.gaps.level + added, ..job.gaps };
            let job = Job { spare_height: spare_height - added * strips, gaps, ..*job };
            drawing.restack(&job);
            self.offer(drawing.complete(&job, |_| ()));
        } else {
            self.offer(layout);
            self.offer(drawing.complete(job, |sketch| wrap::wrap(job, &drawing.lines, sketch, room)));
        }
        size
    }
}

fn tightened(settings: &Settings) -> Gaps {
    let usual = Settings::default();
    let tighten = |gap: f64, usual: f64, tight: f64| if gap == usual { tight } else { gap };
    let gaps = Gaps::new(
        tighten(settings.node_gap, usual.node_gap, TIGHT_NODE_GAP),
        tighten(settings.level_gap, usual.level_gap, TIGHT_LEVEL_GAP),
    );
    Gaps { edge: gaps.edge.min(TIGHT_EDGE_GAP), node_to_edge: gaps.node_to_edge.min(TIGHT_NODE_GAP), ..gaps }
}

/// Tries tighter gaps, columns, a placement that gives up straightness, and then more levels.
fn reshape(problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
    let nesting = Nesting::of(problem);
    let job = Job { gaps: tightened(&problem.settings), spare_height: 0.0, ..Job::new(problem, options, &nesting) };
    let (layered, room) = (Levels::assign(&job)?, job.direction().size(best.room));
    let loose = best.offer_drawing(&job, phases::draw(&job, &layered)?);
    if best.scale() >= 1.0 {
        return Ok(());
    }
    // As narrow as is of any use for a drawing of some height.
    let narrowed = |height: f64| Job { max_width: Some(room.width * (height / room.height).max(1.0)), ..job };
    let too_tall = loose.height / room.height > loose.width / room.width;
    let squeezed = if too_tall { Job { max_width: Some(0.0), ..job } } else { narrowed(loose.height) };
    best.offer_drawing(&squeezed, phases::draw(&squeezed, &layered)?);
    if !job.levels_are_free() || too_tall {
        return Ok(());
    }
    let natural = layered.levels.iter().max().map_or(1, |&last| last + 1);
    let level_height = (loose.height + job.gaps.level) / f64::from(natural);
    let height_of = |levels: u32| f64::from(levels) * level_height - job.gaps.level;
    let heights = std::iter::successors(Some(natural), |&levels| Some((f64::from(levels) * HEIGHT_STEP).ceil() as u32));
    let most_levels = natural * MOST_STRETCH + (problem.nodes.len() as f64).sqrt() as u32;
    let mut plans: Vec<(f64, u32, Vec<u32>)> = Vec::new();
    for levels in heights.take_while(|&levels| levels <= most_levels) {
        let promised = plans.iter().map(|plan| plan.0).fold(best.scale(), f64::max);
        if promised >= 1.0
            || room.height / height_of(levels) < 0.85 * promised
            || options.max_height.is_some_and(|most| levels > most)
        {
            break;
        }
        options.progress.report(format_args!("fitting: {levels} levels"));
        let staggered = stagger::stagger(&job, &layered, levels);
        let size = job.direction().size(Size::new(LEEWAY * staggered.width, height_of(levels)));
        plans.push((best.scale_of(size), levels, staggered.levels));
    }
    plans.sort_by(|a, b| b.0.total_cmp(&a.0));
    plans.truncate(if problem.nodes.len() + problem.edges.len() < LARGE { PLANS_DRAWN } else { 1 });
    plans.sort_by_key(|plan| plan.1);
    for (_, height, levels) in plans {
        let job = narrowed(height_of(height));
        best.offer_drawing(&job, phases::draw_on(&job, &layered, &levels)?);
    }
    Ok(())
}

/// Packs the unconnected pieces to the shape of the frame, each fitted to what all of them will need.
fn repack(problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
    if best.scale() >= 1.0 {
        return Ok(());
    }
    let pieces = pieces::cut(problem);
    if pieces.len() < 2 {
        return Ok(());
    }
    let packing = problem
        .settings
        .packing
        .unwrap_or(Packing { margin: TIGHT_NODE_GAP.max(problem.settings.node_gap), array: None });
    let plain = packing::each(&pieces, |piece| super::lay_out_whole(piece, options))?;
    let area: f64 =
        plain.iter().map(|layout| (layout.size.width + packing.margin) * (layout.size.height + packing.margin)).sum();
    let growth = (0.7 * area / (best.room.width * best.room.height)).sqrt().max(1.0);
    let share = Size::new(best.room.width * growth, best.room.height * growth);
    let fitted = packing::each(&pieces, |piece| lay_out(piece, options, share))?;
    for layouts in [plain, fitted] {
        let corners = packing::corners(&pieces, &layouts, packing, best.room);
        best.offer(pieces::join(problem, &pieces, layouts, &corners));
    }
    Ok(())
}
