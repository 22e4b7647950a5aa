//! The rows and the order of a drawing, without its distances.
//!
//! A layout that follows an earlier one reads nothing else of it. So one that has the same slots as its model comes out
//! the same when it is the model itself.

use std::iter::successors;

use crate::geometry::Rect;
use crate::layout::compose::components::components;
use crate::layout::problem::{Problem, Slot};
use crate::support::sorting::Sorting;

/// A node, a cluster or a component, as far as it holds nodes with boxes.
#[derive(Clone, Copy, Default)]
struct Block {
    parent: Option<usize>,
    rows: Option<[u32; 2]>,
    x_sum: f64,
    nodes: f64,
    /// The longest chains of siblings on its left and on its right.
    beside: [u32; 2],
}

/// `boxes` has an entry for each node. Invisible nodes get no slot, since a picture does not show them.
pub fn of(problem: &Problem, boxes: impl Iterator<Item = Option<Rect>>) -> Vec<Option<Slot>> {
    let turned = boxes.zip(&problem.nodes).map(|(seen, node)| seen.filter(|_| !node.invisible));
    let boxes: Vec<Option<Rect>> = turned.map(|seen| Some(problem.direction().inward_rect(seen?))).collect();
    let rows = rows(&boxes);
    let mut blocks = blocks(problem, &boxes, &rows);
    count_siblings(&mut blocks);
    // Each block takes the share of its parent's width that its siblings leave it.
    let share = |within: f64, Block { beside: [left, right], .. }: &Block| {
        (f64::from(*left) + within) / f64::from(left + right + 1)
    };
    let across =
        |node: usize| successors(Some(&blocks[node]), |block| Some(&blocks[block.parent?])).fold(0.5, share) as f32;
    rows.iter().enumerate().map(|(node, row)| row.map(|row| Slot { row, across: across(node) })).collect()
}

/// Boxes that overlap in height share a row.
fn rows(boxes: &[Option<Rect>]) -> Vec<Option<u32>> {
    let mut sorted: Vec<(usize, Rect)> = boxes.iter().enumerate().filter_map(|(node, &at)| Some((node, at?))).collect();
    sorted.order_by(|a, b| a.1.min.y.total_cmp(&b.1.min.y));
    let (mut rows, mut count, mut bottom) = (vec![None; boxes.len()], 0, f64::NEG_INFINITY);
    for (node, rect) in sorted {
        count += u32::from(rect.min.y > bottom);
        bottom = bottom.max(rect.max.y);
        rows[node] = Some(count.saturating_sub(1));
    }
    rows
}

/// The nodes, then the clusters, then the components.
fn blocks(problem: &Problem, boxes: &[Option<Rect>], rows: &[Option<u32>]) -> Vec<Block> {
    let (owners, count) = components(problem, std::iter::empty());
    let (first_cluster, first_component) = (boxes.len(), boxes.len() + problem.clusters.len());
    let mut blocks = vec![Block::default(); first_component + count];
    for (node, (rect, row)) in boxes.iter().zip(rows).enumerate() {
        let (Some(rect), &Some(row)) = (rect, row) else { continue };
        let clusters = successors(problem.nodes[node].cluster, |cluster| problem.clusters[cluster.index()].parent);
        let around = clusters.map(|cluster| first_cluster + cluster.index());
        let mut chain = [node].into_iter().chain(around).chain([first_component + owners[node] as usize]).peekable();
        while let Some(index) = chain.next() {
            let block = &mut blocks[index];
            block.parent = chain.peek().copied();
            block.rows = Some(block.rows.map_or([row; 2], |[first, last]| [first.min(row), last.max(row)]));
            (block.x_sum, block.nodes) = (block.x_sum + rect.centre().x, block.nodes + 1.0);
        }
    }
    blocks
}

fn count_siblings(blocks: &mut [Block]) {
    let mut sorted: Vec<&mut Block> = blocks.iter_mut().filter(|block| block.rows.is_some()).collect();
    sorted.order_by(|a, b| (a.x_sum / a.nodes).total_cmp(&(b.x_sum / b.nodes)));
    for side in 0..2 {
        let mut chains = rustc_hash::FxHashMap::default();
        for block in &mut sorted {
            let parent = block.parent;
            let rows = block.rows.into_iter().flat_map(|[first, last]| first..=last).map(|row| (parent, row));
            let count = rows.clone().filter_map(|row| chains.get(&row).copied()).max().unwrap_or(0);
            chains.extend(rows.map(|row| (row, count + 1)));
            block.beside[side] = count;
        }
        sorted.reverse();
    }
}
