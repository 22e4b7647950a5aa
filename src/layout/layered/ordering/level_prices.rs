//! What it costs an order that its nodes stand on other levels than the layering chose.

use super::cost::BLEMISH;
use super::kinship;
use crate::layout::layered::graph::levels::{Item, LevelGraph, Member, MemberLevels, Order};
use crate::layout::layered::job::Job;
use crate::layout::layered::placement::LEEWAY;
use crate::layout::options::Effort;
use crate::support::index::IndexVec;

/// The crossings that doubling the height must save, besides a quarter of those there are.
const LEVEL_WORTH: f32 = 6.0;
/// No node gets a row to itself for fewer crossings than this.
const OWN_ROW: f32 = 1.5;
/// In crossings, for each point that a row grows beyond the widest: in any drawing, and in one that must fit a frame.
const WIDTH_PRICES: [f32; 2] = [1.0 / 256.0, 1.0 / 16.0];

/// In crossings.
#[derive(Clone, Default)]
pub struct LevelPrices {
    /// The levels that the layering chose. Empty while no node may leave them.
    pub natural: MemberLevels,
    /// For each node, if it is not on its natural level.
    pub leaving: IndexVec<Member, f32>,
    /// For each level that an edge passes.
    pub span: f32,
    /// For each level that holds a node.
    pub level: f32,
    /// For each point by which a row is wider than `roomy`.
    pub width: f32,
    pub roomy: f32,
    /// Even a node whose links cross nothing may leave its level, for a narrower row or shorter links.
    pub is_lenient: bool,
}

impl LevelPrices {
    /// For a search that has found `order`, with so many `crossings`. The caller fills in the natural levels. `None` if
    /// no node could afford another level.
    pub fn new(job: &Job, graph: &LevelGraph, order: &Order, crossings: f64) -> Option<Self> {
        let is_lenient = job.goal.is_narrow() || job.options.effort > Effort::Normal;
        let leaving = match is_lenient {
            true => IndexVec::filled(BLEMISH / 2.0, graph.nodes.len()),
            false => kinship::leaving_prices(graph, &order.levels),
        };
        let is_affordable = |node| job.goal.is_narrow() || f64::from(leaving[node]) < crossings;
        if !graph.nodes.entries().any(|(id, node)| node.may_change_level && is_affordable(id)) {
            return None;
        }
        let widths = order.rows.iter().map(|row| row.iter().map(|&item| graph.width(item)).sum());
        let widest = widths.fold(0.0, f32::max);
        // A further level makes a low drawing much larger, and has to save a like share of its crossings.
        let level = (LEVEL_WORTH + crossings as f32 / 4.0) / order.rows.len() as f32 + 0.5;
        let level = if is_lenient { level } else { level.max(OWN_ROW) };
        let natural = MemberLevels::default();
        let usual = Self { natural, leaving, span: BLEMISH, level, width: WIDTH_PRICES[0], roomy: widest, is_lenient };
        let Some(width) = job.goal.max_width() else { return Some(usual) };
        // A frame asks for these levels, and every point of width shrinks the picture.
        let roomy = (width as f32).clamp(widest / LEEWAY as f32, widest);
        Some(Self { span: 2.0 * BLEMISH, level: 0.0, width: WIDTH_PRICES[1], roomy, ..usual })
    }

    #[inline]
    pub fn overwidth(&self, width: f32) -> f32 {
        (width - self.roomy).max(0.0) * self.width
    }

    #[inline]
    pub fn away(&self, node: Member, level: usize) -> f32 {
        if self.natural[node] == level { 0.0 } else { self.leaving[node] }
    }

    /// Whether another level may be worth its price to a node whose links have so many crossings.
    pub fn may_pay(&self, node: Member, level: usize, crossings: f32) -> bool {
        self.is_lenient || self.natural[node] != level || crossings >= self.leaving[node]
    }

    pub fn of(&self, graph: &LevelGraph, order: &Order) -> f64 {
        let span = |link| graph.links[link].edges as f32 * graph.passed(link, &order.levels).len() as f32 * self.span;
        let row = |row: &Vec<Item>| {
            let has_node = row.iter().any(|&item| graph.node_of(item).is_some());
            f32::from(has_node) * self.level + self.overwidth(row.iter().map(|&item| graph.width(item)).sum())
        };
        let moves = order.levels.entries().map(|(node, &level)| self.away(node, level));
        graph.links.ids().map(span).chain(moves).chain(order.rows.iter().map(row)).map(f64::from).sum()
    }
}
