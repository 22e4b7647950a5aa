//! What each step must leave for the next. Debug builds check these; each is slow and obvious.

use super::dummies::Grid;
use super::graph::Component;
use super::graph::levels::{Kind, LevelGraph, Order};
use super::job::Job;
use super::layering::Levels;
use super::placement::lines::Lines;
use super::ranking::Ranking;
use crate::layout::edges::sketch::Sketch;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{DOWN, LEFT, RIGHT, UP};
use crate::support::index::Id;
use crate::support::sorting::Sorting;

/// Each arc spans at least its least length. Only `--reverse-edges` lets one point up.
pub fn levels_keep_to_arcs(job: &Job, ranking: &Ranking, levels: &Levels) -> bool {
    job.options.reverse_edges
        || ranking.dag.arcs.iter().all(|arc| levels[arc.tail] + arc.min_length <= levels[arc.head])
}

/// Each node and each edge is in one component.
pub fn components_hold_everything(job: &Job, components: &[Component]) -> bool {
    let mut nodes: Vec<usize> = components.iter().flat_map(|one| &one.nodes).map(|node| node.index()).collect();
    let lists = components.iter().flat_map(|one| [one.bundles.entries(), &one.flats, &one.loops, &one.bypasses]);
    let mut edges: Vec<usize> = lists.flatten().map(|edge| edge.index()).collect();
    nodes.order();
    edges.order();
    nodes.into_iter().eq(0..job.problem.nodes.len()) && edges.into_iter().eq(0..job.problem.edges.len())
}

/// In each row the borders nest, with every node in its own cluster. Clusters keep their order from row to row.
pub fn clusters_are_whole(graph: &LevelGraph, order: &Order) -> bool {
    let mut above: Vec<Scope> = Vec::new();
    order.rows.iter().all(|row| {
        let mut inside = ROOT;
        let mut opened = Vec::new();
        let nests = row.iter().all(|&item| match graph.kind(item) {
            Kind::Node(node) => graph.nodes[node].cluster == inside,
            Kind::Link(_) => true,
            Kind::Border(cluster, LEFT) => {
                opened.push(cluster);
                std::mem::replace(&mut inside, cluster) == graph.nesting.parent(cluster)
            }
            Kind::Border(cluster, RIGHT) => std::mem::replace(&mut inside, graph.nesting.parent(cluster)) == cluster,
        });
        let shared = |own: &[Scope], other: &[Scope]| -> Vec<Scope> {
            let other: rustc_hash::FxHashSet<&Scope> = other.iter().collect();
            own.iter().copied().filter(|cluster| other.contains(cluster)).collect()
        };
        let keeps_order = shared(&above, &opened) == shared(&opened, &above);
        above = opened;
        nests && inside == ROOT && keeps_order
    })
}

/// Each chain runs from a node to a node, with one vertex in each row between.
pub fn chains_pass_every_row(grid: &Grid) -> bool {
    grid.threaded().all(|(chain, _)| {
        let rows = grid.stops[chain].windows(2).map(|pair| [pair[0], pair[1]].map(|stop| grid.vertices[stop].row));
        grid.ends(chain).iter().all(|&end| grid.vertices[end].is_node())
            && rows.into_iter().all(|pair| pair[UP].next() == pair[DOWN])
    })
}

/// The bodies of each level end above those of the next.
pub fn levels_are_apart(lines: &Lines) -> bool {
    let levels = lines.lines.iter().step_by(2);
    levels.clone().zip(levels.skip(1)).all(|(upper, lower)| upper.y + upper.bodies[DOWN] <= lower.y - lower.bodies[UP])
}

/// Each edge has one chain of Béziers, with finite points.
pub fn every_edge_has_a_curve(job: &Job, sketch: &Sketch) -> bool {
    let is_sound = |curve: &[crate::geometry::Point]| {
        curve.len() >= 4 && curve.len() % 3 == 1 && curve.iter().all(|point| point.x.is_finite() && point.y.is_finite())
    };
    sketch.paths.iter().map(|path| path.edge.index()).eq(0..job.problem.edges.len())
        && sketch.paths.iter().all(|path| is_sound(&path.curve))
}
