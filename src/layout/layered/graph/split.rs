//! Splits a graph whose nodes have their levels into its components.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::levels::{self, LevelGraph, Link, LinkId, Member, MemberLevels, Node, Order};
use super::{Component, constraints, swimlanes};
use crate::ids::{EdgeId, NodeId};
use crate::layout::compose::components::components;
use crate::layout::edges::ports;
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::{self, Nesting, ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, UP};
use crate::layout::problem::{Edge, Problem};
use crate::layout::solution::Error;
use crate::support::index::{Id, IndexVec};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;
use crate::support::threads::map_all;

/// The rows of all components together, and the rows of all clusters.
const MOST_ROWS: usize = 4_000_000;
/// Edges may pass this many rows in all, and `PASSES_PER_EDGE` more for each edge. Past that the longest edges take
/// lanes beside their component, where they cost no more than short ones.
const FREE_PASSES: usize = 200_000;
const PASSES_PER_EDGE: usize = 2;
/// No edge shorter than this is sent to a lane.
const SHORTEST_BYPASS: usize = 8;

/// `levels` has the level of each node.
pub fn split(job: &Job, levels: &[usize]) -> Result<Vec<Component>, Error> {
    let problem = job.problem;
    let (owners, count) = components(problem, lone_neighbours(problem, levels));
    let owner = |node: NodeId| owners[node.index()] as usize;
    let nodes = Lists::new(count, NodeId::all(levels.len()).map(|node| (owner(node), node)));
    let edges = Lists::new(count, EdgeId::all(problem.edges.len()).map(|edge| (owner(job.edge(edge).tail.node), edge)));
    let mut members = IndexVec::filled(Member::default(), levels.len());
    for (number, &node) in nodes.iter().flat_map(|nodes| nodes.iter().enumerate()) {
        members[node] = Member::new(number);
    }
    let whole = Whole { job, levels, members, pinned: job.pinned_nodes(), bypass_span: bypass_span(problem, levels) };
    let all = map_all((0..count).collect(), levels.len() > 2000, |one| whole.component(&nodes[one], &edges[one]));
    let rows = |one: &Component| {
        one.graph.cluster_spans(&one.order.levels).iter().map(|[first, last]| last - first).sum::<usize>()
    };
    if all.iter().map(rows).sum::<usize>() > MOST_ROWS {
        return Err(Error::TooLarge { what: "levels in all its parts and clusters", limit: MOST_ROWS as u64 });
    }
    Ok(all)
}

/// The lone nodes that follow each other on one level. They share a component, since a file may list thousands.
fn lone_neighbours(problem: &Problem, levels: &[usize]) -> impl Iterator<Item = [NodeId; 2]> {
    let mut is_lone: Vec<bool> =
        problem.nodes.iter().map(|node| node.cluster.is_none() && node.slot.is_none()).collect();
    problem.edges.iter().flat_map(|edge| [&edge.tail, &edge.head]).for_each(|end| is_lone[end.node.index()] = false);
    let follows = move |&next: &usize| is_lone[next - 1] && is_lone[next] && levels[next - 1] == levels[next];
    (1..levels.len()).filter(follows).map(|next| [next - 1, next].map(NodeId::new))
}

/// The span from which on edges take a lane, if any do.
pub fn bypass_span(problem: &Problem, levels: &[usize]) -> Option<usize> {
    let span = |edge: &Edge| levels[edge.tail.node.index()].abs_diff(levels[edge.head.node.index()]);
    let mut spans: Vec<usize> = problem.edges.iter().map(span).filter(|&span| span >= SHORTEST_BYPASS).collect();
    spans.order();
    let mut left = FREE_PASSES + PASSES_PER_EDGE * problem.edges.len();
    spans.into_iter().find(|&span| left.checked_sub(span).map(|rest| left = rest).is_none())
}

struct Whole<'a> {
    job: &'a Job<'a>,
    levels: &'a [usize],
    members: IndexVec<NodeId, Member>,
    pinned: Vec<bool>,
    bypass_span: Option<usize>,
}

