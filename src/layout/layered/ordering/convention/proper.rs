//! The graph that `dot` orders: a dummy in each row that an edge passes, and a column of vertices for each cluster.
//!
//! - If any edge has a label, there is a row between any two levels.
//! - Parallel edges between the same ports are one chain, unless they have labels.
//! - Chains are made in the order of their tails, and then of their heads. An edge that points up takes its opposite
//!   along, and lets it go first.
//! - A sideways drawing is ordered from its bottom up, so here its rows run from right to left.

use std::f64::consts::TAU;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Rows;
use crate::ids::EdgeId;
use crate::layout::edges::ports::Anchor;
use crate::layout::edges::ports::PORT_RANGE;
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::{self, Item, LinkId, Member, Order};
use crate::layout::layered::job::Job;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, UP};
use crate::layout::problem::{self, Edge, EdgeOrder, End};
use crate::support::index::{Id, IdRange, IndexVec, define_id};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// What it weighs to cross the column of a cluster, or an edge within a `group`. Another edge weighs 1.
pub const RIGID_WEIGHT: u32 = 1000;
/// Keeps products of weights within 64 bits.
pub const MOST_WEIGHT: u32 = 1 << 20;

define_id!(
    /// A node, a chain in one row, or a cluster in one row. Nodes keep their numbers.
    Vertex
);

#[derive(Clone, Copy)]
pub enum Stands {
    Node,
    Chain(u32),
    Cluster(Scope),
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub stands_for: Stands,
    pub row: u32,
    /// The cluster that it is ordered within.
    pub scope: Scope,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Port {
    /// From the middle of the node, in parts of `i8::MAX` of half its width. It decides whether two edges cross there.
    pub offset: i8,
    /// Counter-clockwise from the top, in parts of `PORT_RANGE`. Medians add it to the node's place.
    pub angle: u8,
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub ends: PerSide<Vertex>,
    pub ports: PerSide<Port>,
    /// 0 for an edge with `constraint=false`, which may cross anything.
    pub weight: u32,
}

/// An edge within a row, or two neighbours that the `ordering` attribute puts in order. From tail to head.
#[derive(Clone, Copy)]
pub struct Flat {
    pub ends: PerSide<Vertex>,
    pub has_weight: bool,
    pub is_edge: bool,
}

pub struct ProperGraph<'a> {
    pub component: &'a Component,
    sideways: bool,
    pub height: usize,
    rows_per_level: usize,
    pub vertices: IndexVec<Vertex, Entry>,
    /// What stands for each cluster while it is closed.
    pub columns: IndexVec<Scope, IdRange<Vertex>>,
    pub segments: Vec<Segment>,
    /// Only those between two vertices of the same cluster, since `dot` minds no others.
    pub flats: Vec<Flat>,
    /// The vertices that each cluster orders.
    pub members: Lists<Vertex, Scope>,
    /// The neighbours of each vertex among those that are ordered with it.
    pub neighbours: PerSide<Lists<Vertex, Vertex>>,
    /// Each link takes the place of the first chain that has one of its edges.
    links: Lists<LinkId>,
}

/// The edges that one chain stands for.
struct Chain {
    first: EdgeId,
    whole: Segment,
}

impl<'a> ProperGraph<'a> {
    pub fn new(job: &Job, component: &'a Component) -> Self {
        let (graph, rows_per_level) = (&component.graph, 1 + usize::from(job.has_labels));
        let node = |(node, &level): (&levels::Node, &usize)| Entry {
            stands_for: Stands::Node,
            row: (level * rows_per_level) as u32,
            scope: node.cluster,
        };
        let (chains, links) = chains(job, component);
        let mut proper = Self {
            component,
            sideways: job.direction().is_sideways(),
            height: (levels::height(&component.order.levels) - 1) * rows_per_level + 1,
            rows_per_level,
            vertices: graph.nodes.iter().zip(&component.order.levels).map(node).collect(),
            columns: vec![IdRange::only(Vertex::default())].into(),
            segments: Vec::with_capacity(2 * chains.len()),
            flats: Vec::new(),
            members: Lists::default(),
            neighbours: Default::default(),
            links,
        };
        proper.add_flat_edges(job);
        proper.add_chains(job, &chains);
        proper.add_columns();
        proper.members = Lists::new(graph.nesting.len(), proper.vertices.entries().map(|(id, one)| (one.scope, id)));
        proper.list_neighbours();
        proper
    }

    /// About the steps of one pass over the graph.
    pub fn size(&self) -> usize {
        self.vertices.len() + self.segments.len()
    }

    pub fn cluster(&self, vertex: Vertex) -> Option<Scope> {
        if let Stands::Cluster(cluster) = self.vertices[vertex].stands_for { Some(cluster) } else { None }
    }

    /// Outside all clusters, a sideways drawing turns its first rows round and has tails on the right, which is the top.
    pub fn is_flipped(&self, scope: Scope) -> bool {
        self.sideways && scope == ROOT
    }

