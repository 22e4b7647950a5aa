//! Unfolds an order into a grid: every edge of a bundle gets dummies of its own, and every label its room.

use super::grid::{Chain, ChainId, Grid, Role, RowId, Stub, Vertex, VertexId};
use super::middle::{self, Guesses};
use crate::geometry::{Point, Rect};
use crate::ids::EdgeId;
use crate::layout::edges::ports;
use crate::layout::labels::LABEL_GAP;
use crate::layout::layered::graph::Component;
use crate::layout::layered::graph::levels::{Item, Kind, LinkId};
use crate::layout::layered::job::Job;
use crate::layout::layered::ordering;
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, UP};
use crate::layout::problem::EdgeStyle;
use crate::support::index::{Id, IdRange, IndexVec};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// More parallel edges than this bow out so far that they need room between the levels.
const MOST_WITHOUT_ROOM: usize = 3;
/// Half the height of a label that any level of nodes takes in. Edges cross above or below taller ones, not among them.
const TALL_LABEL: f64 = 22.0;

pub fn build(job: &Job, component: &Component) -> Grid {
    let (graph, rows) = (&component.graph, &component.order.rows);
    let mut builder = Builder::new(job, component);
    let mut guesses = Guesses::default();
    let estimate = if builder.has_middle.contains(&true) { ordering::estimate(component) } else { Vec::new() };
    for level in 0..rows.len() {
        builder.push_row(2 * level, &rows[level]);
        if builder.has_middle[level] {
            let row = builder.level_rows[level].next();
            let has_label = |link: LinkId| builder.label_rows[link] == Some(row);
            let is_tall = |link: LinkId| has_label(link) && builder.label_reach(link) > TALL_LABEL;
            let mut links =
                rows[level].iter().filter_map(|&item| graph.node_of(item)).flat_map(|node| &graph.around[DOWN][node]);
            let has_upright_labels = job.style() == EdgeStyle::Orthogonal || links.any(|&link| is_tall(link));
            let follows = has_upright_labels.then(|| middle::roomier_side(graph, &rows[level], has_label));
            for (side, level) in [(UP, level), (DOWN, level + 1)] {
                guesses.guess(graph, &rows[level], side, &estimate[level]);
            }
            let items = guesses.middle_row(graph, [&rows[level], &rows[level + 1]], follows, has_label);
            builder.grid.follows.extend(follows.map(|side| (row, side)));
            builder.push_row(2 * level + 1, &items);
        }
    }
    builder.close_chains();
    builder.list_stubs();
    builder.grid
}

struct Builder<'a> {
    job: &'a Job<'a>,
    component: &'a Component,
    grid: Grid,
    /// For each level: whether a row follows it, and its own row.
    has_middle: Vec<bool>,
    level_rows: Vec<RowId>,
    /// For each level, half the height of a label that it can take in without growing.
    level_reaches: Vec<f64>,
    /// For each link: its first chain, and the row in which its labels lie and its edges are furthest apart.
    first_chains: IndexVec<LinkId, ChainId>,
    label_rows: IndexVec<LinkId, Option<RowId>>,
}

impl<'a> Builder<'a> {
    fn new(job: &'a Job<'a>, component: &'a Component) -> Self {
        let node_vertices = IndexVec::filled(VertexId::default(), component.nodes.len());
        let vertices = Vec::with_capacity(component.order.size()).into();
        let (grid, has_middle) =
            (Grid { node_vertices, vertices, ..Grid::default() }, vec![false; component.order.rows.len()]);
        let (level_rows, first_chains, label_rows) = Default::default();
        let mut level_reaches = vec![TALL_LABEL; has_middle.len()];
        for (&node, &level) in component.nodes.iter().zip(&component.order.levels) {
            level_reaches[level] = level_reaches[level].max(job.half_size(node).y);
        }
        let mut builder =
            Self { job, component, grid, has_middle, level_rows, level_reaches, first_chains, label_rows };
        builder.plan_rows();
        builder.plan_chains();
        builder
    }

