//! One connected component as the ordering sees it, and an order of it.
//!
//! A long edge is one `Link`. It has no dummy nodes: its number simply stands in each row that it passes.

use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::model::nesting::{Nesting, ROOT, Scope};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::support::index::{Id, IndexVec, define_id};
use crate::support::lists::Lists;
use crate::support::sorting::Sorting;

/// Two segments that cross cost the product of their weights.
pub const EDGE_WEIGHT: i32 = 64;
/// Of a cluster's border, for an edge that has no end in the cluster and for one that has.
pub const BORDER_WEIGHT: i32 = 12 * EDGE_WEIGHT;
pub const OWN_BORDER_WEIGHT: i32 = EDGE_WEIGHT / 4;
/// Nobody sees an invisible edge crossed, but it loses its hold on its ends when it is.
pub const INVISIBLE_WEIGHT: i32 = EDGE_WEIGHT / 8;
/// In points, about the margin of a cluster.
const BORDER_WIDTH: f32 = 8.0;
/// That product for two plain edges.
pub const CROSSING: f64 = (EDGE_WEIGHT * EDGE_WEIGHT) as f64;

define_id!(
    /// A node of one component.
    Member
);
define_id!(
    /// A `Link` of one component.
    LinkId
);
define_id!(
    /// What stands in a row. Nodes are numbered first, then links, then two borders for each cluster.
    Item
);

/// Stands for none where an `Option` would keep a loop from being vectorised.
pub const NO_NODE: Member = Member(u32::MAX);

impl From<Member> for Item {
    fn from(node: Member) -> Self {
        Self(node.0)
    }
}

/// The level of each node, counted from the top of its component.
pub type MemberLevels = IndexVec<Member, usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Node(Member),
    Link(LinkId),
    Border(Scope, Side),
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// With the gap to its neighbour, in points.
    pub width: f32,
    pub cluster: Scope,
    pub may_change_level: bool,
}

/// Parallel edges between the same ports of nodes on different levels.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub ends: PerSide<Member>,
    pub ports: PerSide<u32>,
    /// Whether each end goes round its node, and may do so by either side. Its port is then mirrored.
    pub has_choice: PerSide<bool>,
    /// Where its first edge starts.
    pub tail: Side,
    pub edges: u32,
    pub visible: u32,
    /// The room taken in each row passed, in points.
    pub width: f32,
}

impl Link {
    /// Caps the weight of a bundle, so that sums of products stay within 32 bits.
    const MOST_COUNTED: u32 = 32;

    pub fn weight(&self) -> i32 {
        (self.visible.min(Self::MOST_COUNTED) as i32 * EDGE_WEIGHT).max(INVISIBLE_WEIGHT)
    }
}

/// An order constraint on two items of one row.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub left: Item,
    pub right: Item,
    /// `left` must be left of `right`.
    pub ordered: bool,
    /// Of the edge that joins them, and crosses whatever comes between. 0 if there is none.
    pub weight: i32,
}

/// The order that the nodes should have if crossings allow it.
#[derive(Default)]
pub struct Wish {
    /// Empty if there is no wish.
    pub places: IndexVec<Member, Place>,
    /// For each pair of nodes that stands the other way round, in crossings.
    pub penalty: f32,
    /// It is the order that the author saw in `dot`, which only a gain that shows may change.
    pub is_published: bool,
}

#[derive(Clone, Copy)]
pub struct Place {
    /// Grows to the right. NaN for a node that may go anywhere.
    pub key: f32,
    /// Nodes are compared only with those of their family, and with those of other clusters.
    pub family: u32,
}

pub struct LevelGraph {
    pub nodes: IndexVec<Member, Node>,
    pub links: IndexVec<LinkId, Link>,
    /// The links above and below each node, by port.
    pub around: PerSide<Lists<LinkId, Member>>,
    pub nesting: Nesting,
    /// By level. Empty if there are none; otherwise rows are never added or removed.
    pub constraints: Lists<Constraint>,
    pub wish: Wish,
    /// The outermost clusters reach over all levels.
    pub has_lanes: bool,
    /// Whether any link ends off the middle of its node.
    pub has_ports: bool,
    widths: IndexVec<Item, f32>,
    ends: IndexVec<Item, PerSide<Member>>,
}

