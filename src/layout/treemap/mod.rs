//! The engine behind `patchwork`: a square, cut into a tile for each cluster and node. Edges are not drawn.

mod squarify;

use super::compose;
use super::labels::{floating, titles};
use super::model::nesting::{self, Nesting, ROOT, Scope};
use super::model::report::Report;
use super::options::Options;
use super::problem::{Direction, Problem};
use super::solution::{Error, Frame, Layout, Place, Route};
use crate::geometry::{Point, Rect, Size};
use crate::limits::LONGEST_LENGTH;
use crate::support::index::IndexVec;
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// In square points: what an `area` of 1 takes at the least, as measured in the drawings of Graphviz.
const UNIT_AREA: f64 = 1000.0;
/// The drawing grows until all labels fit, but to no more than this many times what the median one needs.
const MOST_GROWTH: f64 = 2.0;
/// A title takes a strip as wide as its cluster, which is known only from a cut. More cuts make the areas more exact.
const CUTS: usize = 5;

pub fn lay_out(problem: &Problem, options: &Options) -> Result<Layout, Error> {
    let mut report = Report::new(options);
    let tiling = report.step("placement", |_| {
        let tree = Tree::new(problem);
        let growth = tree.cut(UNIT_AREA).growth_for_labels(problem);
        tree.cut(UNIT_AREA * growth * growth)
    });
    options.progress.go_on()?;
    if !problem.edges.is_empty() {
        report.warn("its edges are not drawn: a treemap has no room for them");
    }
    let frames = tiling.frames.iter().skip(1).zip(&problem.clusters).map(|(&rect, cluster)| {
        let rect = rect?;
        let title = cluster.title.map(|title| titles::place(title, rect, Direction::Down, std::iter::empty()));
        Some(Frame { rect, title })
    });
    let mut layout = Layout {
        size: tiling.frames[ROOT].unwrap_or_default().size(),
        nodes: tiling.tiles.iter().map(|tile| Place { centre: tile.centre(), ..Place::default() }).collect(),
        edges: vec![Route::default(); problem.edges.len()],
        clusters: frames.collect(),
        tiles: tiling.tiles.iter().map(|tile| tile.size()).collect(),
        fitted_to: compose::frame(problem, options),
        ..Layout::default()
    };
    floating::place_floating(problem, &mut layout);
    Ok(report.attach_to(layout))
}

#[derive(Clone, Copy)]
enum Member {
    Node(usize),
    Cluster(Scope),
}

struct Tree<'a> {
    problem: &'a Problem,
    nesting: Nesting,
    members: Lists<Member, Scope>,
}

struct Tiling {
    tiles: Vec<Rect>,
    /// `None` without nodes.
    frames: IndexVec<Scope, Option<Rect>>,
}

impl<'a> Tree<'a> {
    fn new(problem: &'a Problem) -> Self {
        let nesting = Nesting::of(problem);
        let nodes =
            problem.nodes.iter().enumerate().map(|(index, node)| (nesting::number(node.cluster), Member::Node(index)));
        let clusters = nesting.clusters().map(|scope| (nesting.parent(scope), Member::Cluster(scope)));
        let members = Lists::new(nesting.len(), clusters.chain(nodes));
        Self { problem, nesting, members }
    }

    fn title_height(&self, scope: Scope) -> f64 {
        let title = nesting::cluster(scope).and_then(|cluster| self.problem.clusters[cluster.index()].title);
        title.map_or(0.0, |title| title.size.height)
    }

    /// `unit` is in square points.
    fn cut(&self, unit: f64) -> Tiling {
        let total: f64 = self.problem.nodes.iter().map(|node| node.area.unwrap_or(1.0)).sum();
        let unit = unit.min(LONGEST_LENGTH * LONGEST_LENGTH / (2.0 * total));
        let mut tiling = Tiling {
            tiles: vec![Rect::default(); self.problem.nodes.len()],
            frames: IndexVec::filled(None, self.nesting.len()),
        };
        let has_titles = self.problem.clusters.iter().any(|cluster| cluster.title.is_some());
        for _ in 0..if has_titles { CUTS } else { 1 } {
            self.cut_again(unit, &mut tiling);
        }
        tiling
    }

    fn cut_again(&self, unit: f64, tiling: &mut Tiling) {
        let area_of = |member: Member, areas: &IndexVec<Scope, f64>| match member {
            Member::Node(node) => unit * self.problem.nodes[node].area.unwrap_or(1.0),
            Member::Cluster(scope) => areas[scope],
        };
        let mut areas = IndexVec::filled(0.0, self.nesting.len());
        for scope in self.nesting.clusters().rev().chain([ROOT]) {
            let strip = tiling.frames[scope].map_or(0.0, |frame| frame.size().width * self.strip(scope, frame));
            areas[scope] = strip + self.members[scope].iter().map(|&member| area_of(member, &areas)).sum::<f64>();
        }
        let side = areas[ROOT].sqrt();
        tiling.frames[ROOT] = Some(Rect::at(Point::default(), Size::new(side, side)));
        for scope in [ROOT].into_iter().chain(self.nesting.clusters()) {
            let Some(frame) = tiling.frames[scope] else { continue };
            let members: Vec<Member> =
                self.members[scope].iter().copied().filter(|&member| area_of(member, &areas) > 0.0).collect();
            let weights: Vec<f64> = members.iter().map(|&member| area_of(member, &areas)).collect();
            for (member, tile) in members.into_iter().zip(squarify::squarify(self.inside(scope, frame), &weights)) {
                match member {
                    Member::Node(node) => tiling.tiles[node] = tile,
                    Member::Cluster(inner) => tiling.frames[inner] = Some(tile),
                }
            }
        }
    }

    /// The height that the title gets. It leaves at least half of the frame.
    fn strip(&self, scope: Scope, frame: Rect) -> f64 {
        self.title_height(scope).min(frame.size().height / 2.0)
    }

    fn inside(&self, scope: Scope, mut frame: Rect) -> Rect {
        let title = nesting::cluster(scope).and_then(|cluster| self.problem.clusters[cluster.index()].title);
        let strip = self.strip(scope, frame);
        if title.is_some_and(|title| title.at_bottom) {
            frame.max.y -= strip
        } else {
            frame.min.y += strip
        }
        frame
    }
}

impl Tiling {
    /// At least 1.
    fn growth_for_labels(&self, problem: &Problem) -> f64 {
        let nodes = problem.nodes.iter().map(|node| node.size).zip(self.tiles.iter().copied());
        let titles = problem.clusters.iter().zip(self.frames.iter().skip(1));
        let titles = titles.filter_map(|(cluster, &frame)| Some((cluster.title?.size, frame?)));
        let need =
            |(label, tile): (Size, Rect)| (label.width / tile.size().width).max(label.height / tile.size().height);
        let mut needs: Vec<f64> = nodes.chain(titles).map(|labelled| need(labelled).max(1.0)).collect();
        needs.order_by(f64::total_cmp);
        needs.last().map_or(1.0, |most| most.min(MOST_GROWTH * needs[(needs.len() - 1) / 2]))
    }
}
