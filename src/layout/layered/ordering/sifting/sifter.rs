//! Lifts a piece out with all its links, and puts it back on the level and in the slot where it costs least.

use std::ops::{Range, RangeInclusive};

use rand::Rng;

use super::board::{Board, Stop};
use super::fan::{Fan, STRAYING, charge_distance};
use super::penalties::{BARRED, Penalties};
use super::piece::Piece;
use crate::layout::edges::ports::PORT_RANGE;
use crate::layout::layered::graph::levels::{CROSSING, EDGE_WEIGHT, LevelGraph, LinkId, Member, Order};
use crate::layout::layered::ordering::cost::Score;
use crate::layout::layered::ordering::geometry::TRAVEL;
use crate::layout::model::nesting::{ROOT, Scope};
use crate::layout::model::side::{BOTH, DOWN, PerSide, Side, UP};
use crate::support::index::IndexVec;
use crate::support::random::Random;

/// The items of a row that are rewritten in the time that one slot is looked at. It keeps very wide rows within the budget.
const COPIES_PER_STEP: usize = 3;

#[derive(Clone, Copy)]
pub enum Move {
    Node(Member),
    /// The node and those that edges within its row chain to it.
    Chain(Member),
    /// Its way through the rows, and the side by which it goes round each of its nodes.
    Link(LinkId),
}

/// A level on offer.
struct Offer {
    window: Range<usize>,
    /// Where the costs of its slots start.
    start: usize,
}

#[derive(Clone, Copy)]
struct Choice {
    cost: f32,
    level: usize,
    /// Within the level's window.
    slot: usize,
}

pub struct Sifter<'a> {
    pub board: Board<'a>,
    /// The levels that a node may move at once.
    pub reach: usize,
    /// In slots and segments looked at.
    pub work: usize,
    cluster_spans: IndexVec<Scope, PerSide<usize>>,
    piece: Piece,
    penalties: Penalties,
    fans: PerSide<Fan>,
    offers: Vec<Offer>,
    /// In crossings, for each slot on offer.
    costs: Vec<f32>,
    charges: Vec<i32>,
    stops: Vec<Stop>,
}

impl<'a> Sifter<'a> {
    pub fn new(graph: &'a LevelGraph) -> Self {
        let (cluster_spans, piece, penalties, fans, offers, costs, charges, stops) = Default::default();
        let board = Board::new(graph);
        Self { board, reach: 0, work: 0, cluster_spans, piece, penalties, fans, offers, costs, charges, stops }
    }

    /// Turns to an order, and scores it.
    pub fn start(&mut self, order: Order) -> Score {
        self.cluster_spans = self.board.graph.cluster_spans(&order.levels);
        self.cluster_spans[ROOT] = [0, order.rows.len() - 1];
        self.board.start(order)
    }

    /// Each cost is off by up to `temperature` crossings, so that the search can leave a local minimum.
    pub fn sift(&mut self, step: Move, temperature: f32, random: &mut Random) {
        match step {
            Move::Link(link) => return self.sift_link(link),
            Move::Node(node) => self.piece.take_node(&self.board, node),
            Move::Chain(node) if self.piece.take_chain(&self.board, node) => {}
            Move::Chain(_) => return,
        }
        self.board.lift(&self.piece, true);
        if !self.piece.has_ordered_links(&self.board) {
            let offered = self.offered_levels();
            self.appraise(&offered);
            let noise = if temperature > 0.0 { random.random::<u32>() | 1 } else { 0 };
            let choice = self.choose(&offered, temperature, noise);
            self.put(choice, *offered.start(), false);
        }
        self.board.lift(&self.piece, false);
    }

    fn sift_link(&mut self, link: LinkId) {
        let (own, old) = (self.board.graph.links[link], self.board.order.ports[link]);
        let is_short = self.board.graph.passed(link, &self.board.order.levels).is_empty();
        let sides =
            |end: Side| [old[end], PORT_RANGE - old[end]].into_iter().take(1 + usize::from(own.has_choice[end]));
        let mut best = (f32::INFINITY, old);
        for ports in sides(UP).flat_map(|upper| sides(DOWN).map(move |lower| [upper, lower])) {
            let cost = if own.has_choice.contains(&true) { self.try_ports(link, ports, is_short) } else { 0.0 };
            best = if cost < best.0 { (cost, ports) } else { best };
        }
        self.board.order.ports[link] = best.1;
        if !is_short {
            let choice = self.appraise_link(link);
            self.put(choice, choice.level, best.1 != old);
        } else {
            self.piece.take_link(&self.board, link);
            self.board.lift(&self.piece, true);
            self.board.put(&self.piece, self.piece.level..=self.piece.level, &[]);
        }
        self.board.lift(&self.piece, false);
    }

