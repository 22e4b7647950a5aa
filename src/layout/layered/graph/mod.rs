//! Splits a layered graph into the parts that no edge or cluster joins. Each is ordered, placed and routed alone.

pub mod levels;
mod ties;

use rustc_hash::FxHashMap;

use self::levels::{DOWN, Freedom, LevelGraph, Link, Node, Order, UP};
use super::job::Job;
use crate::ids::{EdgeId, NodeId};
use crate::layout::compose::components::components;
use crate::layout::edges::ports::{self, DOWNWARDS, UPWARDS};
use crate::layout::model::nesting::{self, Nesting, ROOT};
use crate::layout::problem::{Cluster, Edge, End, Problem};
use crate::layout::solution::Error;
use crate::support::lists::Lists;
use crate::support::threads::map_all;

/// The rows of all parts together, and the rows of all clusters.
const MOST_ROWS: u64 = 4_000_000;
/// Edges may pass this many rows in all, and `PASSES_PER_EDGE` more for each edge. Past that the longest edges take
/// lanes beside their part, where they cost no more than short ones.
const FREE_PASSES: u64 = 200_000;
const PASSES_PER_EDGE: u64 = 2;
/// No edge shorter than this is sent to a lane.
const SHORTEST_BYPASS: u32 = 8;

pub struct Part {
    pub nodes: Vec<NodeId>,
    /// For each cluster of `graph`, its number in the whole graph.
    pub clusters: Vec<u32>,
    pub graph: LevelGraph,
    /// Its levels count from `top`. Its rows are empty until the ordering fills them.
    pub order: Order,
    pub top: u32,
    /// Nothing ties its levels to those of other parts, so it may gain or lose some.
    pub elastic: bool,
    /// The edges of each link.
    pub bundles: Lists<EdgeId>,
    pub flats: Vec<EdgeId>,
    pub loops: Vec<EdgeId>,
    pub bypasses: Vec<EdgeId>,
}

impl Part {
    /// The node's number in `graph`.
    pub fn local(&self, node: NodeId) -> usize {
        self.nodes.partition_point(|&other| other < node)
    }

    /// By its number in `graph`.
    pub fn cluster<'a>(&self, job: &Job<'a>, number: u32) -> &'a Cluster {
        &job.problem.clusters[self.clusters[number as usize] as usize - 1]
    }

    /// The ends of an edge between two levels, the upper one first.
    pub fn ends<'a>(&self, edge: &'a Edge) -> [&'a End; 2] {
        let level = |end: &End| self.order.levels[self.local(end.node)];
        if level(&edge.tail) <= level(&edge.head) { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] }
    }
}

pub fn split(job: &Job, levels: &[u32]) -> Result<Vec<Part>, Error> {
    let problem = job.problem;
    let (part_of, count) = components(problem, std::iter::empty());
    let nodes = Lists::new(count, part_of.iter().enumerate().map(|(node, &part)| (part as usize, NodeId::new(node))));
    let owner = |(index, edge): (usize, &Edge)| (part_of[edge.tail.node.index()] as usize, EdgeId::new(index));
    let edges = Lists::new(count, problem.edges.iter().enumerate().map(owner));
    let mut local = vec![0; levels.len()];
    nodes
        .iter()
        .flat_map(|nodes| nodes.iter().enumerate())
        .for_each(|(number, node)| local[node.index()] = number as u32);
    let whole = Whole { job, levels, local, pinned: job.pinned_nodes(), bypass_span: bypass_span(problem, levels) };
    let parts = map_all((0..count).collect(), levels.len() > 2000, |part| whole.part(&nodes[part], &edges[part]));
    let spans = parts.iter().flat_map(|part| part.graph.cluster_spans(&part.order.levels));
    if spans.map(|[first, last]| u64::from(last - first)).sum::<u64>() > MOST_ROWS {
        return Err(Error::TooLarge { what: "levels in all its parts and clusters", limit: MOST_ROWS });
    }
    Ok(parts)
}

/// The span from which on edges take a lane.
pub fn bypass_span(problem: &Problem, levels: &[u32]) -> u32 {
    let span = |edge: &Edge| levels[edge.tail.node.index()].abs_diff(levels[edge.head.node.index()]);
    let mut spans: Vec<u32> = problem.edges.iter().map(span).filter(|&span| span >= SHORTEST_BYPASS).collect();
    spans.sort_unstable();
    let mut left = FREE_PASSES + PASSES_PER_EDGE * problem.edges.len() as u64;
    let too_long = |&span: &u32| left.checked_sub(u64::from(span)).map(|rest| left = rest).is_none();
    spans.into_iter().find(too_long).unwrap_or(u32::MAX)
}

struct Whole<'a> {
    job: &'a Job<'a>,
    levels: &'a [u32],
    local: Vec<u32>,
    pinned: Vec<bool>,
    bypass_span: u32,
}

