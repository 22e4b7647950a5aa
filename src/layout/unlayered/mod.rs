//! What the engines without levels share. Each only places a connected network; the rest is done here.

mod clusters;
pub mod network;
pub mod overlap;

use self::clusters::Arrangement;
use self::network::{Network, Places};
use super::compose::fitting::Best;
use super::compose::{Engine, packing, ratio};
use super::edges::fixed::route_fixed;
use super::labels::titles;
use super::model::report::Report;
use super::options::Options;
use super::problem::{Direction, Problem, Spacing};
use super::solution::{Error, Frame, Layout};
use crate::geometry::{Point, Rect, Size};
use crate::support::threads::map_all;

/// Between components.
const COMPONENT_GAP: f64 = 24.0;
/// The shape that components are packed to.
const LANDSCAPE: Size = Size::new(4.0, 3.0);
/// The factors by which positions are drawn together to fit a frame.
const SQUEEZES: [f64; 3] = [1.0, 0.85, 0.7];
/// Up to this many clusters times edges, titles slide out of the way of edges.
const TITLE_TESTS: usize = 5_000_000;

pub trait Placer: Sync {
    /// Whether a cluster is placed on its own and then as one body, rather than together with all other nodes.
    const NESTS_CLUSTERS: bool;

    /// The centres of a connected network of two bodies or more.
    fn place(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places;
}

pub struct Unlayered<P>(pub P);

impl<P: Placer> Engine for Unlayered<P> {
    fn lay_out(&self, problem: &Problem, options: &Options) -> Result<Layout, Error> {
        let mut report = Report::new(options);
        let placed = report.step("placement", |_| self.arrange(problem, options));
        let mut layout = report.step("routing", |_| {
            ratio::stretch(problem, draw(problem, &placed), |factors| {
                draw(problem, &scaled(problem, &placed.centres, factors))
            })
        });
        report.warnings.append(&mut layout.warnings);
        Ok(report.attach_to(layout))
    }

    /// Turns the drawing to the frame, and draws its nodes together.
    fn reshape(&self, problem: &Problem, options: &Options, best: &mut Best) -> Result<(), Error> {
        if problem.nodes.iter().any(|node| node.position.is_some()) {
            return Ok(());
        }
        let mut centres = self.arrange(problem, options).centres;
        let size = Rect::bounding(centres.iter().copied()).size();
        if (size.width > size.height) != (best.room.width > best.room.height) {
            centres.iter_mut().for_each(|centre| *centre = Point::new(centre.y, centre.x));
        }
        for squeeze in SQUEEZES {
            let layout = draw(problem, &scaled(problem, &centres, Size::new(squeeze, squeeze)));
            best.offer(Layout { stats: best.layout.stats.clone(), ..layout });
        }
        Ok(())
    }
}

impl<P: Placer> Unlayered<P> {
    fn arrange(&self, problem: &Problem, options: &Options) -> Arrangement {
        let spacing = &problem.settings.spacing;
        let options = &Options { seed: spacing.seed.unwrap_or(options.seed), ..options.clone() };
        let place = |network: &Network| self.place_components(network, spacing, options);
        let placed = if P::NESTS_CLUSTERS || problem.clusters.is_empty() {
            clusters::nest(problem, None, place)
        } else {
            separated(problem, &(*place(&clusters::with_hubs(problem)))[..problem.nodes.len()])
        };
        match transformed(problem, &placed.centres) {
            Some(centres) => separated(problem, &centres),
            None => placed,
        }
    }