    pub fn first_row(&self, scope: Scope) -> usize {
        if scope == ROOT { 0 } else { self.vertices[self.columns[scope].start].row as usize }
    }

    /// The outermost of the vertex and the clusters round it for which `is_closed` holds.
    pub fn lifted(&self, vertex: Vertex, is_closed: impl Fn(Scope) -> bool) -> Vertex {
        let Entry { row, scope, .. } = self.vertices[vertex];
        let closed = self.component.graph.nesting.outwards(scope).take_while(|&cluster| is_closed(cluster)).last();
        closed.map_or(vertex, |cluster| {
            Vertex::new(self.columns[cluster].start.index() + row as usize - self.first_row(cluster))
        })
    }

    fn add_flat_edges(&mut self, job: &Job) {
        let flat = |&id: &EdgeId| {
            let edge = job.edge(id);
            let ends = [&edge.tail, &edge.head].map(|end| Vertex(self.component.member(end.node).0));
            let is_minded = self.vertices[ends[LEFT]].scope == self.vertices[ends[RIGHT]].scope;
            is_minded.then_some(Flat { ends, has_weight: edge.constraint && edge.weight > 0.0, is_edge: true })
        };
        self.flats = self.component.flats.iter().filter_map(flat).collect();
        self.flats.order_by_key(|flat| flat.ends);
    }

    fn add_chains(&mut self, job: &Job, chains: &[Chain]) {
        // The node that orders its edges, the edge, and the vertex that it leads to.
        let mut ordered: Vec<(Vertex, EdgeId, Vertex)> = Vec::new();
        for (&Chain { first, whole }, number) in chains.iter().zip(0..) {
            let [top, bottom] = whole.ends.map(|end| self.vertices[end]);
            let scope = self.component.graph.nesting.common(top.scope, bottom.scope);
            let start = self.segments.len();
            let mut segment = whole;
            for row in top.row + 1..bottom.row {
                let dummy = self.vertices.push(Entry { stands_for: Stands::Chain(number), row, scope });
                let ports = [segment.ports[UP], Port::default()];
                self.segments.push(Segment { ends: [segment.ends[UP], dummy], ports, ..whole });
                (segment.ends[UP], segment.ports[UP]) = (dummy, Port::default());
            }
            self.segments.push(segment);
            let next = [self.segments[start].ends[DOWN], segment.ends[UP]];
            for (end, kind) in [(UP, EdgeOrder::Out), (DOWN, EdgeOrder::In)] {
                let node = self.component.nodes[Member(whole.ends[end].0)];
                if top.scope == bottom.scope && job.problem.nodes[node.index()].edge_order == Some(kind) {
                    ordered.push((whole.ends[end], first, next[end]));
                }
            }
        }
        ordered.order();
        let pairs = ordered.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].2 != pair[1].2);
        self.flats.extend(pairs.map(|pair| Flat { ends: [pair[0].2, pair[1].2], has_weight: true, is_edge: false }));
    }

    fn add_columns(&mut self) {
        let Component { graph, order, .. } = self.component;
        for (cluster, span) in graph.cluster_spans(&order.levels).entries().skip(1) {
            let [first, last] = span.map(|level| (level * self.rows_per_level) as u32);
            let (start, scope) = (Vertex::new(self.vertices.len()), graph.nesting.parent(cluster));
            self.vertices.extend((first..=last).map(|row| Entry { stands_for: Stands::Cluster(cluster), row, scope }));
            self.columns.push(IdRange { start, end: Vertex::new(self.vertices.len()) });
        }
    }

    fn list_neighbours(&mut self) {
        let nesting = &self.component.graph.nesting;
        let within_scope = |segment: &Segment| {
            let scope = nesting.common(self.vertices[segment.ends[UP]].scope, self.vertices[segment.ends[DOWN]].scope);
            segment.ends.map(|end| self.lifted(end, |cluster| cluster != scope))
        };
        let columns = self.columns.iter().skip(1).flat_map(|column| column.ids().skip(1));
        let pairs: Vec<PerSide<Vertex>> =
            columns.map(|lower| [lower.previous(), lower]).chain(self.segments.iter().map(within_scope)).collect();
        self.neighbours = BOTH
            .map(|side| Lists::new(self.vertices.len(), pairs.iter().map(|ends| (ends[side.opposite()], ends[side]))));
    }

    /// The order of the levels, from what each cluster holds in each of its rows.
    pub fn unfold(&self, mut contents: IndexVec<Scope, Rows>) -> Order {
        let graph = &self.component.graph;
        if !graph.nesting.is_flat() {
            contents.iter_mut().for_each(|rows| self.uncross_columns(rows));
        }
        let mut order = Order::empty(graph, &self.component.order.levels);
        let first = if self.sideways { RIGHT } else { LEFT };
        let mut open = Vec::new();
        for (items, row) in order.rows.iter_mut().zip((0..).step_by(self.rows_per_level)) {
            open.push((ROOT, contents[ROOT][row].iter()));
            while let Some((scope, rest)) = open.last_mut() {
                let Some(&vertex) = rest.next() else {
                    items.extend((*scope != ROOT).then(|| graph.borders(*scope)[first.opposite()]));
                    open.pop();
                    continue;
                };
                match self.vertices[vertex].stands_for {
                    Stands::Node => items.push(Item(vertex.0)),
                    Stands::Chain(chain) => {
                        items.extend(self.links[chain as usize].iter().map(|&link| graph.link_item(link)));
                    }
                    Stands::Cluster(cluster) => {
                        items.push(graph.borders(cluster)[first]);
                        open.push((cluster, contents[cluster][row - self.first_row(cluster)].iter()));
                    }
                }
            }
            if self.sideways {
                items.reverse();
            }
        }
        order
    }

    /// Two columns may cross at a price, but two frames may not. Each keeps the side that it has in the row above.
    fn uncross_columns(&self, rows: &mut Rows) {
        let mut above: FxHashMap<Vertex, usize> = FxHashMap::default();
        for row in rows {
            let goes_on =
                |vertex: Vertex| self.cluster(vertex).is_some_and(|cluster| vertex != self.columns[cluster].start);
            let mut columns: Vec<Vertex> = row.iter().copied().filter(|&vertex| goes_on(vertex)).collect();
            columns.order_by_key(|vertex| above[&vertex.previous()]);
            row.iter_mut().filter(|vertex| goes_on(**vertex)).zip(columns).for_each(|(place, column)| *place = column);
            above.extend(row.iter().copied().zip(0..).filter(|&(vertex, _)| self.cluster(vertex).is_some()));
        }
    }
}