impl Whole<'_> {
    fn part(&self, members: &[NodeId], edges: &[EdgeId]) -> Part {
        let job = self.job;
        let top = members.iter().map(|node| self.levels[node.index()]).min().unwrap_or(0);
        let levels: Vec<u32> = members.iter().map(|node| self.levels[node.index()] - top).collect();
        let (clusters, nesting) = self.clusters(members);
        let mut nodes: Vec<Node> = members.iter().map(|&node| self.node(node, &clusters)).collect();
        let (mut flats, mut loops, mut bypasses, mut spanning) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for &id in edges {
            let [tail, head] = self.local_ends(id);
            match levels[tail].abs_diff(levels[head]) {
                _ if tail == head => loops.push(id),
                0 => flats.push(id),
                span if span >= self.bypass_span => bypasses.push(id),
                _ => spanning.push(id),
            }
        }
        for node in flats.iter().chain(&bypasses).flat_map(|&edge| self.local_ends(edge)) {
            nodes[node].freedom = Freedom::WithinLevel;
        }
        let (links, link_of) = self.bundle(&spanning);
        let mut ties = self.flat_ties(&flats, &levels);
        self.tie_ordered_edges(&spanning, &link_of, &links, &levels, &mut nodes, &mut ties);
        let height = if ties.is_empty() { 0 } else { levels.iter().max().map_or(0, |&last| last as usize + 1) };
        let elastic = nesting.is_flat()
            && !job.goal.is_narrow()
            && nodes.iter().all(|node| node.freedom == Freedom::AcrossLevels);
        let bundles = Lists::new(links.len(), link_of.iter().map(|&link| link as usize).zip(spanning.iter().copied()));
        let graph = LevelGraph::new(nodes, links, nesting, Lists::new(height, ties.iter().copied()));
        let order = Order { levels, rows: Vec::new() };
        Part { nodes: members.to_vec(), clusters, graph, order, top, elastic, bundles, flats, loops, bypasses }
    }

    fn local_ends(&self, edge: EdgeId) -> [usize; 2] {
        let edge = self.job.edge(edge);
        [&edge.tail, &edge.head].map(|end| self.local[end.node.index()] as usize)
    }

    fn clusters(&self, members: &[NodeId]) -> (Vec<u32>, Nesting) {
        let mut clusters = std::collections::BTreeSet::new();
        for node in members {
            let home = nesting::number(self.job.problem.nodes[node.index()].cluster);
            self.job.nesting.outwards(home).all(|cluster| clusters.insert(cluster));
        }
        let clusters: Vec<u32> = [ROOT].into_iter().chain(clusters).collect();
        let parents = clusters.iter().map(|&cluster| number_in(&clusters, self.job.nesting.parent(cluster))).collect();
        (clusters, Nesting::new(parents))
    }

    fn node(&self, node: NodeId, clusters: &[u32]) -> Node {
        Node {
            width: whole_points(2.0 * self.job.half_size(node).x + self.job.gaps.node),
            cluster: number_in(clusters, nesting::number(self.job.problem.nodes[node.index()].cluster)),
            freedom: if self.pinned[node.index()] { Freedom::WithinLevel } else { Freedom::AcrossLevels },
        }
    }

    /// The links, and the link of each edge.
    fn bundle(&self, edges: &[EdgeId]) -> (Vec<Link>, Vec<u32>) {
        let job = self.job;
        let mut links: Vec<Link> = Vec::with_capacity(edges.len());
        let mut known = FxHashMap::with_capacity_and_hasher(edges.len(), Default::default());
        let mut link_of = Vec::with_capacity(edges.len());
        for edge in edges.iter().map(|&edge| job.edge(edge)) {
            let mut both = [&edge.tail, &edge.head];
            both.sort_by_key(|end| self.levels[end.node.index()]);
            let ends = both.map(|end| self.local[end.node.index()]);
            let ports = [ports::rank(job.problem, both[UP], DOWNWARDS), ports::rank(job.problem, both[DOWN], UPWARDS)];
            // An edge that goes round its node does not run beside one that leaves straight.
            let turns = [(both[UP], DOWNWARDS), (both[DOWN], UPWARDS)]
                .map(|(end, facing)| ports::detour_side(job.problem, end, facing).is_some());
            let number = *known.entry((ends, ports, turns)).or_insert_with(|| {
                links.push(Link { ends, ports, edges: 0, min_length: 1, width: 0 });
                links.len() as u32 - 1
            });
            let link = &mut links[number as usize];
            link.edges = if job.problem.settings.concentrate { 1 } else { link.edges + 1 };
            link.width = whole_points(f64::from(link.edges) * job.gaps.edge);
            link_of.push(number);
        }
        (links, link_of)
    }
}

fn number_in(clusters: &[u32], cluster: u32) -> u32 {
    clusters.partition_point(|&other| other < cluster) as u32
}

/// Capped, so that the widths of a row add up within 32 bits.
fn whole_points(width: f64) -> i32 {
    width.min(1000.0) as i32
}
