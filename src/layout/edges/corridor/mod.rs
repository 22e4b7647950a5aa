//! The calmest curve down a corridor: a straight line if one fits, else the spline that bends least.
//!
//! The corridor is given by posts, each of which the curve must pass on one side. The curve behaves like a thin beam:
//! it touches only the posts that push it, and those are found by an active-set method. Between two of them it is one
//! cubic Bézier, whose tangents solve a tridiagonal system, as in Hobby, "Smooth, easy to compute interpolating
//! splines" (1986). No tangent or handle overshoots, so the curve changes sides no more often than its posts do. A piece
//! that swings out too far is drawn towards its chord, which is free. So there always is a curve,
//! and each round takes time linear in the posts.

mod posts;

use std::sync::LazyLock;

pub use self::posts::{Post, Posts};
use self::posts::{PostId, swings};
use crate::geometry::bezier::{self, line_to};
use crate::geometry::{Point, greater};
use crate::layout::caps::SAMPLES;
use crate::layout::lengths::{GRAZING, UNSEEN};
use crate::layout::model::side::{LEFT, RIGHT};

/// A free end leaves its chord at this share of the angle at the other end, which gives the least bending.
const RUNOUT: f64 = 0.5;
/// The least share of a turn that each side of it takes, at a knot and within a piece. Less makes sharper turns.
const LEAST_SHARE: f64 = 0.25;
/// A piece turns within this distance of its ends, and a share of its drop. More lets shallow edges sag into a band.
const TURN: f64 = 28.0;
const DROP_SHARE: f64 = 0.4;
/// In points along a row: how far a piece may leave its chord or swing out beyond its ends. More makes shallow
/// edges cross.
pub const SIDEWAYS_REACH: f64 = 40.0;
/// In radians from straight down. The curve never heads upwards.
const FLATTEST: f64 = 1.56;

/// In radians from the normal of an outline: beyond this a curve grazes it.
static OBLIQUE: LazyLock<f64> = LazyLock::new(|| libm::acos(GRAZING));

/// An end of a curve.
#[derive(Clone, Copy, Debug)]
pub struct Terminal {
    pub at: Point,
    /// The direction in which the curve passes it on its way down, if that is fixed.
    pub heading: Option<Point>,
    /// For a free end on an outline: the direction on its way down that is square to that.
    pub normal: Option<Point>,
}

impl Terminal {
    pub fn free(at: Point) -> Self {
        Self { at, heading: None, normal: None }
    }

    pub fn upright(at: Point) -> Self {
        Self { at, heading: Some(Point::new(0.0, 1.0)), normal: None }
    }
}

/// A point that the curve passes, and the piece from there to the next.
#[derive(Clone, Copy)]
struct Knot {
    at: Point,
    /// `None` for a terminal.
    post: Option<PostId>,
    /// Of the tangent, from straight down towards the right.
    angle: f64,
    /// The angle whose tangent was last asked for, and that tangent.
    tangent: (f64, Point),
    length: f64,
    chord_angle: f64,
    /// How far from each end the piece follows its tangent.
    handle: f64,
    /// How far the piece may leave its chord.
    reach: f64,
    /// The angles at its two ends with which the piece was found clear.
    cleared: Option<[f64; 2]>,
    /// The post at which it is about to be split.
    split: Option<PostId>,
    is_released: bool,
}

impl Knot {
    fn new(at: Point, post: Option<PostId>) -> Self {
        let (angle, tangent) = (0.0, (0.0, Point::new(0.0, 1.0)));
        let (length, chord_angle, handle, reach) = (0.0, 0.0, 0.0, f64::INFINITY);
        Self {
            at,
            post,
            angle,
            tangent,
            length,
            chord_angle,
            handle,
            reach,
            cleared: None,
            split: None,
            is_released: false,
        }
    }

    /// Starts a new piece.
    fn lead_to(&mut self, next: Point) {
        let chord = next - self.at;
        (self.length, self.chord_angle, self.cleared, self.split) = (chord.length(), angle_of(chord), None, None);
        self.handle = (TURN + DROP_SHARE * chord.y).min(self.length / 3.0);
        let is_long = self.handle < self.length / 3.0;
        self.reach = if is_long { (SIDEWAYS_REACH * chord.y / chord.x.abs()).max(1.0) } else { f64::INFINITY };
    }