impl LevelGraph {
    pub fn new(
        nodes: IndexVec<Member, Node>,
        links: IndexVec<LinkId, Link>,
        nesting: Nesting,
        constraints: Lists<Constraint>,
    ) -> Self {
        let around = BOTH
            .map(|side| Lists::new(nodes.len(), links.entries().map(|(id, link)| (link.ends[side.opposite()], id))));
        let has_ports = links.iter().any(|link| link.ports != [CENTRE_PORT; 2]);
        let borders = std::iter::repeat_n(BORDER_WIDTH, 2 * nesting.len());
        let widths =
            nodes.iter().map(|node| node.width).chain(links.iter().map(|link| link.width)).chain(borders).collect();
        let mut ends = vec![[NO_NODE; 2]; nodes.len()];
        ends.extend(links.iter().map(|link| link.ends));
        ends.resize(ends.len() + 2 * nesting.len(), [NO_NODE; 2]);
        let (wish, has_lanes, ends) = (Wish::default(), false, ends.into());
        let mut graph = Self { nodes, links, around, nesting, constraints, wish, has_lanes, has_ports, widths, ends };
        graph.sort_ports();
        graph
    }

    /// Gives the links the sides that the order chose for them.
    pub fn adopt_ports(&mut self, order: &Order) {
        if self.has_ports {
            self.links.iter_mut().zip(&order.ports).for_each(|(link, &ports)| link.ports = ports);
            self.sort_ports();
        }
    }

    fn sort_ports(&mut self) {
        let Self { nodes, links, around, .. } = self;
        for end in BOTH.into_iter().filter(|&end| links.iter().any(|link| link.ports[end] != CENTRE_PORT)) {
            nodes
                .ids()
                .for_each(|node| around[end.opposite()].list_mut(node).order_by_key(|&link| links[link].ports[end]));
        }
    }

    pub fn items(&self) -> usize {
        self.nodes.len() + self.links.len() + 2 * self.nesting.len()
    }

    pub fn has_constraints(&self) -> bool {
        self.constraints.len() > 0
    }

    #[inline]
    pub fn kind(&self, item: Item) -> Kind {
        let Some(link) = item.index().checked_sub(self.nodes.len()) else { return Kind::Node(Member(item.0)) };
        let Some(border) = link.checked_sub(self.links.len()) else { return Kind::Link(LinkId::new(link)) };
        Kind::Border(Scope::new(border / 2), if border % 2 == 0 { LEFT } else { RIGHT })
    }

    #[inline]
    pub fn node_of(&self, item: Item) -> Option<Member> {
        (item.index() < self.nodes.len()).then_some(Member(item.0))
    }

    #[inline]
    pub fn link_item(&self, link: LinkId) -> Item {
        Item::new(self.nodes.len() + link.index())
    }

    pub fn borders(&self, cluster: Scope) -> PerSide<Item> {
        let left = Item::new(self.nodes.len() + self.links.len() + 2 * cluster.index());
        [left, left.next()]
    }

    /// Those above it, then those below.
    pub fn links_of(&self, node: Member) -> impl Iterator<Item = LinkId> + Clone {
        self.around.iter().flat_map(move |around| &around[node]).copied()
    }

    pub fn constraints_on(&self, level: usize) -> &[Constraint] {
        if level < self.constraints.len() { &self.constraints[level] } else { &[] }
    }

    #[inline]
    pub fn width(&self, item: Item) -> f32 {
        self.widths[item]
    }

    /// Those of a link. Any other item has `NO_NODE`.
    #[inline]
    pub fn ends(&self, item: Item) -> PerSide<Member> {
        self.ends[item]
    }

    /// The cluster that an item sorts within. A link passes outside the clusters that hold only one of its ends.
    pub fn home(&self, item: Item) -> Scope {
        match self.kind(item) {
            Kind::Node(node) => self.nodes[node].cluster,
            Kind::Link(link) => {
                let [upper, lower] = self.links[link].ends.map(|end| self.nodes[end].cluster);
                self.nesting.common(upper, lower)
            }
            Kind::Border(cluster, _) => cluster,
        }
    }

    /// Tells how many ends of the link a cluster holds.
    #[inline]
    pub fn ends_within(&self, link: LinkId) -> impl Fn(Scope) -> usize {
        let [upper, lower] = self.links[link].ends;
        self.nesting.count_within([self.nodes[upper].cluster, self.nodes[lower].cluster])
    }

