//! Cuts a problem into the pieces that nothing joins, and puts their layouts together again.

use crate::geometry::{Point, Size};
use crate::ids::{ClusterId, EdgeId, NodeId};
use crate::layout::parts;
use crate::layout::problem::{Cluster, Problem, RankSet, Settings};
use crate::layout::solution::{Layout, Stats, Subject};

/// A problem of its own, and the place of each of its objects in the whole.
pub struct Piece {
    pub problem: Problem,
    nodes: Vec<NodeId>,
    edges: Vec<EdgeId>,
    clusters: Vec<ClusterId>,
}

impl Piece {
    pub fn sort_value(&self) -> i32 {
        self.problem.clusters.first().map_or(self.problem.nodes[0].sort_value, |cluster| cluster.sort_value)
    }
}

pub fn cut(problem: &Problem) -> Vec<Piece> {
    let same_rank = problem.rank_sets.iter().flat_map(|set| set.nodes.windows(2).map(|pair| [pair[0], pair[1]]));
    let (piece_of, count) = parts::components(problem, same_rank);
    let settings = Settings { packing: None, ratio: None, caption: Size::default(), ..problem.settings.clone() };
    let empty = |_| Piece {
        problem: Problem { settings: settings.clone(), ..Problem::default() },
        nodes: vec![],
        edges: vec![],
        clusters: vec![],
    };
    let mut pieces: Vec<Piece> = (0..count).map(empty).collect();
    let mut owners = vec![None; problem.clusters.len()];
    for (node, &piece) in problem.nodes.iter().zip(&piece_of) {
        node.cluster.inspect(|cluster| owners[cluster.index()] = Some(piece));
    }
    for (index, cluster) in problem.clusters.iter().enumerate().rev() {
        cluster.parent.inspect(|parent| owners[parent.index()] = owners[parent.index()].or(owners[index]));
    }
    let mut cluster_ids = vec![None; problem.clusters.len()];
    for (index, cluster) in problem.clusters.iter().enumerate() {
        let Some(piece) = owners[index].map(|piece| &mut pieces[piece as usize]) else { continue };
        cluster_ids[index] = Some(ClusterId::new(piece.clusters.len()));
        piece
            .problem
            .clusters
            .push(Cluster { parent: cluster.parent.and_then(|parent| cluster_ids[parent.index()]), ..cluster.clone() });
        piece.clusters.push(ClusterId::new(index));
    }
    let own = |cluster: Option<ClusterId>| cluster.and_then(|cluster| cluster_ids[cluster.index()]);
    let mut node_ids = Vec::with_capacity(problem.nodes.len());
    for (index, mut node) in problem.nodes.iter().cloned().enumerate() {
        let piece = &mut pieces[piece_of[index] as usize];
        node.cluster = own(node.cluster);
        node_ids.push(NodeId::new(piece.nodes.len()));
        piece.problem.nodes.push(node);
        piece.nodes.push(NodeId::new(index));
    }
    for (index, mut edge) in problem.edges.iter().cloned().enumerate() {
        let piece = &mut pieces[piece_of[edge.tail.node.index()] as usize];
        for end in [&mut edge.tail, &mut edge.head] {
            (end.node, end.cluster) = (node_ids[end.node.index()], own(end.cluster));
        }
        piece.problem.edges.push(edge);
        piece.edges.push(EdgeId::new(index));
    }
    for set in problem.rank_sets.iter().filter(|set| !set.nodes.is_empty()) {
        let piece = piece_of[set.nodes[0].index()];
        let within = own(set.within.filter(|cluster| owners[cluster.index()] == Some(piece)));
        let nodes = set.nodes.iter().map(|node| node_ids[node.index()]).collect();
        pieces[piece as usize].problem.rank_sets.push(RankSet { kind: set.kind, nodes, within });
    }
    pieces
}

/// `corners` are where the top left of each layout goes.
pub fn join(problem: &Problem, pieces: &[Piece], layouts: Vec<Layout>, corners: &[Point]) -> Layout {
    let mut whole = Layout {
        nodes: vec![Default::default(); problem.nodes.len()],
        edges: vec![Default::default(); problem.edges.len()],
        clusters: vec![None; problem.clusters.len()],
        stats: Stats { proven_optimal: true, ..Stats::default() },
        ..Layout::default()
    };
    for ((piece, mut layout), &corner) in pieces.iter().zip(layouts).zip(corners) {
        layout.shift(corner);
        piece.nodes.iter().zip(layout.nodes).for_each(|(node, place)| whole.nodes[node.index()] = place);
        piece.edges.iter().zip(layout.edges).for_each(|(edge, route)| whole.edges[edge.index()] = route);
        piece.clusters.iter().zip(layout.clusters).for_each(|(cluster, frame)| whole.clusters[cluster.index()] = frame);
        for mut warning in layout.warnings {
            warning.subject = match warning.subject {
                Subject::Graph => Subject::Graph,
                Subject::Node(node) => Subject::Node(piece.nodes[node.index()]),
            };
            whole.warnings.push(warning);
        }
        add(&mut whole.stats, layout.stats);
    }
    whole.crop(problem);
    whole
}

/// Counts add up; widths and heights are those of the largest piece.
fn add(total: &mut Stats, stats: Stats) {
    total.width = total.width.max(stats.width);
    total.width_without_dummies = total.width_without_dummies.max(stats.width_without_dummies);
    total.height = total.height.max(stats.height);
    total.edge_density = total.edge_density.max(stats.edge_density);
    total.dummies += stats.dummies;
    total.reversed_edges += stats.reversed_edges;
    total.crossings += stats.crossings;
    total.proven_optimal &= stats.proven_optimal;
    for (phase, time) in stats.phases {
        match total.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, sum)) => *sum += time,
            None => total.phases.push((phase, time)),
        }
    }
}
