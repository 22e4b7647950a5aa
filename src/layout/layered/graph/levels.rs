//! One connected part, as the ordering sees it, and an order of it.
//!
//! A long edge is one `Link`. It has no dummy nodes: its number simply stands in each row that it passes.

use crate::layout::edges::ports::CENTRE_PORT;
use crate::layout::model::nesting::Nesting;
use crate::support::lists::Lists;

/// Indexes the pairs of ends and of neighbourhoods.
pub const UP: usize = 0;
pub const DOWN: usize = 1;

/// Two edges that cross cost the product of their weights. Crossing a cluster's border costs half of that.
pub const EDGE_WEIGHT: i32 = 2;
pub const BORDER_WEIGHT: i32 = 1;
pub const CROSSING: i32 = EDGE_WEIGHT * EDGE_WEIGHT;

/// What stands in a row. Nodes are numbered first, then links, then two borders for each cluster.
pub type Item = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Node(usize),
    Link(usize),
    Left(u32),
    Right(u32),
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
    pub cluster: u32,
    pub freedom: Freedom,
}

/// Parallel edges between the same ports of nodes on different levels.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub ends: [u32; 2],
    pub ports: [u32; 2],
    pub edges: u32,
    pub min_length: u32,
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

/// A wish about two items of one row.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub left: Item,
    pub right: Item,
    /// `left` must be left of `right`.
    pub ordered: bool,
    /// An edge joins them, and crosses whatever comes between.
    pub joined: bool,
}

pub struct LevelGraph {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    /// The links above and below each node, by port.
    pub around: [Lists<u32>; 2],
    pub nesting: Nesting,
    /// By level. Empty if there are none; otherwise rows are never added or removed.
    pub ties: Lists<Tie>,
}

impl LevelGraph {
    pub fn new(nodes: Vec<Node>, links: Vec<Link>, nesting: Nesting, ties: Lists<Tie>) -> Self {
        let around = [UP, DOWN].map(|side| {
            let own = 1 - side;
            let ends = links.iter().enumerate().map(|(index, link)| (link.ends[own] as usize, index as u32));
            let mut lists = Lists::new(nodes.len(), ends);
            if links.iter().any(|link| link.ports[own] != CENTRE_PORT) {
                (0..nodes.len())
                    .for_each(|node| lists.list_mut(node).sort_by_key(|&link| links[link as usize].ports[own]));
            }
            lists
        });
        Self { nodes, links, around, nesting, ties }
    }

    pub fn items(&self) -> usize {
        self.nodes.len() + self.links.len() + 2 * self.nesting.len()
    }

    #[inline]
    pub fn kind(&self, item: Item) -> Kind {
        let item = item as usize;
        let Some(link) = item.checked_sub(self.nodes.len()) else { return Kind::Node(item) };
        let Some(border) = link.checked_sub(self.links.len()) else { return Kind::Link(link) };
        if border % 2 == 0 { Kind::Left(border as u32 / 2) } else { Kind::Right(border as u32 / 2) }
    }

    #[inline]
    pub fn link_item(&self, link: u32) -> Item {
        self.nodes.len() as u32 + link
    }

    /// The left border and the right one.
    pub fn borders(&self, cluster: u32) -> [Item; 2] {
        let left = (self.nodes.len() + self.links.len()) as u32 + 2 * cluster;
        [left, left + 1]
    }

    pub fn ties_on(&self, level: usize) -> &[Tie] {
        if level < self.ties.len() { &self.ties[level] } else { &[] }
    }

    pub fn width(&self, item: Item) -> i32 {
        match self.kind(item) {
            Kind::Node(node) => self.nodes[node].width,
            Kind::Link(link) => self.links[link].width,
            Kind::Left(_) | Kind::Right(_) => 8,
        }
    }

    /// The cluster that an item sorts within. A link passes outside the clusters that hold only one of its ends.
    pub fn home(&self, item: Item) -> u32 {
        match self.kind(item) {
            Kind::Node(node) => self.nodes[node].cluster,
            Kind::Link(link) => {
                let [upper, lower] = self.links[link].ends.map(|end| self.nodes[end as usize].cluster);
                self.nesting.common(upper, lower)
            }
            Kind::Left(cluster) | Kind::Right(cluster) => cluster,
        }
    }

    /// Whether the cluster holds neither end of the link.
    pub fn is_foreign(&self, cluster: u32, link: usize) -> bool {
        !self.links[link].ends.iter().any(|&end| self.nesting.contains(cluster, self.nodes[end as usize].cluster))
    }

    /// The first and last level of each cluster.
    pub fn cluster_spans(&self, levels: &[u32]) -> Vec<[u32; 2]> {
        let mut spans = vec![[u32::MAX, 0]; self.nesting.len()];
        let widen = |span: &mut [u32; 2], [first, last]: [u32; 2]| *span = [span[0].min(first), span[1].max(last)];
        for (node, &level) in self.nodes.iter().zip(levels) {
            widen(&mut spans[node.cluster as usize], [level; 2]);
        }
        for cluster in (1..spans.len()).rev() {
            let inner = spans[cluster];
            widen(&mut spans[self.nesting.parent(cluster as u32) as usize], inner);
        }
        spans
    }

    /// The rows that a link passes.
    pub fn passed(&self, link: usize, levels: &[u32]) -> std::ops::Range<usize> {
        let [upper, lower] = self.links[link].ends.map(|end| levels[end as usize] as usize);
        upper + 1..lower
    }
}

/// The level of each node, and each row from left to right.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub levels: Vec<u32>,
    pub rows: Vec<Vec<Item>>,
}

#[derive(Clone)]
pub struct Scored {
    pub order: Order,
    /// As `Counter::tangle` counts it.
    pub tangle: i64,
}

impl Order {
    pub fn empty(levels: &[u32]) -> Self {
        let height = levels.iter().max().map_or(0, |&last| last as usize + 1);
        Self { levels: levels.to_vec(), rows: vec![Vec::new(); height] }
    }

    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }
}
