//! Counts where curves cross each other.
//!
//! The plane is halved until a cell holds few pieces, and each crossing counts in the cell that it lies in.

use super::{Point, Rect, bezier};

/// The pieces in a cell that is not halved again, and how often it may have been.
const FEW: usize = 24;
const MOST_HALVINGS: u32 = 40;
/// The pieces and pairs of pieces that are looked at before the count is given up: a few seconds' work.
const BUDGET: usize = 400_000_000;
/// In points: two edges that meet this near an end of both only share that end.
const AT_END: f64 = 1.0;

#[derive(Clone, Copy)]
struct Piece {
    edge: usize,
    from: Point,
    to: Point,
}

struct Counter {
    /// Of each edge.
    ends: Vec<[Point; 2]>,
    budget: usize,
}

/// Whether two straight pieces cross. Those that share an end do not.
#[inline]
pub fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    ((b - a).cross(c - a) * (b - a).cross(d - a) < 0.0) & ((d - c).cross(a - c) * (d - c).cross(b - c) < 0.0)
}

/// `None` if there are too many crossings to count.
pub fn count<'a>(curves: impl Iterator<Item = &'a [Point]>) -> Option<u64> {
    let (mut pieces, mut ends) = (Vec::new(), Vec::new());
    for (edge, curve) in curves.filter(|curve| !curve.is_empty()).enumerate() {
        let line: Vec<Point> = bezier::flatten(curve).collect();
        pieces.extend(line.windows(2).map(|pair| Piece { edge, from: pair[0], to: pair[1] }));
        ends.push([line[0], line[line.len() - 1]]);
    }
    if pieces.is_empty() {
        return Some(0);
    }
    let bounds = Rect::bounding(pieces.iter().flat_map(|piece| [piece.from, piece.to])).grown(1.0);
    Counter { ends, budget: BUDGET }.count(bounds, &pieces, MOST_HALVINGS)
}

impl Counter {
    fn count(&mut self, cell: Rect, pieces: &[Piece], halvings: u32) -> Option<u64> {
        let size = cell.size();
        if pieces.len() <= FEW || halvings == 0 || size.width.max(size.height) < 8.0 * AT_END {
            self.budget = self.budget.checked_sub(pieces.len() * pieces.len() / 2)?;
            let pairs = pieces
                .iter()
                .enumerate()
                .flat_map(|(place, one)| pieces[..place].iter().map(move |other| (one, other)));
            let is_inside =
                |at: &Point| (cell.min.x..cell.max.x).contains(&at.x) && (cell.min.y..cell.max.y).contains(&at.y);
            return Some(pairs.filter_map(|(one, other)| self.crossing(one, other)).filter(is_inside).count() as u64);
        }
        self.budget = self.budget.checked_sub(FEW * pieces.len() / 2)?;
        let mut halves = [cell; 2];
        if size.width > size.height {
            (halves[0].max.x, halves[1].min.x) = (cell.centre().x, cell.centre().x);
        } else {
            (halves[0].max.y, halves[1].min.y) = (cell.centre().y, cell.centre().y);
        }
        let in_half = |half: Rect| {
            let touches = |piece: &Piece| half.grown(1e-3).clip(piece.from, piece.to).is_some();
            self.count(half, &pieces.iter().copied().filter(touches).collect::<Vec<_>>(), halvings - 1)
        };
        halves.into_iter().map(in_half).sum()
    }

    /// Pieces that run together, as those of merged edges do, or only touch, do not cross.
    fn crossing(&self, one: &Piece, other: &Piece) -> Option<Point> {
        let sides = |line: &Piece, of: &Piece| [of.from, of.to].map(|end| (line.to - line.from).cross(end - line.from));
        let ([a, b], [c, d]) = (sides(other, one), sides(one, other));
        let is_joined = [one.from, one.to].iter().any(|&end| end == other.from || end == other.to);
        let crosses = one.edge != other.edge && (a > 0.0) != (b > 0.0) && (c > 0.0) != (d > 0.0) && !is_joined;
        let is_near_end = |at: Point, piece: &Piece| self.ends[piece.edge].iter().any(|end| end.distance(at) < AT_END);
        crosses
            .then(|| one.from.lerp(one.to, a / (a - b)))
            .filter(|&at| !(is_near_end(at, one) && is_near_end(at, other)))
    }
}
