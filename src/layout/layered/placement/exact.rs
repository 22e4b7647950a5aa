//! The placement with the shortest edges, and then with parents over the middle of their children.

use super::centring::Families;
use super::model::Model;
use super::network_simplex::{System, Variable};
use super::placed::Positions;
use super::spreads;
use crate::layout::layered::dummies::{Grid, VertexId};
use crate::layout::model::side::{LEFT, RIGHT};
use crate::support::index::{Id, IndexVec};

/// Positions are whole multiples of a point divided by this, and weights of an edge's divided by that.
const LENGTH_PRECISION: f64 = 8.0;
const WEIGHT_PRECISION: f64 = 1024.0;
/// How hard a cluster's borders pull together, in edges.
const FRAME_PULL: f64 = 4.0;
/// How hard a label pushes the ends of the edges beside it apart.
const SPREAD_PULL: f64 = 1.1;
/// How hard the sides of the whole component do. More makes it narrower and its edges more slanted.
const WALL_PULL: f64 = 0.15;
const HARDEST_PULL: f64 = 1e6;
/// Centring one generation moves the next; after this many rounds little is left to do.
const CENTRING_ROUNDS: usize = 2;

fn length(points: f64) -> i64 {
    (points * LENGTH_PRECISION).round() as i64
}

fn weight(edges: f64) -> i64 {
    ((edges.min(HARDEST_PULL) * WEIGHT_PRECISION) as i64).max(1)
}

/// `None` if `budget` steps do not suffice.
pub fn place(
    grid: &Grid,
    model: &Model,
    families: &Families,
    max_width: Option<f64>,
    budget: usize,
) -> Option<Positions> {
    let walls = [0, 1].map(Variable::new);
    let (mut count, mut variables) = (walls.len(), IndexVec::<VertexId, Variable>::default());
    for (vertex, &leader) in model.leaders(grid).entries() {
        variables.push(if leader == vertex { Variable::new(count) } else { variables[leader] });
        count += usize::from(leader == vertex);
    }
    let mut system = System::new(count);
    for apart in model.all_separations(grid) {
        system.separate(variables[apart.left], variables[apart.right], length(apart.length));
    }
    for edge in model.segments.iter().chain(&model.further_edges) {
        system.align(variables[edge.from], variables[edge.to], length(edge.offset), weight(edge.weight));
    }
    for (wish, edges) in spreads::wishes(grid, model) {
        system.limit(
            variables[wish.right],
            variables[wish.left],
            -length(wish.length),
            weight(SPREAD_PULL * edges as f64),
        );
    }
    for &[left, right] in model.frames.iter().skip(1) {
        system.limit(variables[left], variables[right], 0, weight(FRAME_PULL));
    }
    for [first, last] in grid.rows.iter().filter_map(|row| row.ends()) {
        system.separate(walls[LEFT], variables[first], length(grid.vertices[first].span(LEFT)));
        system.separate(variables[last], walls[RIGHT], length(grid.vertices[last].span(RIGHT)));
    }
    system.limit(walls[LEFT], walls[RIGHT], 0, weight(WALL_PULL));
    if let Some(width) = max_width {
        system.limit(walls[LEFT], walls[RIGHT], length(width), weight(HARDEST_PULL));
    }
    let solve = |system: &mut System| {
        system.solve(budget)?;
        let solution = system.central_solution(&walls);
        Some(
            variables
                .iter()
                .map(|&variable| (solution[variable] - solution[walls[LEFT]]) / LENGTH_PRECISION)
                .collect::<Positions>(),
        )
    };
    let mut x = solve(&mut system)?;
    for round in 0..CENTRING_ROUNDS {
        let wishes = families.wishes(&x);
        if wishes.iter().all(|wish| wish.slant(&x).abs() < 0.5) {
            break;
        }
        for wish in wishes {
            system.align(variables[wish.from], variables[wish.to], length(wish.offset), weight(wish.weight) << round);
        }
        x = solve(&mut system)?;
    }
    Some(x)
}