    fn link_levels(&self, link: LinkId) -> PerSide<usize> {
        self.component.graph.links[link].ends.map(|end| self.component.order.levels[end])
    }

    fn label_reach(&self, link: LinkId) -> f64 {
        self.component.bundles[link]
            .iter()
            .filter_map(|&edge| self.job.half_label(edge))
            .fold(0.0, |most, half| half.y.max(most))
    }

    fn needs_room(&self, link: LinkId) -> bool {
        let (job, edges) = (self.job, &self.component.bundles[link]);
        let bows = !job.problem.settings.concentrate && job.style() != EdgeStyle::Orthogonal;
        (bows && edges.len() > MOST_WITHOUT_ROOM) || edges.iter().any(|&edge| job.half_label(edge).is_some())
    }

    fn plan_rows(&mut self) {
        let links = self.component.graph.links.ids();
        let needs_room: IndexVec<LinkId, bool> = links.clone().map(|link| self.needs_room(link)).collect();
        for link in links.clone().filter(|&link| needs_room[link]) {
            let [upper, lower] = self.link_levels(link);
            self.has_middle[upper] |= lower == upper + 1;
        }
        let rows = self
            .has_middle
            .iter()
            .scan(0, |next, &middle| Some(std::mem::replace(next, *next + 1 + usize::from(middle))));
        self.level_rows = rows.map(RowId::new).collect();
        self.label_rows = links.map(|link| needs_room[link].then(|| self.label_row(link))).collect();
    }

    /// The middle of the link; a row between two levels if one is near, unless a level is just as central and high enough.
    fn label_row(&self, link: LinkId) -> RowId {
        let [upper, lower] = self.link_levels(link);
        let middle = (upper + lower) / 2;
        if (lower - upper).is_multiple_of(2) && self.label_reach(link) <= self.level_reaches[middle] {
            return self.level_rows[middle];
        }
        let near = [middle, (upper + lower - 1) / 2].into_iter().find(|&level| self.has_middle[level]);
        near.map_or(self.level_rows[middle], |level| self.level_rows[level].next())
    }

    fn plan_chains(&mut self) {
        let (job, component) = (self.job, self.component);
        let mut lengths = Vec::with_capacity(component.bundles.entries().len() + component.bypasses.len());
        let tail = |edge: EdgeId, upper| if job.edge(edge).tail.node == upper { UP } else { DOWN };
        for (id, link) in component.graph.links.entries() {
            let ([upper, lower], edges) =
                (self.link_levels(id).map(|level| self.level_rows[level].index()), &component.bundles[id]);
            self.first_chains.push(ChainId::new(lengths.len()));
            let leans = link.ports.map(|port| if port < ports::CENTRE_PORT { LEFT } else { RIGHT });
            for (place, &edge) in edges.iter().enumerate() {
                let (tail, aside) =
                    (tail(edge, component.nodes[link.ends[UP]]), place as f32 - (edges.len() - 1) as f32 / 2.0);
                self.grid.chains.push(Chain {
                    edge,
                    tail,
                    aside,
                    has_parallels: edges.len() > 1,
                    ports: link.ports,
                    leans,
                    bypass: false,
                });
                lengths.push(lower - upper + 1);
            }
        }
        for &edge in &component.bypasses {
            let tail = tail(edge, component.ends(job.edge(edge))[UP].node);
            self.grid.chains.push(Chain {
                edge,
                tail,
                aside: 0.0,
                has_parallels: false,
                ports: [ports::CENTRE_PORT; 2],
                leans: [RIGHT; 2],
                bypass: true,
            });
            lengths.push(2);
        }
        self.grid.stops = Lists::filled(VertexId::default(), &lengths);
    }

