//! What the engines without levels share. Each only places a connected network; the rest is done here.

pub mod boxes;
pub mod clusters;
mod components;
pub mod docks;
pub mod hierarchy;
pub mod laplacian;
pub mod network;
pub mod overlap;
pub mod scaling;

use self::boxes::Boxes;
use self::clusters::{Arrangement, Pins};
use self::network::{Body, Network, Places};
use super::compose::fitting::Best;
use super::compose::{Engine, ratio};
use super::edges::fixed::try_route_fixed;
use super::labels::titles;
use super::model::report::Report;
use super::options::{EngineKind, Options, Progress};
use super::problem::{Direction, Edge, Node, Overlap, Problem, Spacing};
use super::solution::{Error, Frame, Layout};
use crate::geometry::{Point, Rect, Size};
use crate::ids::NodeId;
use crate::support::index::Id;

/// The shape that boxes are packed to.
pub const LANDSCAPE: Size = Size::new(4.0, 3.0);
/// The factors by which positions are drawn together to fit a frame.
const SQUEEZES: [f64; 3] = [1.0, 0.85, 0.7];
/// Up to this many clusters times edges, titles slide out of the way of edges.
const TITLE_TESTS: usize = 5_000_000;
/// Added to the crossings of two arrangements before they are compared. More lets the length of the edges decide.
const FEW_CROSSINGS: f64 = 2.0;

pub trait Placer: Sync {
    /// Whether it can place the nodes of all clusters together. Any can place a cluster on its own, and then as one body.
    const MINGLES_CLUSTERS: bool;

    /// The centres of a connected network of two bodies or more.
    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places;
}

pub struct Unlayered<P>(pub P);

impl<P: Placer> Engine for Unlayered<P> {
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error> {
        let mut report = Report::new(options);
        let placed = report.step("placement", |_| self.arrange(problem, options));
        finish(problem, options, &placed, report)
    }

    /// Turns the drawing to the frame, and draws its nodes together.
    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
        if problem.nodes.iter().any(|node| node.position.is_some()) || problem.settings.spacing.descent.is_some() {
            return Ok(());
        }
        let mut centres = self.arrange(problem, options).centres;
        let size = Rect::bounding(centres.iter().copied()).size();
        if (size.width > size.height) != (best.room.width > best.room.height) {
            centres.iter_mut().for_each(|centre| *centre = centre.transposed());
        }
        for squeeze in SQUEEZES {
            let squeezed = scaled(problem, &centres, Size::new(squeeze, squeeze), &options.progress);
            let layout = draw(problem, &squeezed, &options.progress)?;
            best.offer(Layout { stats: best.layout.stats.clone(), ..layout });
        }
        Ok(())
    }
}

impl<P: Placer> Unlayered<P> {
    fn arrange(&self, problem: &Problem, options: &Options) -> Arrangement {
        let options = &Options { seed: problem.settings.spacing.seed.unwrap_or(options.seed), ..options.clone() };
        let pins = if options.engine == EngineKind::ClusteredStress { Pins::Relative } else { Pins::Absolute };
        let problem = &*scaling::fit_pins(problem, pins, &options.progress);
        let placed = self.place_clusters(problem, pins, options);
        let has_pins = problem.nodes.iter().any(|node| node.position.is_some());
        match transformed(problem, &placed.centres) {
            Some(centres) => separated(problem, &centres, &options.progress),
            // Pins are parted one by one, which may leave their frames in each other's way.
            None if has_pins && problem.settings.spacing.overlap.moves_pins() && !problem.clusters.is_empty() => {
                separated(problem, &placed.centres, &options.progress)
            }
            None => placed,
        }
    }

    /// Clusters that are placed together mind the edges between them. Placed one by one, they stay compact.
    fn place_clusters(&self, problem: &Problem, pins: Pins, options: &Options) -> Arrangement {
        let spacing = &problem.settings.spacing;
        let place = |network: &Network| components::place(&self.0, network, spacing, options);
        let nested = || clusters::nest(problem, pins, true, |_, network| place(network));
        let is_relative = |node: &Node| pins == Pins::Relative && node.cluster.is_some() && node.position.is_some();
        let ends_at_frame = |edge: &Edge| edge.tail.cluster.or(edge.head.cluster).is_some();
        let needs_frames = spacing.descent.is_some()
            || problem.nodes.iter().any(is_relative)
            || problem.edges.iter().any(ends_at_frame);
        if !P::MINGLES_CLUSTERS || problem.clusters.is_empty() || needs_frames {
            return nested();
        }
        let together = &(*place(&clusters::with_hubs(problem)))[..problem.nodes.len()];
        let together = separated(problem, together, &options.progress);
        if spacing.overlap == Overlap::Keep || problem.nodes.iter().any(|node| node.position.is_some()) {
            return together;
        }
        let (nested, network) = (nested(), Network::of(problem));
        if disorder(&network, &nested) < disorder(&network, &together) { nested } else { together }
    }
}

/// Grows with the crossings, the length of the links and the size of the drawing.
fn disorder(network: &Network, placed: &Arrangement) -> f64 {
    let places: Places = placed.centres.clone().into();
    let length: f64 = network.links.iter().map(|link| places[link.ends[0]].distance(places[link.ends[1]])).sum();
    let size = network.bounds(&places).size();
    (network.crossings(&places) + FEW_CROSSINGS) * (length + 1.0) * (size.width + size.height)
}

