//! Cuts a problem into the components that nothing joins, and puts their layouts together again.

use crate::geometry::{Point, Size};
use crate::ids::{ClusterId, EdgeId, NodeId};
use crate::layout::problem::{Cluster, Problem, RankSet, Settings};
use crate::layout::solution::{Layout, Stats, Subject};
use crate::support::disjoint::DisjointSets;

/// A problem of its own, and the place of each of its objects in the whole.
pub struct Subproblem {
    pub problem: Problem,
    pub nodes: Vec<NodeId>,
    pub edges: Vec<EdgeId>,
    pub clusters: Vec<ClusterId>,
}

impl Subproblem {
    pub fn empty(settings: Settings) -> Self {
        Self { problem: Problem { settings, ..Problem::default() }, nodes: vec![], edges: vec![], clusters: vec![] }
    }

    /// Puts the objects and the warnings of its layout in that of the whole.
    pub fn copy_into(&self, whole: &mut Layout, layout: Layout) {
        self.nodes.iter().zip(layout.nodes).for_each(|(node, place)| whole.nodes[node.index()] = place);
        self.edges.iter().zip(layout.edges).for_each(|(edge, route)| whole.edges[edge.index()] = route);
        self.clusters.iter().zip(layout.clusters).for_each(|(cluster, frame)| whole.clusters[cluster.index()] = frame);
        for mut warning in layout.warnings {
            warning.subject = match warning.subject {
                Subject::Graph => Subject::Graph,
                Subject::Node(node) => Subject::Node(self.nodes[node.index()]),
            };
            whole.warnings.push(warning);
        }
    }

    pub fn sort_value(&self) -> i32 {
        self.problem.clusters.first().map_or(self.problem.nodes[0].sort_value, |cluster| cluster.sort_value)
    }
}

/// The component of each node, and the number of components. `joined` names further nodes that belong together.
pub fn components(problem: &Problem, joined: impl Iterator<Item = [NodeId; 2]>) -> (Vec<u32>, usize) {
    let count = problem.nodes.len();
    let mut sets = DisjointSets::new(count + problem.clusters.len());
    for [a, b] in problem.edges.iter().map(|edge| [edge.tail.node, edge.head.node]).chain(joined) {
        sets.join(a.index(), b.index());
    }
    let homes =
        problem.nodes.iter().map(|node| node.cluster).chain(problem.clusters.iter().map(|cluster| cluster.parent));
    for (member, home) in homes.enumerate() {
        home.inspect(|home| sets.join(member, count + home.index()));
    }
    if problem.settings.lanes {
        (1..problem.clusters.len()).for_each(|cluster| sets.join(count, count + cluster));
    }
    sets.number(count)
}

pub fn cut(problem: &Problem) -> Vec<Subproblem> {
    let same_rank = problem.rank_sets.iter().flat_map(|set| set.nodes.windows(2).map(|pair| [pair[0], pair[1]]));
    let is_pinned = |node: &NodeId| problem.nodes[node.index()].position.is_some_and(|position| position.is_pinned);
    let pinned: Vec<NodeId> = (0..problem.nodes.len()).map(NodeId::new).filter(is_pinned).collect();
    let (component_of, count) = components(problem, same_rank.chain(pinned.windows(2).map(|pair| [pair[0], pair[1]])));
    let settings = Settings { packing: None, ratio: None, caption: Size::default(), ..problem.settings.clone() };
    let mut components: Vec<Subproblem> = (0..count).map(|_| Subproblem::empty(settings.clone())).collect();
    let mut owners = vec![None; problem.clusters.len()];
    for (node, &component) in problem.nodes.iter().zip(&component_of) {
        node.cluster.inspect(|cluster| owners[cluster.index()] = Some(component));
    }
    for (index, cluster) in problem.clusters.iter().enumerate().rev() {
        cluster.parent.inspect(|parent| owners[parent.index()] = owners[parent.index()].or(owners[index]));
    }
    let mut cluster_ids = vec![None; problem.clusters.len()];
    for (index, cluster) in problem.clusters.iter().enumerate() {
        let Some(component) = owners[index].map(|component| &mut components[component as usize]) else { continue };
        cluster_ids[index] = Some(ClusterId::new(component.clusters.len()));
        component
            .problem
            .clusters
            .push(Cluster { parent: cluster.parent.and_then(|parent| cluster_ids[parent.index()]), ..cluster.clone() });
        component.clusters.push(ClusterId::new(index));
    }
    let own = |cluster: Option<ClusterId>| cluster.and_then(|cluster| cluster_ids[cluster.index()]);
    let mut node_ids = Vec::with_capacity(problem.nodes.len());
    for (index, mut node) in problem.nodes.iter().cloned().enumerate() {
        let component = &mut components[component_of[index] as usize];
        node.cluster = own(node.cluster);
        node_ids.push(NodeId::new(component.nodes.len()));
        component.problem.nodes.push(node);
        component.nodes.push(NodeId::new(index));
    }
    for (index, mut edge) in problem.edges.iter().cloned().enumerate() {
        let component = &mut components[component_of[edge.tail.node.index()] as usize];
        for end in [&mut edge.tail, &mut edge.head] {
            (end.node, end.cluster) = (node_ids[end.node.index()], own(end.cluster));
        }
        component.problem.edges.push(edge);
        component.edges.push(EdgeId::new(index));
    }
    for set in problem.rank_sets.iter().filter(|set| !set.nodes.is_empty()) {
        let component = component_of[set.nodes[0].index()];
        let within = own(set.within.filter(|cluster| owners[cluster.index()] == Some(component)));
        let nodes = set.nodes.iter().map(|node| node_ids[node.index()]).collect();
        components[component as usize].problem.rank_sets.push(RankSet { nodes, within, ..*set });
    }
    components
}

/// `corners` are where the top left of each layout goes.
pub fn join(problem: &Problem, components: &[Subproblem], layouts: Vec<Layout>, corners: &[Point]) -> Layout {
    let mut whole = Layout {
        nodes: vec![Default::default(); problem.nodes.len()],
        edges: vec![Default::default(); problem.edges.len()],
        clusters: vec![None; problem.clusters.len()],
        stats: Stats { proven_optimal: true, ..Stats::default() },
        ..Layout::default()
    };
    for ((component, mut layout), &corner) in components.iter().zip(layouts).zip(corners) {
        layout.shift(corner);
        add(&mut whole.stats, std::mem::take(&mut layout.stats));
        component.copy_into(&mut whole, layout);
    }
    whole.crop(problem);
    whole
}

/// Counts add up; widths and heights are those of the largest component.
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
