//! Cuts the outermost clusters that have another direction out of a problem.

use crate::geometry::{Rect, Size};
use crate::ids::{ClusterId, EdgeId, NodeId};
use crate::layout::Problem;
use crate::layout::compose::components::Subproblem;
use crate::layout::control::splice::Tip;
use crate::layout::problem::{Cluster, End, Node, RankKind, RankSet, Settings};

/// The least margin of a cluster that edges enter: room for an arrowhead, or for an edge to pass its nodes.
const ENTERED_MARGIN: f64 = 16.0;

pub struct Parts {
    pub outer: Subproblem,
    pub inner: Vec<Inner>,
}

pub struct Inner {
    /// Its first cluster holds all the rest.
    pub part: Subproblem,
    /// The node of the outer part that takes its place.
    pub stand_in: NodeId,
    pub crossings: Vec<Crossing>,
}

/// An end of an edge that lies inside an inner part, while the other end does not.
pub struct Crossing {
    pub outer_edge: EdgeId,
    pub tip: Tip,
    /// In the numbers of the inner part.
    pub end: End,
}

/// Where an object went: into which inner part, if any, and under which number.
type Home<I> = (Option<usize>, I);

impl Parts {
    /// `None` if there is no such cluster.
    pub fn cut(problem: &Problem) -> Option<Self> {
        let outer = Subproblem::empty(problem.settings.clone());
        let mut parts = Self { outer, inner: Vec::new() };
        let clusters = parts.deal_clusters(problem);
        if parts.inner.is_empty() {
            return None;
        }
        let nodes = parts.deal_nodes(problem, &clusters);
        parts.deal_edges(problem, &clusters, &nodes);
        problem.rank_sets.iter().for_each(|set| parts.deal_rank_set(set, &clusters, &nodes));
        Some(parts)
    }

    fn part(&mut self, number: Option<usize>) -> &mut Subproblem {
        number.map_or(&mut self.outer, |number| &mut self.inner[number].part)
    }

    fn outer_node(&self, (part, node): Home<NodeId>) -> NodeId {
        part.map_or(node, |part| self.inner[part].stand_in)
    }

    fn deal_clusters(&mut self, problem: &Problem) -> Vec<Home<ClusterId>> {
        let mut has_nodes = vec![false; problem.clusters.len()];
        problem.nodes.iter().filter_map(|node| node.cluster).for_each(|cluster| has_nodes[cluster.index()] = true);
        for (index, cluster) in problem.clusters.iter().enumerate().rev() {
            cluster.parent.inspect(|parent| has_nodes[parent.index()] |= has_nodes[index]);
        }
        let mut homes: Vec<Home<ClusterId>> = Vec::new();
        for (index, cluster) in problem.clusters.iter().enumerate() {
            let around = cluster.parent.map(|parent| homes[parent.index()]);
            let (mut number, mut parent) = (around.and_then(|home| home.0), around.map(|home| home.1));
            let turned = cluster.direction.filter(|&own| own != problem.direction() && has_nodes[index]);
            if let (Some(direction), None) = (turned, number) {
                let (packing, frame, ratio, caption) = (None, None, None, Size::default());
                let settings =
                    Settings { direction, lanes: false, packing, frame, ratio, caption, ..problem.settings.clone() };
                (number, parent) = (Some(self.inner.len()), None);
                self.inner.push(Inner {
                    part: Subproblem::empty(settings),
                    stand_in: NodeId::new(0),
                    crossings: Vec::new(),
                });
            }
            let part = self.part(number);
            homes.push((number, ClusterId::new(part.clusters.len())));
            part.clusters.push(ClusterId::new(index));
            part.problem.clusters.push(Cluster { parent, ..cluster.clone() });
        }
        homes
    }

