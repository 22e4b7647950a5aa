//! The placement with the shortest edges, and then with parents over the middle of their children.

use super::centring::Families;
use super::model::Model;
use super::tension::System;
use crate::layout::layered::grid::Grid;

/// Positions are whole multiples of a point divided by this, and weights of an edge's divided by this.
const PRECISION: f64 = 8.0;
/// How hard a cluster's borders pull together, in edges.
const FRAME_PULL: f64 = 4.0;
/// How hard the sides of the whole part do. More makes it narrower and its edges more slanted.
const WALL_PULL: f64 = 0.5;
/// Centring one generation moves the next; after this many rounds little is left to do.
const CENTRING_ROUNDS: usize = 2;

fn length(points: f64) -> i64 {
    (points * PRECISION).round() as i64
}

fn weight(edges: f64) -> i64 {
    ((edges.min(1e6) * PRECISION) as i64).max(1)
}

/// `None` if `budget` steps do not suffice.
pub fn place(
    grid: &Grid,
    model: &Model,
    families: &Families,
    max_width: Option<f64>,
    budget: usize,
) -> Option<Vec<f64>> {
    let mut count = 0;
    let mut variables: Vec<u32> = Vec::with_capacity(grid.vertices.len());
    for (index, first) in model.leaders(grid).map(|leader| leader as usize).enumerate() {
        variables.push(if first == index { count } else { variables[first] });
        count += u32::from(first == index);
    }
    let variable = |vertex: u32| variables[vertex as usize];
    let mut system = System::new(count as usize + 2);
    for strut in model.all_struts(grid) {
        system.strut(variable(strut.left), variable(strut.right), length(strut.length));
    }
    for spring in model.springs.iter().chain(&model.flat_springs) {
        system.spring(variable(spring.upper), variable(spring.lower), length(spring.rest), weight(spring.weight));
    }
    for &[left, right] in &model.frames[1..] {
        system.cord(variable(left), variable(right), 0, weight(FRAME_PULL));
    }
    let (left_wall, right_wall) = (count, count + 1);
    for row in grid.rows().filter(|row| !row.is_empty()) {
        system.strut(left_wall, variables[row.start], length(-grid.vertices[row.start].room.min.x));
        system.strut(variables[row.end - 1], right_wall, length(grid.vertices[row.end - 1].room.max.x));
    }
    system.cord(left_wall, right_wall, 0, weight(WALL_PULL));
    if let Some(width) = max_width {
        system.cord(left_wall, right_wall, length(width), weight(1e6));
    }
    let solve = |system: &mut System| {
        let solution = system.solve(budget)?;
        Some(
            variables
                .iter()
                .map(|&variable| (solution[variable as usize] - solution[0]) as f64 / PRECISION)
                .collect::<Vec<f64>>(),
        )
    };
    let mut x = solve(&mut system)?;
    for round in 0..CENTRING_ROUNDS {
        let wishes = families.wishes(&x);
        if wishes.iter().all(|wish| (x[wish.lower as usize] - x[wish.upper as usize] - wish.rest).abs() < 0.5) {
            break;
        }
        for wish in wishes {
            system.spring(variable(wish.upper), variable(wish.lower), length(wish.rest), weight(wish.weight) << round);
        }
        x = solve(&mut system)?;
    }
    Some(x)
}
