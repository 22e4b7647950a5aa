//! A level graph with a dummy in each row that a link passes, whose clusters are opened one by one.

use crate::layout::edges::ports::{CENTRE_PORT, PORT_RANGE};
use crate::layout::layered::graph::levels::{self, Item, Kind, LevelGraph, Link, MemberLevels};
use crate::layout::layered::ordering::inversions::count_crossings;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, Side, UP};
use crate::support::index::{Id, IdRange, IndexVec, define_id};
use crate::support::lists::Lists;

/// The weight of a segment of a cluster's column, against an edge's of 1.
const COLUMN_WEIGHT: u64 = 1000;

define_id!(
    /// A node, a link in one row, or a cluster in one row. Nodes keep their numbers.
    Vertex
);

#[derive(Clone, Copy)]
pub struct Entry {
    /// For a cluster, its left border.
    pub item: Item,
    pub level: usize,
    /// The cluster that it is ordered within.
    pub scope: Scope,
}

#[derive(Clone, Copy)]
pub struct Segment {
    pub ends: PerSide<Vertex>,
    ports: PerSide<u32>,
    pub weight: u64,
}

/// An order constraint.
#[derive(Clone, Copy)]
pub struct Flat {
    pub ends: PerSide<Vertex>,
    pub ordered: bool,
}

/// What `dot` does to the whole graph before it orders a component.
#[derive(Clone, Copy)]
pub struct Habits {
    /// A sideways drawing is ordered from its bottom up, which decides ties.
    pub sideways: bool,
    /// 2 if any edge has a label, since labels get rows of their own.
    pub rows_per_level: usize,
}

/// Parallel edges are ordered as one, but for those with labels.
pub fn chains(link: &Link) -> u32 {
    (link.labelled + 1).min(link.edges)
}

pub struct ProperGraph<'a> {
    pub graph: &'a LevelGraph,
    /// Its rows run from right to left.
    pub sideways: bool,
    pub vertices: IndexVec<Vertex, Entry>,
    /// What stands for each cluster while it is closed, and marks its start once it is open.
    pub columns: IndexVec<Scope, IdRange<Vertex>>,
    is_open: IndexVec<Scope, bool>,
    /// By the tails and then the heads of their links, as written.
    all_segments: Vec<Segment>,
    all_flats: Vec<Flat>,
    /// The same between the vertices that are shown.
    pub around: PerSide<Lists<Segment, Vertex>>,
    pub flats: Vec<Flat>,
    pub rows: Vec<Vec<Vertex>>,
    pub positions: IndexVec<Vertex, usize>,
}

impl<'a> ProperGraph<'a> {
    pub fn new(graph: &'a LevelGraph, levels: &MemberLevels, habits: Habits) -> Self {
        let Habits { sideways, rows_per_level } = habits;
        let levels: &MemberLevels = &levels.iter().map(|level| level * rows_per_level).collect();
        let entry = |item: Item, level: usize| Entry { item, level, scope: graph.home(item) };
        let mut vertices: IndexVec<Vertex, Entry> =
            levels.entries().map(|(node, &level)| entry(node.into(), level)).collect();
        let mut links: Vec<_> = graph.links.entries().collect();
        links.sort_by_key(|(_, link)| (link.ends[link.tail], link.ends[link.tail.opposite()]));
        let mut all_segments = Vec::new();
        for (id, link) in links.into_iter().flat_map(|(id, link)| (0..chains(link)).map(move |_| (id, link))) {
            let (mut upper, mut port) = (Vertex(link.ends[UP].0), link.ports[UP]);
            for level in levels[link.ends[UP]] + 1..=levels[link.ends[DOWN]] {
                let (lower, lower_port) = match level == levels[link.ends[DOWN]] {
                    true => (Vertex(link.ends[DOWN].0), link.ports[DOWN]),
                    false => (vertices.push(entry(graph.link_item(id), level)), CENTRE_PORT),
                };
                let weight = link.edges.div_ceil(chains(link)).into();
                all_segments.push(Segment { ends: [upper, lower], ports: [port, lower_port], weight });
                (upper, port) = (lower, CENTRE_PORT);
            }
        }
        let mut all_flats = Vec::new();
        for (level, constraints) in graph.constraints.iter().enumerate() {
            let find = |item| {
                vertices
                    .ids()
                    .find(|&vertex| (vertices[vertex].item, vertices[vertex].level) == (item, level * rows_per_level))
            };
            all_flats.extend(
                constraints.iter().filter_map(|pair| {
                    Some(Flat { ends: [find(pair.left)?, find(pair.right)?], ordered: pair.ordered })
                }),
            );
        }
        let mut columns = IndexVec::from(vec![IdRange::only(Vertex::default())]);
        for (cluster, &[first, last]) in graph.cluster_spans(levels).entries().skip(1) {
            let (start, item, scope) =
                (Vertex::new(vertices.len()), graph.borders(cluster)[LEFT], graph.nesting.parent(cluster));
            vertices.extend((first..=last).map(|level| Entry { item, level, scope }));
            columns.push(IdRange { start, end: Vertex::new(vertices.len()) });
        }
        let (is_open, positions) = (IndexVec::filled(false, columns.len()), IndexVec::filled(0, vertices.len()));
        let (around, flats, rows) = (Default::default(), Vec::new(), vec![Vec::new(); levels::height(levels)]);
        Self { graph, sideways, vertices, columns, is_open, all_segments, all_flats, around, flats, rows, positions }
    }