    fn deal_nodes(&mut self, problem: &Problem, clusters: &[Home<ClusterId>]) -> Vec<Home<NodeId>> {
        let add = |part: &mut Subproblem, index: usize, node: Node| {
            part.nodes.push(NodeId::new(index));
            part.problem.nodes.push(node);
            NodeId::new(part.nodes.len() - 1)
        };
        let own = |cluster: Option<ClusterId>| cluster.map(|cluster| clusters[cluster.index()].1);
        let deal = |(index, node): (usize, &Node)| {
            let number = node.cluster.and_then(|cluster| clusters[cluster.index()].0);
            if let Some(inner) = number.map(|number| &mut self.inner[number]) {
                // The cluster counts as written where its first node is.
                if inner.part.nodes.is_empty() {
                    let cluster = own(problem.clusters[inner.part.clusters[0].index()].parent);
                    inner.stand_in = add(&mut self.outer, index, Node { cluster, ..Node::default() });
                }
                let earlier = &mut self.outer.problem.nodes[inner.stand_in.index()].earlier;
                *earlier = earlier.iter().copied().chain(node.earlier).reduce(Rect::union);
            }
            (number, add(self.part(number), index, Node { cluster: own(node.cluster), ..node.clone() }))
        };
        problem.nodes.iter().enumerate().map(deal).collect()
    }

    fn deal_edges(&mut self, problem: &Problem, clusters: &[Home<ClusterId>], nodes: &[Home<NodeId>]) {
        for (index, mut edge) in problem.edges.iter().cloned().enumerate() {
            let homes = Tip::BOTH.map(|tip| nodes[tip.of(&edge).node.index()]);
            let number = homes[0].0.filter(|_| homes[0].0 == homes[1].0);
            for (tip, home) in Tip::BOTH.into_iter().zip(homes) {
                let end = tip.of_mut(&mut edge);
                let frame = end.cluster.map(|cluster| clusters[cluster.index()]);
                (end.node, end.cluster) = (home.1, frame.map(|frame| frame.1));
                let Some(inner) = home.0.filter(|_| number.is_none()).map(|part| &mut self.inner[part]) else {
                    continue;
                };
                // An edge that stops at the frame of this cluster, or of one around it, does not enter.
                if frame.is_none_or(|(part, cluster)| part.is_some() && cluster.index() > 0) {
                    let outer_edge = EdgeId::new(self.outer.edges.len());
                    let margin = &mut inner.part.problem.clusters[0].margin;
                    *margin = margin.max(ENTERED_MARGIN);
                    inner.crossings.push(Crossing { outer_edge, tip, end: end.clone() });
                }
                let cluster = frame.filter(|frame| frame.0.is_none()).map(|frame| frame.1);
                *end = End { cluster, arrow_length: end.arrow_length, label: end.label, ..End::new(inner.stand_in) };
            }
            let part = self.part(number);
            part.edges.push(EdgeId::new(index));
            part.problem.edges.push(edge);
        }
    }

    /// A set that reaches out of a cluster counts for that cluster as a whole.
    fn deal_rank_set(&mut self, set: &RankSet, clusters: &[Home<ClusterId>], nodes: &[Home<NodeId>]) {
        let homes = || set.nodes.iter().map(|node| nodes[node.index()]);
        let scope = set.within.map(|cluster| clusters[cluster.index()]);
        let number = homes().next().and_then(|first| first.0).filter(|&part| {
            let is_written_inside = scope.is_some_and(|scope| scope.0 == Some(part));
            homes().all(|home| home.0 == Some(part)) && (is_written_inside || set.kind == RankKind::Same)
        });
        let within = scope.filter(|scope| scope.0 == number).map(|scope| scope.1);
        let mut nodes: Vec<NodeId> =
            homes().map(|home| if number.is_some() { home.1 } else { self.outer_node(home) }).collect();
        nodes.dedup();
        let problem = &mut self.part(number).problem;
        let is_cluster = set.is_cluster && nodes.iter().all(|node| problem.nodes[node.index()].cluster != within);
        problem.rank_sets.push(RankSet { kind: set.kind, nodes, within, is_cluster });
    }
}