    fn tangent(&mut self) -> Point {
        if self.tangent.0 != self.angle {
            let (sine, cosine) = libm::sincos(self.angle);
            self.tangent = (self.angle, Point::new(sine, cosine.max(0.0)));
        }
        self.tangent.1
    }
}

/// What a round did to the pieces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    None,
    Tightened,
    Split,
}

/// Can be cleared and used again, which saves allocating.
#[derive(Default)]
pub struct Corridor {
    pub posts: Posts,
    /// A post is let go of only once, so that the search ends.
    released: Vec<bool>,
    knots: Vec<Knot>,
    fixed_angles: [Option<f64>; 2],
    normal_angles: [Option<f64>; 2],
    factors: Vec<f64>,
    goals: Vec<Point>,
    piece: Vec<Point>,
    line: Vec<Point>,
}

impl Corridor {
    /// Whether a curve that only descends passes all the posts.
    pub fn admits(&mut self, curve: &[Point]) -> bool {
        self.posts.sort();
        sample(curve, &mut self.line);
        self.posts.worst(&self.line, swings(&self.line)).is_none()
    }

    /// Appends the corners of the shortest way to `corners`, which end at `from`.
    pub fn shortest(&mut self, from: Point, to: Point, corners: &mut Vec<Point>) {
        self.posts.sort();
        let (mut reached, goals) = (from, &mut self.goals);
        goals.push(to);
        while let Some(&goal) = goals.last() {
            match self.posts.worst_of_chord(reached, goal) {
                Some(post) => goals.push(self.posts[post].at),
                None => {
                    corners.extend(goals.pop());
                    reached = goal;
                }
            }
        }
    }

    /// Appends the curve to `curve`, which ends at `from`.
    pub fn calmest(&mut self, from: Terminal, to: Terminal, curve: &mut Vec<Point>) {
        self.posts.sort();
        let chord = to.at - from.at;
        let follows_chord = |end: &Terminal| end.heading.is_none_or(|heading| heading.cross(chord).abs() < UNSEEN);
        let blocking = self.posts.worst_of_chord(from.at, to.at);
        if chord.y < 1.0 || (blocking.is_none() && [from, to].iter().all(follows_chord)) {
            return line_to(curve, to.at);
        }
        self.fixed_angles = [from, to].map(|end| end.heading.map(angle_of));
        self.normal_angles = [from, to].map(|end| end.normal.map(angle_of));
        // With free ends, the first round would only try the chord again.
        self.relax(from.at, to.at, blocking.filter(|_| self.fixed_angles == [None; 2]));
        (0..self.knots.len() - 1).for_each(|piece| self.shape(piece, curve));
    }

    /// Finds the knots.
    fn relax(&mut self, from: Point, to: Point, first: Option<PostId>) {
        self.released.clear();
        self.released.resize(self.posts.numbers(), false);
        self.knots.clear();
        self.knots.extend([Knot { split: first, ..Knot::new(from, None) }, Knot::new(to, None)]);
        if first.is_some() {
            self.split_pieces()
        } else {
            self.knots[0].lead_to(to)
        }
        loop {
            self.solve_angles();
            if self.release_knots() {
                continue;
            }
            // Tightening a piece changes no angle.
            match std::iter::repeat_with(|| self.refine()).find(|&change| change != Change::Tightened) {
                Some(Change::Split) => self.split_pieces(),
                _ => break,
            }
        }
    }