    /// The cluster that the vertex stands for, if any.
    pub fn cluster(&self, vertex: Vertex) -> Option<Scope> {
        if let Kind::Border(cluster, _) = self.graph.kind(self.vertices[vertex].item) { Some(cluster) } else { None }
    }

    /// The vertex itself, or that of the outermost closed cluster round it.
    pub fn shown(&self, vertex: Vertex) -> Vertex {
        let Entry { level, scope, .. } = self.vertices[vertex];
        let closed = self.graph.nesting.outwards(scope).take_while(|&cluster| !self.is_open[cluster]).last();
        let top = closed.map(|cluster| self.columns[cluster].start);
        top.map_or(vertex, |top| Vertex::new(top.index() + level - self.vertices[top].level))
    }

    pub fn open(&mut self, scope: Scope) {
        self.is_open[scope] = true;
        let nesting = &self.graph.nesting;
        let closed =
            nesting.clusters().filter(|&cluster| !self.is_open[cluster] && self.is_open[nesting.parent(cluster)]);
        let columns = closed.flat_map(|cluster| self.columns[cluster].ids().skip(1));
        let mut segments: Vec<Segment> = columns
            .map(|lower| Segment { ends: [lower.previous(), lower], ports: [CENTRE_PORT; 2], weight: COLUMN_WEIGHT })
            .collect();
        for segment in &self.all_segments {
            let ends = segment.ends.map(|end| self.shown(end));
            let ports = BOTH.map(|end| if ends[end] == segment.ends[end] { segment.ports[end] } else { CENTRE_PORT });
            if ends == segment.ends || self.vertices[ends[UP]].item != self.vertices[ends[DOWN]].item {
                let ports = ports.map(|port| if self.sideways { PORT_RANGE - port } else { port });
                segments.push(Segment { ends, ports, ..*segment });
            }
        }
        self.around = BOTH.map(|side| {
            Lists::new(self.vertices.len(), segments.iter().map(|segment| (segment.ends[side.opposite()], *segment)))
        });
        let flats = self.all_flats.iter().map(|flat| Flat { ends: flat.ends.map(|end| self.shown(end)), ..*flat });
        self.flats = flats.filter(|flat| flat.ends[LEFT] != flat.ends[RIGHT]).collect();
    }

    pub fn set_rows(&mut self, rows: Vec<Vec<Vertex>>) {
        self.rows = rows;
        for (position, &vertex) in self.rows.iter().flat_map(|row| row.iter().enumerate()) {
            self.positions[vertex] = position;
        }
    }

    /// With no `scope`, vertices may move within any one cluster.
    pub fn may_swap(&self, first: Vertex, second: Vertex, scope: Option<Scope>) -> bool {
        let [a, b] = [first, second].map(|vertex| self.vertices[vertex].scope);
        let is_marker = |vertex| self.cluster(vertex).is_some_and(|cluster| self.is_open[cluster]);
        let ends = if self.sideways { [second, first] } else { [first, second] };
        a == b
            && scope.is_none_or(|scope| scope == a)
            && !(is_marker(first) || is_marker(second))
            && !self.flats.iter().any(|flat| flat.ordered && flat.ends == ends)
    }

    pub fn swap(&mut self, level: usize, left: usize, right: usize) {
        self.rows[level].swap(left, right);
        [left, right].into_iter().for_each(|position| self.positions[self.rows[level][position]] = position);
    }

    /// Where a segment ends, in one number that sorts along the row.
    pub fn key(&self, segment: &Segment, end: Side) -> u32 {
        self.positions[segment.ends[end]] as u32 * PORT_RANGE + segment.ports[end]
    }

    pub fn crossings(&self) -> u64 {
        let mut pairs = Vec::new();
        let strip = |row: &Vec<Vertex>| {
            pairs.clear();
            let segments = row.iter().flat_map(|&vertex| &self.around[DOWN][vertex]);
            pairs.extend(segments.map(|segment| (self.key(segment, UP), self.key(segment, DOWN))));
            count_crossings(&mut pairs)
        };
        self.rows.iter().map(strip).sum()
    }

    /// The items of a row from left to right, with both borders of each cluster.
    pub fn unfold(&self, row: &[Vertex]) -> Vec<Item> {
        let (graph, mut items, mut inside) = (self.graph, Vec::new(), ROOT);
        let first = if self.sideways { RIGHT } else { LEFT };
        for vertex in row.iter().copied().map(Some).chain([None]) {
            while !graph.nesting.contains(inside, vertex.map_or(ROOT, |vertex| self.vertices[vertex].scope)) {
                items.push(graph.borders(inside)[first.opposite()]);
                inside = graph.nesting.parent(inside);
            }
            let Some(vertex) = vertex else { break };
            let cluster = self.cluster(vertex);
            let item = cluster.map_or(self.vertices[vertex].item, |cluster| graph.borders(cluster)[first]);
            let is_repeated =
                matches!(graph.kind(item), Kind::Link(link) if chains(&graph.links[link]) > 1) && items.contains(&item);
            items.extend((!is_repeated).then_some(item));
            inside = cluster.unwrap_or(inside);
        }
        if self.sideways {
            items.reverse();
        }
        items
    }
}
