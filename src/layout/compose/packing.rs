//! Packs the layouts of unconnected components: tightly on shelves, or in an array.

use super::components::Subproblem;
use crate::geometry::{Point, Size};
use crate::layout::problem::{Align, Packing, PackingArray};
use crate::layout::solution::Layout;
use crate::support::sorting::Sorting;

/// The shelf widths tried, each this much more than the last.
const WIDTH_STEP: f64 = 1.06;

/// Where each layout goes. Shelves aim at `shape`.
pub fn corners(components: &[Subproblem], layouts: &[Layout], packing: Packing, shape: Size) -> Vec<Point> {
    let sizes: Vec<Size> = layouts
        .iter()
        .map(|layout| Size::new(layout.size.width + packing.margin, layout.size.height + packing.margin))
        .collect();
    match packing.array {
        Some(array) => as_array(&sizes, |component| components[component].sort_value(), array),
        None => tightly(&sizes, shape),
    }
}

/// Where boxes go in rows and columns. There is at least one.
pub fn as_array(sizes: &[Size], sort_value: impl Fn(usize) -> i32, array: PackingArray) -> Vec<Point> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    match array {
        PackingArray { by_sort_value: true, .. } => order.order_by_key(|&part| sort_value(part)),
        PackingArray { as_written: true, .. } => {}
        _ => order.order_by(|&a, &b| (sizes[b].width + sizes[b].height).total_cmp(&(sizes[a].width + sizes[a].height))),
    }
    in_array(sizes, &order, array)
}

/// Where boxes go on shelves that aim at `shape`.
pub fn tightly(sizes: &[Size], shape: Size) -> Vec<Point> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.order_by(|&a, &b| sizes[b].height.total_cmp(&sizes[a].height));
    on_best_shelves(sizes, &order, shape)
}

fn on_best_shelves(sizes: &[Size], order: &[usize], shape: Size) -> Vec<Point> {
    let widest = sizes.iter().map(|size| size.width).fold(1.0, f64::max);
    let all: f64 = sizes.iter().map(|size| size.width).sum();
    let widths = std::iter::successors(Some(widest), |&width| (width < all).then_some(width * WIDTH_STEP));
    let bulk = |size: Size| (size.width / shape.width).max(size.height / shape.height);
    let tries = widths.map(|width| on_shelves(sizes, order, width));
    tries.min_by(|a, b| bulk(a.1).total_cmp(&bulk(b.1))).map_or_else(Vec::new, |(corners, _)| corners)
}

/// The components come tallest first. One that fits under the component before it is stacked there.
fn on_shelves(sizes: &[Size], order: &[usize], width: f64) -> (Vec<Point>, Size) {
    let mut corners = vec![Point::default(); sizes.len()];
    let (mut shelf_top, mut taken) = (0.0, Size::default());
    let (mut stack, mut right) = (Point::default(), 0.0f64);
    for &component in order {
        let size = sizes[component];
        if stack.y + size.height > taken.height || stack.x + size.width > width {
            if right + size.width > width {
                (shelf_top, right) = (taken.height, 0.0);
            }
            stack = Point::new(right, shelf_top);
        }
        corners[component] = stack;
        stack.y += size.height;
        right = right.max(stack.x + size.width);
        taken = Size::new(taken.width.max(right), taken.height.max(stack.y));
    }
    (corners, taken)
}

fn in_array(sizes: &[Size], order: &[usize], array: PackingArray) -> Vec<Point> {
    let count = array.count.unwrap_or((sizes.len() as f64).sqrt().ceil() as usize).clamp(1, sizes.len());
    let cell =
        |place: usize| if array.by_columns { (place / count, place % count) } else { (place % count, place / count) };
    let (mut lefts, mut tops) = (vec![0.0f64; sizes.len() + 1], vec![0.0f64; sizes.len() + 1]);
    for (place, &component) in order.iter().enumerate() {
        let (column, row) = cell(place);
        lefts[column + 1] = lefts[column + 1].max(sizes[component].width);
        tops[row + 1] = tops[row + 1].max(sizes[component].height);
    }
    for index in 1..lefts.len() {
        (lefts[index], tops[index]) = (lefts[index] + lefts[index - 1], tops[index] + tops[index - 1]);
    }
    let within = |sides: &[f64], length: f64, align: Align| match align {
        Align::Start => sides[0],
        Align::Centre => (sides[0] + sides[1] - length) / 2.0,
        Align::End => sides[1] - length,
    };
    let mut corners = vec![Point::default(); sizes.len()];
    for (place, &component) in order.iter().enumerate() {
        let ((column, row), size) = (cell(place), sizes[component]);
        corners[component] = Point::new(
            within(&lefts[column..], size.width, array.horizontal),
            within(&tops[row..], size.height, array.vertical),
        );
    }
    corners
}