    /// Components with a pinned body stay where they are, and the others are packed beside them.
    fn place_components(&self, network: &Network, spacing: &Spacing, options: &Options) -> Places {
        let place = |network: &Network| {
            let mut places = match &*network.bodies {
                [only] => vec![only.start.unwrap_or_default()].into(),
                _ => self.0.place(network, spacing, options),
            };
            overlap::remove(&network.bodies, &mut places, spacing);
            places
        };
        let Some(components) = network.components() else { return place(network) };
        let placed = map_all(components.iter().collect(), network.bodies.len() > 500, |one| place(&one.network));
        let bounds: Vec<Rect> = components
            .iter()
            .zip(&placed)
            .map(|(one, places)| one.network.bounds(places).grown(COMPONENT_GAP / 2.0))
            .collect();
        let (pinned, free): (Vec<usize>, Vec<usize>) =
            (0..components.len()).partition(|&one| components[one].network.has_pins());
        let taken = pinned.iter().map(|&one| bounds[one]).reduce(Rect::union).unwrap_or_default();
        let sizes: Vec<Size> = free.iter().map(|&one| bounds[one].size()).collect();
        let mut shifts = vec![Point::default(); components.len()];
        for (&one, corner) in free.iter().zip(packing::tightly(&sizes, LANDSCAPE)) {
            shifts[one] = Point::new(taken.max.x, taken.min.y) + corner - bounds[one].min;
        }
        let mut places = Places::filled(Point::default(), network.bodies.len());
        for ((component, own), shift) in components.iter().zip(&placed).zip(shifts) {
            component.members.iter().zip(own).for_each(|(&body, &at)| places[body] = at + shift);
        }
        if pinned.len() > 1 {
            overlap::remove(&network.bodies, &mut places, spacing);
        }
        places
    }
}

/// Given positions after `normalize`, `scale` and `overlap`, with new frames. `None` if those move nothing.
pub fn adjust(problem: &Problem, centres: &[Point]) -> Option<(Vec<Point>, Vec<Option<Frame>>)> {
    let moved = transformed(problem, centres);
    if moved.is_none() && !overlap::is_needed(&network::bodies(problem), centres, &problem.settings.spacing) {
        return None;
    }
    let Arrangement { centres, frames } = separated(problem, moved.as_deref().unwrap_or(centres));
    Some((centres, frames))
}

/// Applies `normalize` and `scale`, if either is set.
fn transformed(problem: &Problem, centres: &[Point]) -> Option<Vec<Point>> {
    let Spacing { first_edge_angle, scale, .. } = problem.settings.spacing;
    let first_edge =
        problem.edges.iter().filter(|edge| edge.tail.node != edge.head.node).min_by_key(|edge| edge.tail.node);
    let turn = first_edge_angle.zip(first_edge).map(|(degrees, edge)| {
        -degrees.to_radians() - (centres[edge.head.node.index()] - centres[edge.tail.node.index()]).angle()
    });
    let factors = scale.or(turn.map(|_| Size::new(1.0, 1.0)))?;
    let turn = Point::at_angle(turn.unwrap_or(0.0));
    Some(centres.iter().map(|centre| centre.turned(turn).stretched(factors)).collect())
}

fn scaled(problem: &Problem, centres: &[Point], factors: Size) -> Arrangement {
    separated(problem, &centres.iter().map(|centre| centre.stretched(factors)).collect::<Vec<_>>())
}

/// Parts nodes and clusters that overlap, from the innermost cluster outwards.
fn separated(problem: &Problem, centres: &[Point]) -> Arrangement {
    clusters::nest(problem, Some(centres), |network| {
        let mut places: Places = network.bodies.iter().map(|body| body.start.unwrap_or_default()).collect();
        overlap::remove(&network.bodies, &mut places, &problem.settings.spacing);
        places
    })
}

fn draw(problem: &Problem, placed: &Arrangement) -> Layout {
    let mut layout = route_fixed(problem, &placed.centres, &placed.frames);
    if problem.clusters.len() * problem.edges.len() <= TITLE_TESTS {
        for (frame, cluster) in layout.clusters.iter_mut().zip(&problem.clusters) {
            let (Some(frame), Some(title)) = (frame, cluster.title) else { continue };
            let curves = layout.edges.iter().map(|route| &route.curve[..]);
            let (at, half) = (titles::place(title, frame.rect, Direction::Down, curves), title.size.width / 2.0);
            frame.title = Some(Point::new(at.x.max(frame.rect.min.x + half).min(frame.rect.max.x - half), at.y));
        }
    }
    layout.crop(problem);
    layout
}