    /// Minimises the sum of (a² + ab + b²) / length, where a and b are a piece's angles from its chord.
    fn solve_angles(&mut self) {
        let (last, knots) = (self.knots.len() - 1, &mut self.knots);
        let weight = |knot: &Knot| 1.0 / knot.handle;
        self.factors.clear();
        for index in 0..=last {
            // The equation `before * angle[index - 1] + own * angle[index] + after * angle[index + 1] = value`.
            let free_end = |piece: &Knot| (1.0 + RUNOUT) * piece.chord_angle;
            let (before, own, after, value) = match self.fixed_angles {
                [Some(angle), _] if index == 0 => (0.0, 1.0, 0.0, angle),
                [_, Some(angle)] if index == last => (0.0, 1.0, 0.0, angle),
                _ if index == 0 => (0.0, 1.0, RUNOUT, free_end(&knots[0])),
                _ if index == last => (RUNOUT, 1.0, 0.0, free_end(&knots[last - 1])),
                _ => {
                    let (above, below) = (weight(&knots[index - 1]), weight(&knots[index]));
                    let value = 3.0 * (above * knots[index - 1].chord_angle + below * knots[index].chord_angle);
                    (above, 2.0 * (above + below), below, value)
                }
            };
            let (factor, angle) = index.checked_sub(1).map_or((0.0, 0.0), |up| (self.factors[up], knots[up].angle));
            let pivot = own - before * factor;
            self.factors.push(after / pivot);
            knots[index].angle = (value - before * angle) / pivot;
        }
        for index in (0..last).rev() {
            knots[index].angle -= self.factors[index] * knots[index + 1].angle;
        }
        self.curb_angles();
    }

    /// Keeps each inner tangent between its two chords, and all that are free from heading upwards or along an outline.
    fn curb_angles(&mut self) {
        let (last, knots) = (self.knots.len() - 1, &mut self.knots);
        for index in 1..last {
            let (above, below) = (knots[index - 1].chord_angle, knots[index].chord_angle);
            let margin = LEAST_SHARE * (above - below).abs();
            let angle = knots[index].angle.max(above.min(below) + margin).min(above.max(below) - margin);
            knots[index].angle = angle.clamp(-FLATTEST, FLATTEST);
        }
        for (which, [end, next]) in [[0, 1], [last, last - 1]].into_iter().enumerate() {
            let chord = knots[end.min(next)].chord_angle;
            let free = (1.0 + RUNOUT) * chord - RUNOUT * knots[next].angle;
            let oblique = *OBLIQUE;
            let within = |normal: f64| free.clamp(chord.min(normal - oblique), chord.max(normal + oblique));
            let free = self.normal_angles[which].map_or(free, within).clamp(-FLATTEST, FLATTEST);
            knots[end].angle = self.fixed_angles[which].unwrap_or(free);
        }
    }

    /// The force with which the curve presses on the post of an inner knot.
    fn pressure(&self, knot: usize, post: PostId) -> f64 {
        let shear = |piece: &[Knot]| {
            let bend = piece[0].angle + piece[1].angle - 2.0 * piece[0].chord_angle;
            bend / (piece[0].length * piece[0].handle)
        };
        (shear(&self.knots[knot - 1..]) - shear(&self.knots[knot..])) * self.posts[post].side.sign()
    }

    /// Lets go of the posts that pull the curve instead of pushing it, but not of two neighbours at once. Says whether
    /// there were any.
    fn release_knots(&mut self) -> bool {
        let (mut index, mut any) = (1, false);
        while let Some(post) = self.knots.get(index).and_then(|knot| knot.post) {
            if self.pressure(index, post) < 0.0 && !std::mem::replace(&mut self.released[post.number()], true) {
                let next = self.knots[index + 1].at;
                self.knots[index - 1].lead_to(next);
                (self.knots[index].is_released, any) = (true, true);
                index += 1;
            }
            index += 1;
        }
        if any {
            self.knots.retain(|knot| !knot.is_released);
        }
        any
    }

    /// Tightens each piece that misses a post or swings out too far, or marks it to be split.
    fn refine(&mut self) -> Change {
        let (mut piece, mut change) = (std::mem::take(&mut self.piece), Change::None);
        for index in 0..self.knots.len() - 1 {
            let (knot, next) = (&self.knots[index], &self.knots[index + 1]);
            let (from, to, angles) = (knot.at, next.at, [knot.angle, next.angle]);
            let is_same =
                |old: [f64; 2]| ((old[0] - angles[0]).abs() + (old[1] - angles[1]).abs()) * knot.handle < UNSEEN;
            if knot.cleared.is_some_and(is_same) {
                continue;
            }
            piece.clear();
            piece.push(from);
            self.shape(index, &mut piece);
            sample(&piece, &mut self.line);
            let (knot, swings) = (&mut self.knots[index], swings(&self.line));
            let (missed, bulge) =
                (self.posts.worst(&self.line, swings), knot.reach.min(swings[LEFT].max(swings[RIGHT])));
            knot.split = missed.and_then(|post| match self.posts[post].intrusion(from, (to - from).unit()) > 0.0 {
                true => Some(post),
                false => self.posts.worst_of_chord(from, to),
            });
            if knot.split.is_some() {
                change = Change::Split;
            } else if bulge <= UNSEEN || (missed.is_none() && !overshoots(&self.line)) {
                knot.cleared = Some(angles);
            } else {
                (knot.cleared, knot.reach) = (None, (1.0 - LEAST_SHARE) * bulge);
                change = change.max(Change::Tightened);
            }
        }
        self.piece = piece;
        change
    }