/// Routes the edges of a placed graph, and stretches it to its `ratio`.
pub fn finish(problem: &Problem, options: &Options, placed: &Arrangement, mut report: Report) -> Result<Layout, Error> {
    let progress = &options.progress;
    let mut layout = report.step("routing", |_| {
        // Only cancelling makes a drawing fail, and that is noticed below.
        let redraw =
            |factors| draw(problem, &scaled(problem, &placed.centres, factors, progress), progress).unwrap_or_default();
        draw(problem, placed, progress).map(|plain| ratio::stretch(problem, plain, redraw))
    })?;
    progress.go_on()?;
    report.warnings.append(&mut layout.warnings);
    Ok(report.attach_to(layout))
}

/// The node that rings would lie round, in the largest component. `None` without nodes.
pub fn central_node(problem: &Problem) -> Option<NodeId> {
    let network = Network::of(problem);
    let root = match network.components() {
        None => network.root(),
        Some(components) => {
            let largest = components.iter().rev().max_by_key(|component| component.members.len())?;
            largest.members[largest.network.root()]
        }
    };
    Some(NodeId::new(root.index()))
}

/// Given positions after `normalize`, `scale` and `overlap`, with new frames. `None` if those move nothing.
pub fn adjust(problem: &Problem, centres: &[Point], progress: &Progress) -> Option<(Vec<Point>, Vec<Option<Frame>>)> {
    let (moved, spacing) = (transformed(problem, centres), &problem.settings.spacing);
    let overlap = || !Boxes::new(&network::bodies(problem), spacing).pairs(&centres.to_vec().into(), 0.0).is_empty();
    if moved.is_none() && (spacing.overlap == Overlap::Keep || !overlap()) {
        return None;
    }
    let Arrangement { centres, frames } = separated(problem, moved.as_deref().unwrap_or(centres), progress);
    Some((centres, frames))
}

/// Applies `normalize`, `scale`, and the values of `overlap` that scale. `None` if none does anything.
fn transformed(problem: &Problem, centres: &[Point]) -> Option<Vec<Point>> {
    let Spacing { first_edge_angle, scale, descent, .. } = problem.settings.spacing;
    // A hierarchy is parted already, and turning or shrinking it would make links rise.
    let first_edge_angle = first_edge_angle.filter(|_| descent.is_none());
    // That of the first node which has any, and one that leaves it if there is a choice.
    let spanning = problem.edges.iter().filter(|edge| edge.tail.node != edge.head.node);
    let first_edge = spanning.min_by_key(|edge| (edge.tail.node.min(edge.head.node), edge.tail.node));
    let turn = first_edge_angle.zip(first_edge).map(|(degrees, edge)| {
        -degrees.to_radians() - (centres[edge.head.node.index()] - centres[edge.tail.node.index()]).angle()
    });
    let turned = |centre: &Point| turn.map_or(*centre, |turn| centre.turned(Point::at_angle(turn)));
    let mut places: Places = centres.iter().map(turned).collect();
    let is_rescaled = !centres.is_empty() && descent.is_none() && scaling::rescale(problem, &mut places);
    let factors = scale.or((is_rescaled || turn.is_some()).then_some(Size::new(1.0, 1.0)))?;
    Some(places.iter().map(|at| at.stretched(factors)).collect())
}

fn scaled(problem: &Problem, centres: &[Point], factors: Size, progress: &Progress) -> Arrangement {
    separated(problem, &centres.iter().map(|centre| centre.stretched(factors)).collect::<Vec<_>>(), progress)
}

/// Parts nodes and clusters that overlap, from the innermost cluster outwards.
fn separated(problem: &Problem, centres: &[Point], progress: &Progress) -> Arrangement {
    let spacing = &problem.settings.spacing;
    let placed = |(body, &at): (&Body, &Point)| Body {
        start: Some(at),
        is_pinned: body.is_pinned && !spacing.overlap.moves_pins(),
        ..*body
    };
    let bodies = network::bodies(problem).iter().zip(centres).map(placed).collect();
    clusters::enclose(problem, &bodies, |bodies, places| overlap::remove(bodies, places, spacing, progress))
}

fn draw(problem: &Problem, placed: &Arrangement, progress: &Progress) -> Result<Layout, Error> {
    let mut layout = try_route_fixed(problem, &placed.centres, &placed.frames, progress)?;
    if problem.clusters.len().saturating_mul(problem.edges.len()) <= TITLE_TESTS {
        for (frame, cluster) in layout.clusters.iter_mut().zip(&problem.clusters) {
            let (Some(frame), Some(title)) = (frame, cluster.title) else { continue };
            let curves = layout.edges.iter().map(|route| &route.curve[..]);
            let (at, half) = (titles::place(title, frame.rect, Direction::Down, curves), title.size.width / 2.0);
            frame.title = Some(Point::new(at.x.max(frame.rect.min.x + half).min(frame.rect.max.x - half), at.y));
        }
    }
    layout.crop(problem);
    Ok(layout)
}
