//! What one move takes up: a node, a link, or a block of neighbours in a row, with all the links that end in it.

use super::board::Board;
use crate::layout::layered::graph::levels::{Item, Kind, LinkId, Member};
use crate::layout::model::side::{BOTH, DOWN, LEFT, PerSide, RIGHT, UP};

#[derive(Default)]
pub struct Piece {
    /// From left to right.
    pub items: Vec<Item>,
    pub level: usize,
    /// Those above it and those below. A link that moves alone is held by its middle row, and is on both sides.
    pub links: PerSide<Vec<LinkId>>,
    pub is_link: bool,
    /// Where it is.
    pub x: f32,
    /// The least and greatest x of it and its links.
    pub extent: PerSide<f32>,
}

impl Piece {
    pub fn take_node(&mut self, board: &Board, node: Member) {
        let position = board.positions[node.into()] as usize;
        self.take_stretch(board, board.order.levels[node], [position; 2]);
    }

    /// Takes the nodes that edges within the row chain to `first` on its right, which could not move one by one.
    /// Says whether there are any, and `first` begins the chain.
    pub fn take_chain(&mut self, board: &Board, first: Member) -> bool {
        let (level, start) = (board.order.levels[first], board.positions[first.into()] as usize);
        let row = &board.order.rows[level];
        let are_joined = |right: usize| {
            let is_between =
                |pair: [Item; 2]| pair == [row[right - 1], row[right]] || pair == [row[right], row[right - 1]];
            let are_nodes = row[right - 1..=right].iter().all(|&item| board.graph.node_of(item).is_some());
            are_nodes && board.constraints_on(level).iter().any(|one| is_between([one.left, one.right]))
        };
        if start > 0 && are_joined(start) {
            return false;
        }
        let last = (start + 1..row.len()).take_while(|&right| are_joined(right)).last();
        last.inspect(|&last| self.take_stretch(board, level, [start, last])).is_some()
    }

    fn take_stretch(&mut self, board: &Board, level: usize, [first, last]: PerSide<usize>) {
        let graph = board.graph;
        self.items.clear();
        self.items.extend(&board.order.rows[level][first..=last]);
        for side in BOTH {
            self.links[side].clear();
            let nodes = self.items.iter().filter_map(|&item| graph.node_of(item));
            nodes.for_each(|node| self.links[side].extend_from_slice(&graph.around[side][node]));
        }
        (self.level, self.is_link) = (level, false);
        self.measure(board, [first, last].map(|position| board.x(level)[position]));
    }

    /// The link must pass a row.
    pub fn take_link(&mut self, board: &Board, link: LinkId) {
        let [top, bottom] = BOTH.map(|end| board.end_level(link, end));
        self.items.clear();
        self.items.push(board.graph.link_item(link));
        for links in &mut self.links {
            links.clear();
            links.push(link);
        }
        (self.level, self.is_link) = (top.midpoint(bottom), true);
        let share = (self.level - top) as f32 / (bottom - top) as f32;
        self.measure(board, [board.end_x(link, UP) * (1.0 - share) + board.end_x(link, DOWN) * share; 2]);
    }

    fn measure(&mut self, board: &Board, own: PerSide<f32>) {
        let extents = self.links.iter().flatten().map(|&link| board.scorer.geometry.courses[link].extent);
        let ends = BOTH.into_iter().flat_map(|end| self.links[end].iter().map(move |&link| (link, end)));
        let ends = ends.map(|(link, end)| {
            [board.x(board.end_level(link, end))[board.positions[board.graph.links[link].ends[end].into()] as usize]; 2]
        });
        self.x = own[LEFT].midpoint(own[RIGHT]);
        self.extent = extents.chain(ends).fold(own, |a, b| [a[LEFT].min(b[LEFT]), a[RIGHT].max(b[RIGHT])]);
    }

    /// The node that it is, if it is only that.
    pub fn node(&self, board: &Board) -> Option<Member> {
        if let [item] = self.items[..] { board.graph.node_of(item) } else { None }
    }

    /// Whether two of its links must keep an order, which laying them anew would not. It must be lifted.
    pub fn has_ordered_links(&self, board: &Board) -> bool {
        let is_link = |item: Item| board.is_lifted[item] && matches!(board.graph.kind(item), Kind::Link(_));
        let levels = self.links.iter().flatten().flat_map(|&link| {
            let passed = board.graph.passed(link, &board.order.levels);
            [passed.start, passed.end - 1]
        });
        board.graph.has_constraints()
            && levels.flat_map(|level| board.constraints_on(level)).any(|one| is_link(one.left) && is_link(one.right))
    }
}