    fn split_pieces(&mut self) {
        let (count, knots) = (self.knots.len(), &mut self.knots);
        let mut free = count + knots.iter().filter(|knot| knot.split.is_some()).count();
        knots.resize(free, knots[0]);
        for index in (0..count).rev() {
            if let Some(post) = knots[index].split {
                let (at, next) = (self.posts[post].at, knots[free].at);
                free -= 1;
                knots[free] = Knot::new(at, Some(post));
                knots[free].lead_to(next);
                knots[index].lead_to(at);
            }
            free -= 1;
            if free == index {
                break;
            }
            knots[free] = knots[index];
        }
    }

    /// Appends one piece: a Bézier, or if its reach is bounded, a turn at each end and a straight line between.
    fn shape(&mut self, index: usize, curve: &mut Vec<Point>) {
        let tangents = [self.knots[index].tangent(), self.knots[index + 1].tangent()];
        let (knot, next) = (&self.knots[index], &self.knots[index + 1]);
        let (drop, chord) = (next.at.y - knot.at.y, (next.at - knot.at) * (1.0 / knot.length));
        if knot.reach.is_infinite() && knot.handle >= knot.length / 3.0 {
            // The handles of a circular arc, cut short where they would pass each other or the curve would rise.
            let sines = [chord.cross(tangents[0]), tangents[1].cross(chord)];
            let turn = tangents[1].cross(tangents[0]);
            let is_arc = sines[0] * sines[1] >= 0.0 && turn * (sines[0] + sines[1]) > 1e-12;
            let [first, last] = [0, 1].map(|end| {
                let way = tangents[end];
                let full = (2.0 * knot.length / (3.0 * (1.0 + way.dot(chord).max(0.0)))).min(drop / way.y);
                let to_apex = if is_arc { knot.length * sines[1 - end] / turn } else { full };
                way * to_apex.max(LEAST_SHARE * full).min(full)
            });
            return curve.extend([knot.at + first, next.at - last, next.at]);
        }
        let is_free =
            [index == 0 && self.fixed_angles[0].is_none(), next.post.is_none() && self.fixed_angles[1].is_none()];
        let most_drop = drop * if is_free.contains(&true) { 1.0 - LEAST_SHARE } else { 0.5 };
        let [first, last] = [0, 1].map(|end| {
            let way = tangents[end];
            let length = (knot.reach / way.cross(chord).abs()).min(knot.handle).min(most_drop / way.y);
            way * if is_free[end] { 0.0 } else { length }
        });
        let corners = [knot.at + first, next.at - last];
        let across = corners[1] - corners[0];
        let scale = (across.length() / (first.length() + last.length()).max(1e-9)).min(2.5);
        if !is_free[0] {
            bezier::turn_to(curve, corners[0], corners[0] + across.unit() * (scale * first.length()));
        }
        line_to(curve, corners[1] - across.unit() * (scale * last.length()));
        if !is_free[1] {
            bezier::turn_to(curve, corners[1], next.at);
        }
    }
}

/// A tangent often lies exactly on its chord, where the last bit decides the shape. `libm` rounds alike on every system.
fn angle_of(way: Point) -> f64 {
    libm::atan2(way.x, way.y)
}

fn overshoots(line: &[Point]) -> bool {
    let (from, to) = (line[0].x, line[line.len() - 1].x);
    let allowed = SIDEWAYS_REACH + (from - to).abs() / 2.0;
    line.iter().fold(0.0, |most, point| greater((point.x - (from + to) / 2.0).abs(), most)) > allowed
}