    fn push_row(&mut self, line: usize, items: &[Item]) {
        let (row, start) =
            (self.grid.lines.push(2 * self.component.top + line), VertexId::new(self.grid.vertices.len()));
        let mut trunk = None;
        for &item in items {
            match self.component.graph.kind(item) {
                Kind::Link(link) => {
                    self.push_link(link, row, &mut trunk);
                    continue;
                }
                Kind::Node(node) => {
                    let room = Rect::centred(self.job.half_size(self.component.nodes[node]));
                    self.grid.node_vertices[node] = self.grid.vertices.push(Vertex::new(Role::Node(node), row, room));
                }
                Kind::Border(cluster, side) => {
                    self.grid.vertices.push(Vertex::new(Role::Border(cluster, side), row, Rect::default()));
                }
            }
            trunk = None;
        }
        self.grid.rows.push(IdRange { start, end: VertexId::new(self.grid.vertices.len()) });
    }

    /// `trunk` is the link of the last vertex, if concentrated edges may share that.
    fn push_link(&mut self, link: LinkId, row: RowId, trunk: &mut Option<LinkId>) {
        let (job, links, bundles) = (self.job, &self.component.graph.links, &self.component.bundles);
        let stop = row.index() - self.level_rows[self.link_levels(link)[UP]].index();
        let has_labels = self.label_rows[link] == Some(row);
        let may_merge = |other: LinkId| {
            let shares = |end| {
                (links[other].ends[end], links[other].ports[end]) == (links[link].ends[end], links[link].ports[end])
            };
            let [own, others] = [link, other].map(|link| (job.edge(bundles[link][0]).look, links[link].tail));
            own == others && BOTH.into_iter().any(shares)
        };
        for (place, &edge) in bundles[link].iter().enumerate() {
            if has_labels || !trunk.is_some_and(may_merge) {
                let (role, room) = match job.half_label(edge).filter(|_| has_labels) {
                    None => (Role::Dummy, Rect::default()),
                    Some(half) => (
                        Role::Label,
                        Rect { min: Point::new(0.0, -half.y), max: Point::new(2.0 * half.x + LABEL_GAP, half.y) },
                    ),
                };
                self.grid.vertices.push(Vertex::new(role, row, room));
                *trunk = (job.problem.settings.concentrate && !has_labels).then_some(link);
            }
            let vertex = VertexId::new(self.grid.vertices.len() - 1);
            if trunk.is_some_and(|first| first != link) {
                self.grid.vertices[vertex].role = Role::Trunk;
            }
            self.grid.stops.list_mut(ChainId::new(self.first_chains[link].index() + place))[stop] = vertex;
        }
    }

    fn close_chains(&mut self) {
        let (grid, component) = (&mut self.grid, self.component);
        let links = component.bundles.iter().zip(&component.graph.links);
        let linked = links.flat_map(|(edges, link)| edges.iter().map(|_| link.ends));
        let bypassing = component
            .bypasses
            .iter()
            .map(|&edge| component.ends(self.job.edge(edge)).map(|end| component.member(end.node)));
        for (chain, [upper, lower]) in grid.chains.ids().zip(linked.chain(bypassing)) {
            let stops = grid.stops.list_mut(chain);
            (stops[0], stops[stops.len() - 1]) = (grid.node_vertices[upper], grid.node_vertices[lower]);
        }
    }

    fn list_stubs(&mut self) {
        let (job, grid) = (self.job, &self.grid);
        self.grid.stubs = BOTH.map(|side| {
            let end = side.opposite();
            let stubs = grid.chains.ids().flat_map(|chain| {
                grid.stops[chain]
                    .windows(2)
                    .map(move |pair| ([pair[0], pair[1]][end], Stub { chain, next: [pair[0], pair[1]][side] }))
            });
            let mut lists = Lists::new(grid.vertices.len(), stubs);
            let port = |stub: &Stub| {
                ports::rank(
                    job.problem,
                    grid.chains[stub.chain].ends(job)[end],
                    side,
                    grid.chains[stub.chain].leans[end].sign(),
                )
            };
            let far_port = |stub: &Stub| {
                ports::rank(
                    job.problem,
                    grid.chains[stub.chain].ends(job)[side],
                    end,
                    grid.chains[stub.chain].leans[side].sign(),
                )
            };
            for &vertex in &grid.node_vertices {
                lists.list_mut(vertex).order_by_key(|stub| (port(stub), stub.next, far_port(stub), stub.chain));
            }
            lists
        });
    }
}