    /// The cost of the link's best way between two ports.
    fn try_ports(&mut self, link: LinkId, ports: PerSide<u32>, is_short: bool) -> f32 {
        self.board.order.ports[link] = ports;
        let travel = TRAVEL * (self.board.end_x(link, UP) - self.board.end_x(link, DOWN)).abs();
        if !is_short {
            return travel + self.appraise_link(link).cost;
        }
        let (board, [upper, lower]) = (&self.board, BOTH.map(|end| self.board.end_key(link, end)));
        let others = board.scorer.counter.strips[board.end_level(link, UP)].iter();
        self.work += others.len();
        let crossed = others.filter(|other| {
            let crosses = (other.near < upper && other.far > lower) || (other.near > upper && other.far < lower);
            crosses && other.item != board.graph.link_item(link)
        });
        let weight: f32 = crossed.map(|other| board.graph.weight_against(other.item, link, other.weight) as f32).sum();
        travel + weight * board.graph.links[link].weight() as f32 / CROSSING as f32
    }

    /// Leaves the link lifted.
    fn appraise_link(&mut self, link: LinkId) -> Choice {
        self.piece.take_link(&self.board, link);
        self.board.lift(&self.piece, true);
        let offered = self.piece.level..=self.piece.level;
        self.appraise(&offered);
        self.choose(&offered, 0.0, 0)
    }

    fn offered_levels(&self) -> RangeInclusive<usize> {
        let (board, level) = (&self.board, self.piece.level);
        let is_free = |&node: &Member| self.reach > 0 && board.graph.nodes[node].may_change_level;
        let Some(node) = self.piece.node(board).filter(is_free) else { return level..=level };
        let [first, last] = self.cluster_spans[board.graph.nodes[node].cluster];
        let above = self.piece.links[UP].iter().map(|&link| board.end_level(link, UP) + 1);
        let below = self.piece.links[DOWN].iter().map(|&link| board.end_level(link, DOWN) - 1);
        above.fold(first.max(level.saturating_sub(self.reach)), usize::max)
            ..=below.fold(last.min(level + self.reach), usize::min)
    }

    /// Finds the cost of each slot on offer.
    fn appraise(&mut self, offered: &RangeInclusive<usize>) {
        let Self { board, piece, penalties, offers, costs, .. } = self;
        offers.clear();
        costs.clear();
        for level in offered.clone() {
            let (window, start) = (board.window(level, piece.extent), costs.len());
            costs.resize(start + window.len() + 1, 0.0);
            offers.push(Offer { window, start });
        }
        for side in BOTH {
            self.work += self.fans[side].spread(board, penalties, piece, side, offered, |level, link, crossed| {
                let weight = board.graph.links[link].weight() as f32 / CROSSING as f32;
                let own = &mut costs[offers[level - offered.start()].start..];
                own.iter_mut().zip(crossed).for_each(|(cost, &crossed)| *cost += weight * crossed as f32);
            });
        }
        self.work += costs.len();
        for (number, level) in offered.clone().enumerate() {
            self.charge_row(number, level);
        }
        if offered.start() < offered.end() {
            self.charge_levels(offered);
        }
    }

    /// Adds what the piece itself pays in the slots of one offer.
    fn charge_row(&mut self, number: usize, level: usize) {
        let Self { board, piece, penalties, charges, .. } = self;
        let (graph, Offer { window, start }) = (board.graph, &self.offers[number]);
        let costs = &mut self.costs[*start..][..=window.len()];
        charges.clear();
        charges.resize(costs.len(), 0);
        penalties.survey(board, level, window.clone());
        let (goal, price, weight): (f32, f32, i32) = if piece.is_link {
            let link = piece.links[UP][0];
            penalties.find_bundles(board, piece);
            penalties.charge_link(board, link, charges);
            (piece.x, STRAYING / (graph.passed(link, &board.order.levels).len() + 1) as f32, graph.links[link].weight())
        } else {
            for node in piece.items.iter().filter_map(|&item| graph.node_of(item)) {
                penalties.charge_node(board, node, charges);
                charge_wish(board, node, level, window, costs);
            }
            // The pulls of its links cancel in part, so they grow with the root of their number.
            let (sum, count) =
                self.fans.iter().flat_map(Fan::far_ends).fold((0.0f32, 0.0), |(sum, count), x| (sum + x, count + 1.0));
            (if count > 0.0 { sum / count } else { piece.x }, TRAVEL * f32::sqrt(count), EDGE_WEIGHT)
        };
        for (cost, &charge) in costs.iter_mut().zip(&*charges) {
            *cost += if charge >= BARRED { f32::INFINITY } else { charge as f32 * weight as f32 / CROSSING as f32 };
        }
        charge_distance(&board.x(level)[window.clone()], goal, costs, |cost, distance| *cost += price * distance);
    }

