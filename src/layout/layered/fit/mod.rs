//! The layered drawings that may show larger in a frame than the plain one.

mod pinned;
mod stagger;
mod wrap;

use super::job::{Gaps, Goal, Job};
use super::layering::{Levels, Searches};
use super::pipeline::{self, Arrangement};
use super::placement::LEEWAY;
use crate::geometry::Size;
use crate::layout::compose::fitting::Best;
use crate::layout::model::nesting::Nesting;
use crate::layout::options::Options;
use crate::layout::problem::{Problem, Settings};
use crate::layout::solution::Error;
use crate::support::sorting::Sorting;

/// The gaps that take the place of the default ones. Gaps that the author chose are kept.
const TIGHT_NODE_GAP: f64 = 10.0;
const TIGHT_LEVEL_GAP: f64 = 28.0;
const TIGHT_EDGE_GAP: f64 = 6.0;
/// The share of spare height that all strips get alike; the rest is for the crowded ones.
const SPARE_FOR_ALL: f64 = 0.6;
/// The heights tried, each this much more than the last.
const HEIGHT_STEP: f64 = 1.08;
/// The levels may grow by this factor, and by the root of the nodes. Beyond that the hierarchy is lost in its edges.
const MOST_STRETCH: usize = 2;
/// The most promising heights that are drawn; only one for a graph with this many nodes and edges.
const PLANS_DRAWN: usize = 3;
const LARGE: usize = 2000;

/// Offers the drawing wrapped if it is too tall, and otherwise with the height to spare given back to its
/// strips. Gives its size before either.
fn offer(best: &mut Best, job: &Job, mut drawing: Arrangement) -> Size {
    let (mut kept, room) = (None, job.direction().size(best.room));
    let layout = drawing.finish(job, || kept.insert(drawing.route(job)).clone());
    let size = job.direction().size(layout.size);
    let spare_height = room.height * (size.width / room.width).max(1.0) - size.height;
    if spare_height > 0.0 {
        let strips = drawing.lines.lines.len() as f64 / 2.0;
        let added = (SPARE_FOR_ALL * spare_height / strips).min(TIGHT_LEVEL_GAP);
        let gaps = Gaps { level: job.gaps.level + added, ..job.gaps };
        let job = Job { spare_height: spare_height - added * strips, gaps, ..*job };
        drawing.restack(&job);
        best.offer(drawing.complete(&job));
    } else {
        best.offer(layout);
        if let Some(wrapped) = kept.and_then(|sketch| wrap::wrap(job, &drawing.lines, sketch, room)) {
            best.offer(drawing.finish(job, || wrapped));
        }
    }
    size
}

fn tightened(settings: &Settings) -> Gaps {
    let gaps = Gaps::new(
        if settings.node_gap_is_given { settings.node_gap } else { TIGHT_NODE_GAP },
        if settings.level_gap_is_given { settings.level_gap } else { TIGHT_LEVEL_GAP },
    );
    Gaps { edge: gaps.edge.min(TIGHT_EDGE_GAP), node_to_edge: gaps.node_to_edge.min(TIGHT_NODE_GAP), ..gaps }
}

/// Tries tighter gaps, columns, a placement that gives up straightness, and then more levels.
pub fn reshape(problem: &Problem, options: &Options, searches: &Searches, best: &mut Best) -> Result<(), Error> {
    let nesting = Nesting::of(problem);
    let job = Job { gaps: tightened(&problem.settings), spare_height: 0.0, ..Job::new(problem, options, &nesting) };
    let (layered, room) = (pipeline::assign_levels(&job, searches)?, job.direction().size(best.room));
    let drawing = pipeline::arrange(&job, &layered, &layered.levels)?;
    // A narrow ordering aims at a widest row that is shorter by this factor.
    let least_width = drawing.least_width() / LEEWAY;
    let loose = offer(best, &job, drawing);
    let too_tall = loose.height / room.height > loose.width / room.width;
    // One that is too tall gains from being narrower only if that makes room for a second column.
    if best.scale() >= 1.0 || (too_tall && 2.0 * least_width / room.width >= loose.height / room.height) {
        return Ok(());
    }
    // As narrow as is of any use for a drawing of some height.
    let narrowed = |height: f64| Job { goal: Goal::Within(room.width * (height / room.height).max(1.0)), ..job };
    let squeezed = if too_tall { Job { goal: Goal::Narrowest, ..job } } else { narrowed(loose.height) };
    offer(best, &squeezed, pipeline::arrange(&squeezed, &layered, &layered.levels)?);
    let Some(pinned) = pinned::pinned_sets(&job, &layered).filter(|_| !too_tall) else { return Ok(()) };
    let natural = layered.levels.iter().max().map_or(1, |&last| last + 1);
    let level_height = (loose.height + job.gaps.level) / natural as f64;
    let height_of = |levels: usize| levels as f64 * level_height - job.gaps.level;
    let heights = std::iter::successors(Some(natural), |&levels| Some((levels as f64 * HEIGHT_STEP).ceil() as usize));
    let most_levels = natural * MOST_STRETCH + (problem.nodes.len() as f64).sqrt() as usize;
    let mut plans: Vec<(f64, usize, Levels)> = Vec::new();
    for levels in heights.take_while(|&levels| levels <= most_levels) {
        let promised = plans.iter().map(|plan| plan.0).fold(best.scale(), f64::max);
        if promised >= 1.0 || room.height / height_of(levels) < 0.85 * promised {
            break;
        }
        options.progress.report(format_args!("fitting: {levels} levels"));
        let staggered = stagger::stagger(&job, &layered, &pinned, levels);
        let size = job.direction().size(Size::new(LEEWAY * staggered.width, height_of(levels)));
        plans.push((best.scale_of(size), levels, staggered.levels));
    }
    plans.order_by(|a, b| b.0.total_cmp(&a.0));
    plans.truncate(if problem.nodes.len() + problem.edges.len() < LARGE { PLANS_DRAWN } else { 1 });
    plans.order_by_key(|plan| plan.1);
    for (_, height, levels) in plans {
        let job = narrowed(height_of(height));
        offer(best, &job, pipeline::arrange(&job, &layered, &levels)?);
    }
    Ok(())
}