fn sample(curve: &[Point], line: &mut Vec<Point>) {
    line.clear();
    line.push(curve[0]);
    for piece in bezier::beziers(curve) {
        let mut points = [piece[3]; SAMPLES];
        for step in 1..SAMPLES {
            points[step - 1] = bezier::point_at(piece, step as f64 / SAMPLES as f64);
        }
        line.extend_from_slice(&points);
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::layout::model::side::Side;

    fn curve_past(posts: &[(f64, f64, Side)], to: Point) -> Vec<Point> {
        let (mut corridor, mut curve) = (Corridor::default(), vec![Point::default()]);
        posts.iter().for_each(|&(x, y, side)| corridor.posts.add(Post::new(Point::new(x, y), side, 2.0)));
        corridor.calmest(Terminal::free(Point::default()), Terminal::free(to), &mut curve);
        curve
    }

    #[test]
    fn a_free_line_is_straight() {
        let curve = curve_past(&[(1.0, 30.0, LEFT), (20.0, 60.0, RIGHT)], Point::new(0.0, 100.0));
        assert!(curve.len() == 4 && curve.iter().all(|point| point.x == 0.0));
    }

    #[test]
    fn one_arc_clears_a_row_of_posts_and_touches_only_those_that_push() {
        let posts = [(12.0, 60.0, LEFT), (30.0, 100.0, LEFT), (12.0, 140.0, LEFT)];
        let curve = curve_past(&posts, Point::new(0.0, 200.0));
        assert_eq!((curve.len(), curve[3]), (7, Point::new(30.0, 100.0)));
        assert!((curve[1].x - curve[5].x).abs() < 1e-9 && (curve[2].x - 30.0).abs() < 1e-9);
    }

    #[test]
    fn a_free_end_does_not_turn_along_its_outline() {
        let slope = |normal: Option<Point>| {
            let (mut corridor, mut curve) = (Corridor::default(), vec![Point::default()]);
            corridor.posts.add(Post::new(Point::new(40.0, 30.0), LEFT, 0.0));
            let from = Terminal { normal, ..Terminal::free(Point::default()) };
            corridor.calmest(from, Terminal::free(Point::new(0.0, 90.0)), &mut curve);
            curve[1].x / curve[1].y
        };
        assert!(slope(None) > 2.0 && slope(Some(Point::new(0.0, 1.0))) < 1.6);
    }

    #[test]
    fn a_curve_past_posts_on_one_side_bends_only_one_way() {
        let curve = curve_past(&[(40.0, 20.0, LEFT), (46.0, 110.0, LEFT)], Point::new(44.0, 200.0));
        let line: Vec<Point> = bezier::samples(&curve).into_iter().map(|sample| sample.0).collect();
        let turns = line.windows(3).map(|three| (three[1] - three[0]).unit().cross((three[2] - three[1]).unit()));
        assert!(turns.filter(|turn| *turn < 0.0).sum::<f64>() > -0.05, "{curve:?}");
    }

    #[test]
    fn any_corridor_gets_a_descending_curve_that_stays_in_it() {
        let mut random = crate::support::random::stream(1, 0);
        for _ in 0..500 {
            let rows = random.random_range(1..12);
            let gate = |row: i32| {
                let (x, width) = (random.random_range(-150.0..150.0), random.random_range(4.0..120.0));
                [-15.0, 15.0]
                    .map(|dy| [(x, LEFT), (x + width, RIGHT)].map(|(x, side)| (x, f64::from(row) * 70.0 + dy, side)))
            };
            let posts: Vec<_> = (1..=rows).flat_map(gate).flatten().collect();
            let curve = curve_past(&posts, Point::new(40.0, f64::from(rows + 1) * 70.0));
            let line: Vec<Point> = bezier::samples(&curve).into_iter().map(|sample| sample.0).collect();
            assert!(line.windows(2).all(|pair| pair[1].y > pair[0].y - 1e-6));
            for &(x, y, side) in &posts {
                let pair = line.windows(2).find(|pair| pair[1].y >= y).unwrap();
                let post = Post::new(Point::new(x, y), side, 0.0);
                assert!(post.intrusion(pair[0], (pair[1] - pair[0]).unit()) < 4.0, "{posts:?}");
            }
        }
    }
}
