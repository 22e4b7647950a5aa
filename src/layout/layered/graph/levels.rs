//! One connected component as the ordering sees it, and an order of it.
//!
//! A long edge is one `Link`. It has no dummy nodes: its number simply stands in each row that it passes.

use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::model::nesting::{Nesting, ROOT, Scope};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};
use crate::support::index::{Id, IndexVec, define_id};
use crate::support::lists::Lists;

/// Two edges that cross cost the product of their weights. Crossing a cluster's border costs half of that.
pub const EDGE_WEIGHT: i32 = 2;
pub const BORDER_WEIGHT: i32 = 1;
pub const CROSSING: i32 = EDGE_WEIGHT * EDGE_WEIGHT;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Freedom {
    /// Only sweeps may move the node, since its edges keep a given order.
    None,
    WithinLevel,
    AcrossLevels,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// With the gap to its neighbour, in points.
    pub width: i32,
    pub cluster: Scope,
    pub freedom: Freedom,
}

/// Parallel edges between the same ports of nodes on different levels.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub ends: PerSide<Member>,
    pub ports: PerSide<u32>,
    /// Where its first edge starts.
    pub tail: Side,
    pub edges: u32,
    pub labelled: u32,
    /// The room taken in each row passed, in points.
    pub width: i32,
}

impl Link {
    /// Caps the weight of a bundle, so that sums of products stay within 32 bits.
    const MOST_COUNTED: u32 = 32;

    pub fn weight(&self) -> i32 {
        self.edges.min(Self::MOST_COUNTED) as i32 * EDGE_WEIGHT
    }
}

/// An order constraint on two items of one row.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub left: Item,
    pub right: Item,
    /// `left` must be left of `right`.
    pub ordered: bool,
    /// An edge joins them, and crosses whatever comes between.
    pub joined: bool,
}

/// The order that the nodes should have if crossings allow it.
#[derive(Default)]
pub struct Wish {
    /// Empty if there is no wish.
    pub places: IndexVec<Member, Place>,
    /// For each pair of nodes that stands the other way round, in the unit of `Score::total`.
    pub penalty: i64,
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
        let mut graph = Self { nodes, links, around, nesting, constraints, wish: Wish::default(), has_lanes: false };
        graph.sort_ports();
        graph
    }

    /// To be called when the ports of links have changed.
    pub fn sort_ports(&mut self) {
        let Self { nodes, links, around, .. } = self;
        for end in BOTH.into_iter().filter(|&end| links.iter().any(|link| link.ports[end] != CENTRE_PORT)) {
            nodes
                .ids()
                .for_each(|node| around[end.opposite()].list_mut(node).sort_by_key(|&link| links[link].ports[end]));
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

    pub fn width(&self, item: Item) -> i32 {
        match self.kind(item) {
            Kind::Node(node) => self.nodes[node].width,
            Kind::Link(link) => self.links[link].width,
            Kind::Border(..) => 8,
        }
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

    /// Whether the cluster holds neither end of the link.
    pub fn is_foreign(&self, cluster: Scope, link: LinkId) -> bool {
        !self.links[link].ends.iter().any(|&end| self.nesting.contains(cluster, self.nodes[end].cluster))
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

/// The level of each node, and each row from left to right.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub levels: MemberLevels,
    pub rows: Vec<Vec<Item>>,
}

impl Order {
    pub fn empty(levels: &MemberLevels) -> Self {
        Self { levels: levels.clone(), rows: vec![Vec::new(); height(levels)] }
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