    /// Adds what it costs a node to be on each offered level. No other row can differ in what passes it.
    fn charge_levels(&mut self, offered: &RangeInclusive<usize>) {
        let (board, piece) = (&self.board, &self.piece);
        let (graph, prices) = (board.graph, &board.scorer.prices);
        let Some(node) = piece.node(board) else { return };
        let links = |side: Side| piece.links[side].iter().map(|&link: &LinkId| &graph.links[link]);
        let edges = BOTH.map(|side| links(side).map(|link| link.edges as f32).sum::<f32>());
        let widths = BOTH.map(|side| links(side).map(|link| link.width).sum::<f32>());
        // What the node adds to a row while it is on a level.
        let added = |row: usize, level: usize| match row.cmp(&level) {
            std::cmp::Ordering::Less => widths[UP],
            std::cmp::Ordering::Equal => graph.nodes[node].width,
            std::cmp::Ordering::Greater => widths[DOWN],
        };
        for (level, offer) in offered.clone().zip(&self.offers) {
            let overwidth =
                |row: usize| prices.overwidth(board.widths[row] - added(row, piece.level) + added(row, level));
            let is_alone = board.residents[level] == u32::from(level == piece.level);
            let spans = (edges[UP] - edges[DOWN]) * (level - offered.start()) as f32 * prices.span;
            let cost = offered.clone().map(overwidth).sum::<f32>()
                + f32::from(is_alone) * prices.level
                + prices.away(node, level)
                + spans;
            self.costs[offer.start..][..=offer.window.len()].iter_mut().for_each(|own| *own += cost);
        }
    }

    fn choose(&self, offered: &RangeInclusive<usize>, temperature: f32, mut noise: u32) -> Choice {
        let mut best = Choice { cost: f32::INFINITY, level: self.piece.level, slot: 0 };
        for (level, offer) in offered.clone().zip(&self.offers) {
            for (slot, &cost) in self.costs[offer.start..][..=offer.window.len()].iter().enumerate() {
                noise = noise.wrapping_mul(0x915F_77F5);
                let cost = cost + (noise >> 8) as f32 * (temperature / (1 << 24) as f32);
                if cost < best.cost {
                    best = Choice { cost, level, slot };
                }
            }
        }
        best
    }

    /// `first_level` is that of the first offer.
    fn put(&mut self, Choice { cost, level, slot }: Choice, first_level: usize, has_new_ports: bool) {
        let Self { board, piece, stops, .. } = self;
        debug_assert!(cost.is_finite(), "a piece may always stay where it is");
        stops.clear();
        self.fans[UP].lay(board, level, slot, stops);
        let start = self.offers[level - first_level].window.start;
        stops.extend(piece.items.iter().map(|&item| Stop { level, slot: start + slot, item, x: piece.x }));
        let below = stops.len();
        self.fans[DOWN].lay(board, level, slot, stops);
        // Those below came from the bottom up.
        stops[below..].reverse();
        stops[below..].chunk_by_mut(|a, b| a.level == b.level).for_each(<[Stop]>::reverse);
        if level == piece.level && !has_new_ports && board.is_at(stops) {
            return;
        }
        if let Some(node) = piece.node(board) {
            board.order.levels[node] = level;
        }
        let rows = stops[0].level.min(piece.level)..=stops[stops.len() - 1].level.max(piece.level);
        self.work += stops.len() + board.order.rows[rows.clone()].iter().map(Vec::len).sum::<usize>() / COPIES_PER_STEP;
        board.put(piece, rows, stops);
    }
}

/// Adds the price of the pairs that the node would form against the wish, less a constant.
fn charge_wish(board: &Board, node: Member, level: usize, window: &Range<usize>, costs: &mut [f32]) {
    let graph = board.graph;
    if graph.wish.places.is_empty() {
        return;
    }
    // Each node that the slot passes turns one pair round.
    let (mut pairs, mut at_first) = (0, 0);
    for (&item, cost) in board.order.rows[level][window.clone()].iter().zip(&mut costs[1..]) {
        if let Some(other) = graph.node_of(item).filter(|_| !board.is_lifted[item]) {
            let belongs_left = i32::from(graph.is_against_wish(node, other));
            at_first += belongs_left;
            pairs += i32::from(graph.is_against_wish(other, node)) - belongs_left;
        }
        *cost += pairs as f32 * graph.wish.penalty;
    }
    costs.iter_mut().for_each(|cost| *cost += at_first as f32 * graph.wish.penalty);
}