impl Whole<'_> {
    fn component(&self, members: &[NodeId], edges: &[EdgeId]) -> Component {
        let job = self.job;
        let top = members.iter().map(|node| self.levels[node.index()]).min().unwrap_or(0);
        let levels: MemberLevels = members.iter().map(|node| self.levels[node.index()] - top).collect();
        let (clusters, nesting) = self.clusters(members);
        let mut nodes: IndexVec<Member, Node> = members.iter().map(|&node| self.node(node, &clusters)).collect();
        let ends = |edge: EdgeId| [&job.edge(edge).tail, &job.edge(edge).head].map(|end| self.members[end.node]);
        let (mut flats, mut loops, mut bypasses, mut spanning) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &id in edges {
            let [tail, head] = ends(id);
            match levels[tail].abs_diff(levels[head]) {
                _ if tail == head => loops.push(id),
                0 => flats.push(id),
                span if self.bypass_span.is_some_and(|least| span >= least) => bypasses.push(id),
                _ => spanning.push(id),
            }
        }
        for node in flats.iter().chain(&bypasses).flat_map(|&edge| ends(edge)) {
            nodes[node].may_change_level = false;
        }
        let (links, link_of) = self.bundle(&spanning);
        let bundled = link_of.iter().copied().zip(spanning.iter().copied());
        let mut graph = LevelGraph::new(nodes, links, nesting, Lists::default());
        let mut found = constraints::of_flat_edges(job, &flats, ends, &levels);
        constraints::of_ordered_edges(job, bundled.clone(), ends, &levels, &mut graph, &mut found);
        if job.problem.settings.lanes && !graph.nesting.is_flat() {
            swimlanes::constrain(&mut graph, &levels, &mut found);
        }
        if !found.is_empty() {
            graph.constraints = Lists::new(levels::height(&levels), found.iter().copied());
        }
        let elastic =
            graph.nesting.is_flat() && !job.goal.is_narrow() && graph.nodes.iter().all(|node| node.may_change_level);
        let (bundles, order) = (Lists::new(graph.links.len(), bundled), Order { levels, ..Order::default() });
        Component {
            moved_titles: Vec::new(),
            nodes: members.to_vec().into(),
            clusters,
            graph,
            order,
            top,
            elastic,
            bundles,
            flats,
            loops,
            bypasses,
        }
    }

    fn clusters(&self, members: &[NodeId]) -> (IndexVec<Scope, Scope>, Nesting) {
        let mut clusters = BTreeSet::new();
        for node in members {
            let home = nesting::number(self.job.problem.nodes[node.index()].cluster);
            self.job.nesting.outwards(home).all(|cluster| clusters.insert(cluster));
        }
        let clusters: IndexVec<Scope, Scope> = [ROOT].into_iter().chain(clusters).collect();
        let parents = clusters.iter().map(|&cluster| number_in(&clusters, self.job.nesting.parent(cluster))).collect();
        (clusters, Nesting::new(parents))
    }

    fn node(&self, node: NodeId, clusters: &[Scope]) -> Node {
        Node {
            width: (2.0 * self.job.half_size(node).x + self.job.gaps.node) as f32,
            cluster: number_in(clusters, nesting::number(self.job.problem.nodes[node.index()].cluster)),
            may_change_level: !self.pinned[node.index()],
        }
    }

    /// The links, and the link of each edge.
    fn bundle(&self, edges: &[EdgeId]) -> (IndexVec<LinkId, Link>, Vec<LinkId>) {
        let (job, problem) = (self.job, self.job.problem);
        let mut links = IndexVec::from(Vec::with_capacity(edges.len()));
        let mut known = FxHashMap::with_capacity_and_hasher(edges.len(), Default::default());
        let mut link_of = Vec::with_capacity(edges.len());
        for edge in edges.iter().map(|&edge| job.edge(edge)) {
            let tail =
                if self.levels[edge.tail.node.index()] < self.levels[edge.head.node.index()] { UP } else { DOWN };
            let both = if tail == UP { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] };
            let ends = both.map(|end| self.members[end.node]);
            let ports = BOTH.map(|end| ports::rank(problem, both[end], end.opposite(), 1.0));
            // An edge that goes round its node does not run beside one that leaves straight.
            let sides = BOTH.map(|end| ports::detour_side(problem, both[end], end.opposite()));
            let (turns, has_choice) = (sides.map(|side| side.is_some()), sides.map(|side| side == Some(0.0)));
            let number = *(known.entry((ends, ports, turns, edge.look))).or_insert_with(|| {
                links.push(Link { ends, ports, has_choice, tail, edges: 0, visible: 0, width: 0.0 })
            });
            let (link, most) = (&mut links[number], if problem.settings.concentrate { 1 } else { u32::MAX });
            link.edges = most.min(link.edges + 1);
            link.visible = most.min(link.visible + u32::from(!edge.invisible));
            link.width = link.edges as f32 * job.gaps.edge as f32;
            link_of.push(number);
        }
        (links, link_of)
    }
}

fn number_in(clusters: &[Scope], cluster: Scope) -> Scope {
    Scope::new(clusters.partition_point(|&other| other < cluster))
}