    /// What it weighs for the link to cross the item, which is `usual` unless that is a border.
    #[inline]
    pub fn weight_against(&self, item: Item, link: LinkId, usual: i32) -> i32 {
        if let Kind::Border(cluster, _) = self.kind(item) {
            border_weight(self.ends_within(link)(cluster))
        } else {
            usual
        }
    }

    /// Whether the wish would have `left` stand right of `right`.
    #[inline]
    pub fn is_against_wish(&self, left: Member, right: Member) -> bool {
        let (a, b) = (self.wish.places[left], self.wish.places[right]);
        a.key > b.key && (a.family == b.family || self.nodes[left].cluster != self.nodes[right].cluster)
    }

    /// The first and last level of each cluster.
    pub fn cluster_spans(&self, levels: &MemberLevels) -> IndexVec<Scope, PerSide<usize>> {
        let mut spans = IndexVec::filled([usize::MAX, 0], self.nesting.len());
        let widen = |span: &mut [usize; 2], [first, last]: [usize; 2]| *span = [span[0].min(first), span[1].max(last)];
        for (node, &level) in self.nodes.iter().zip(levels) {
            widen(&mut spans[node.cluster], [level; 2]);
        }
        for cluster in self.nesting.clusters().rev() {
            let inner = spans[cluster];
            widen(&mut spans[self.nesting.parent(cluster)], inner);
        }
        if self.has_lanes {
            let lanes = self.nesting.clusters().filter(|&cluster| self.nesting.parent(cluster) == ROOT);
            lanes.for_each(|lane| spans[lane] = spans[ROOT]);
        }
        spans
    }

    /// The rows that a link passes.
    pub fn passed(&self, link: LinkId, levels: &MemberLevels) -> std::ops::Range<usize> {
        let [upper, lower] = self.links[link].ends.map(|end| levels[end]);
        upper + 1..lower
    }
}

/// For a link of which the cluster holds so many ends.
#[inline]
pub fn border_weight(ends_within: usize) -> i32 {
    if ends_within == 0 { BORDER_WEIGHT } else { OWN_BORDER_WEIGHT }
}

/// The level of each node, and each row from left to right.
#[derive(Debug, Default)]
pub struct Order {
    pub levels: MemberLevels,
    pub rows: Vec<Vec<Item>>,
    /// Those of each link, with the sides that are chosen for it.
    pub ports: IndexVec<LinkId, PerSide<u32>>,
}

impl Clone for Order {
    fn clone(&self) -> Self {
        Self { levels: self.levels.clone(), rows: self.rows.clone(), ports: self.ports.clone() }
    }

    /// Keeps the rows' memory, which the derived method would not.
    fn clone_from(&mut self, source: &Self) {
        self.levels.clone_from(&source.levels);
        self.rows.clone_from(&source.rows);
        self.ports.clone_from(&source.ports);
    }
}

impl Order {
    pub fn empty(graph: &LevelGraph, levels: &MemberLevels) -> Self {
        let ports = graph.links.iter().map(|link| link.ports).collect();
        // Each row gets its room at once: that of its nodes, and of the links that began above it and have not ended.
        let mut changes = vec![0; height(levels) + 1];
        let links = graph.links.ids().map(|link| graph.passed(link, levels));
        for rows in levels.iter().map(|&level| level..level + 1).chain(links) {
            changes[rows.start] += 1;
            changes[rows.end] -= 1;
        }
        let lengths = changes[..changes.len() - 1].iter().scan(0isize, |length, change| {
            *length += change;
            Some(length.unsigned_abs())
        });
        Self { levels: levels.clone(), rows: lengths.map(Vec::with_capacity).collect(), ports }
    }

    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// Whether each node stands once on its level, and each link once in each row that it passes.
    pub fn is_whole(&self, graph: &LevelGraph) -> bool {
        let mut counts = IndexVec::filled(0, graph.items());
        let in_place = self.rows.iter().enumerate().all(|(level, row)| {
            row.iter().all(|&item| {
                counts[item] += 1;
                match graph.kind(item) {
                    Kind::Node(node) => self.levels[node] == level,
                    Kind::Link(link) => graph.passed(link, &self.levels).contains(&level),
                    Kind::Border(..) => true,
                }
            })
        });
        in_place
            && graph.nodes.ids().all(|node| counts[node.into()] == 1)
            && graph.links.ids().all(|link| counts[graph.link_item(link)] == graph.passed(link, &self.levels).len())
    }
}

pub fn height(levels: &[usize]) -> usize {
    levels.iter().max().map_or(0, |last| last + 1)
}