/// The chains, and for each the links that take its place.
fn chains(job: &Job, component: &Component) -> (Vec<Chain>, Lists<LinkId>) {
    let links = &component.graph.links;
    let edges = links.entries().flat_map(|(id, link)| {
        component.bundles[id]
            .iter()
            .map(move |&edge| ((job.edge(edge).tail.node, job.edge(edge).head.node), edge, id, link))
    });
    let mut edges: Vec<_> = edges.collect();
    let is_downwards = |tail, link: &levels::Link| component.nodes[link.ends[UP]] == tail;
    let upwards: FxHashSet<_> =
        edges.iter().filter(|edge| !is_downwards(edge.0.0, edge.3)).map(|edge| edge.0).collect();
    edges.order_by_cached_key(|&((tail, head), edge, _, link)| {
        let ends = if upwards.contains(&(head, tail)) { (tail, head).min((head, tail)) } else { (tail, head) };
        (ends, !is_downwards(tail, link), edge)
    });
    let mut chains: Vec<Chain> = Vec::with_capacity(edges.len());
    let mut unlabelled = FxHashMap::with_capacity_and_hasher(edges.len(), Default::default());
    let mut chain_of = IndexVec::filled(usize::MAX, links.len());
    for ((tail, _), id, link_id, link) in edges {
        let edge = job.edge(id);
        let ends = if is_downwards(tail, link) { [&edge.tail, &edge.head] } else { [&edge.head, &edge.tail] };
        let whole =
            Segment { ends: link.ends.map(|end| Vertex(end.0)), ports: ends.map(|end| port(job, end)), weight: 0 };
        let number = match edge.label {
            Some(_) => chains.len(),
            None => *unlabelled.entry((whole.ends, whole.ports)).or_insert(chains.len()),
        };
        if number == chains.len() {
            chains.push(Chain { first: id, whole });
        }
        chains[number].whole.weight = MOST_WEIGHT.min(chains[number].whole.weight + weight(job, edge));
        chain_of[link_id] = number.min(chain_of[link_id]);
    }
    let links = Lists::new(chains.len(), chain_of.entries().map(|(link, &chain)| (chain, link)));
    (chains, links)
}

fn weight(job: &Job, edge: &Edge) -> u32 {
    let [tail, head] = [&edge.tail, &edge.head].map(|end| job.problem.nodes[end.node.index()].group);
    match (edge.constraint, tail.is_some() && tail == head) {
        (false, _) => 0,
        (true, true) => RIGID_WEIGHT,
        (true, false) => 1,
    }
}

/// A field without a compass point counts by its middle.
fn port(job: &Job, end: &End) -> Port {
    let point = match end.port {
        problem::Port { area: None, compass: None } => return Port::default(),
        problem::Port { area: Some(area), compass: None } => job.direction().inward(area.centre()),
        _ => Anchor::new(job.problem, end, DOWN.vertical(), 1.0).point,
    };
    let x = if job.direction().is_sideways() { -point.x } else { point.x }.round();
    let turn = if x == 0.0 && point.y.round() == 0.0 { 0.5 } else { ((-x).atan2(-point.y) / TAU).rem_euclid(1.0) };
    Port {
        offset: (x / job.half_size(end.node).x.max(1.0) * f64::from(i8::MAX)).round() as i8,
        angle: (turn * f64::from(PORT_RANGE)) as u8,
    }
}
