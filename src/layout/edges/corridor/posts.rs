//! The points that bound a corridor, from top to bottom.

use std::hint::select_unpredictable;
use std::ops::Index;

use crate::geometry::{Point, greater};
use crate::layout::lengths::{POST_SPACING, SAME, UNSEEN};
use crate::layout::model::side::{BOTH, LEFT, PerSide, RIGHT, Side};

/// A point that a curve must pass on one side.
#[derive(Clone, Copy, Debug)]
pub struct Post {
    pub at: Point,
    /// The side of the curve on which the post stands.
    pub side: Side,
    /// How far beyond the post a curve may pass.
    slack: f64,
}

impl Post {
    pub fn new(at: Point, side: Side, slack: f64) -> Self {
        Self { at, side, slack }
    }

    /// How far the line through `point` along the unit vector `way` passes on its wrong side.
    pub fn intrusion(&self, point: Point, way: Point) -> f64 {
        way.cross(self.at - point) * self.side.sign()
    }
}

/// Holds until the posts are next sorted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PostId {
    side: Side,
    place: u32,
}

impl PostId {
    /// Below `Posts::numbers`.
    pub fn number(self) -> usize {
        2 * self.place as usize + usize::from(self.side == RIGHT)
    }
}

#[derive(Default)]
pub struct Posts {
    sides: PerSide<Vec<Post>>,
    /// How many on each side were there at the last sorting. Those count as walls.
    sorted: PerSide<usize>,
    spare: Vec<Post>,
}

impl Index<PostId> for Posts {
    type Output = Post;

    fn index(&self, post: PostId) -> &Post {
        &self.sides[post.side][post.place as usize]
    }
}

impl Posts {
    pub fn numbers(&self) -> usize {
        2 * self.sides[LEFT].len().max(self.sides[RIGHT].len())
    }

    pub fn clear(&mut self) {
        self.sides.iter_mut().for_each(Vec::clear);
        self.sorted = [0; 2];
    }

    /// Those of one side should come about from top to bottom.
    #[inline]
    pub fn add(&mut self, post: Post) {
        self.sides[post.side].push(post);
    }

    #[inline]
    pub fn count(&self, side: Side) -> usize {
        self.sides[side].len()
    }

    /// For posts that came from bottom to top, since the side had this `count`.
    #[inline]
    pub fn reverse_from(&mut self, side: Side, count: usize) {
        self.sides[side][count..].reverse();
    }

    /// Adds a post, no further across than a curve of that `slope` can pass without turning back round a wall.
    #[inline]
    pub fn add_if_passable(&mut self, post: Post, slope: f64) {
        let (other, sign) = (post.side.opposite(), post.side.sign());
        let walls = &self.sides[other][..self.sorted[other]];
        let first = walls.partition_point(|wall| wall.at.y < post.at.y - POST_SPACING);
        let mut out = post.at.x * sign;
        for wall in walls[first..].iter().take_while(|wall| wall.at.y < post.at.y + POST_SPACING) {
            let drift = slope * (post.at.y - wall.at.y);
            out = greater((wall.at.x + drift) * sign - drift.abs(), out);
        }
        self.add(Post { at: Point::new(out * sign, post.at.y), ..post });
    }

    /// Orders the new posts by insertion, and merges them with the walls.
    pub fn sort(&mut self) {
        for (posts, sorted) in self.sides.iter_mut().zip(&mut self.sorted) {
            let mut walls = std::mem::replace(sorted, posts.len());
            let new = &mut posts[walls..];
            for next in 1..new.len() {
                let mut place = next;
                while place > 0 && new[place].at.y < new[place - 1].at.y {
                    new.swap(place, place - 1);
                    place -= 1;
                }
            }
            if walls == 0 {
                continue;
            }
            self.spare.clear();
            self.spare.extend_from_slice(new);
            for (before, &post) in self.spare.iter().enumerate().rev() {
                while walls > 0 && posts[walls - 1].at.y > post.at.y {
                    posts[walls + before] = posts[walls - 1];
                    walls -= 1;
                }
                posts[walls + before] = post;
            }
        }
    }

    /// The posts of one side that stand between two heights, each with its place.
    #[inline]
    fn between(&self, side: Side, top: f64, bottom: f64) -> impl Iterator<Item = (&Post, u32)> {
        let first = self.sides[side].partition_point(|post| post.at.y <= top + SAME);
        self.sides[side][first..].iter().take_while(move |post| post.at.y <= bottom - SAME).zip(first as u32..)
    }

    /// The post that a descending straight line misses by most, if by more than its slack.
    pub fn worst_of_chord(&self, from: Point, to: Point) -> Option<PostId> {
        let (way, mut most, mut worst) = ((to - from).unit(), 0.0, PostId { side: LEFT, place: 0 });
        for side in BOTH {
            let across = way * side.sign();
            for (post, place) in self.between(side, from.y, to.y) {
                let miss = across.cross(post.at - to);
                let is_worse = miss > greater(post.slack + UNSEEN, most);
                (most, worst) = select_unpredictable(is_worse, (miss, PostId { side, place }), (most, worst));
            }
        }
        (most > 0.0).then_some(worst)
    }

    /// The same for a line of several pieces, which `swings` out so far to each side of its chord.
    pub fn worst(&self, line: &[Point], swings: PerSide<f64>) -> Option<PostId> {
        let (from, to) = (line[0], line[line.len() - 1]);
        let (way, mut worst) = ((to - from).unit(), (0.0, None));
        for side in BOTH {
            let (across, mut piece) = (way * side.sign(), 1);
            for (post, place) in self.between(side, from.y, to.y) {
                // Along its row, the line passes it by no more than the farthest swing would.
                let least = greater(post.slack + UNSEEN, worst.0);
                if across.cross(post.at - from) + swings[side] <= least * way.y {
                    continue;
                }
                while line[piece].y < post.at.y {
                    piece += 1;
                }
                let along = line[piece] - line[piece - 1];
                let miss = post.intrusion(line[piece], along);
                if miss * miss.abs() > least * least * along.dot(along) {
                    worst = (miss / along.length(), Some(PostId { side, place }));
                }
            }
        }
        worst.1
    }
}

/// How far a line swings out to the left and to the right of its chord.
pub fn swings(line: &[Point]) -> PerSide<f64> {
    let way = (line[line.len() - 1] - line[0]).unit();
    let lefts = line.iter().map(|&point| way.cross(point - line[0]));
    lefts.fold([0.0; 2], |[left, right], own| [greater(own, left), greater(-own, right)])
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn the_worst_post_is_that_of_holding_each_against_the_line() {
        let mut random = crate::support::random::stream(1, 0);
        for _ in 0..2000 {
            let (mut posts, mut all) = (Posts::default(), Vec::new());
            for number in 0..24 {
                let (side, y) = (BOTH[random.random_range(0..2)], random.random_range(-20.0..140.0));
                let at = Point::new(side.sign() * random.random_range(10.0..90.0), y);
                all.push(Post::new(at, side, random.random_range(0.0..5.0)));
                posts.add(all[number]);
                if number % 8 == 7 {
                    posts.sort();
                }
            }
            let pieces = random.random_range(1..5);
            let corner = |step| Point::new(random.random_range(-40.0..40.0), f64::from(120 * step / pieces));
            let line: Vec<Point> = (0..=pieces).map(corner).collect();
            let misses = all.iter().filter(|post| (SAME..120.0 - SAME).contains(&post.at.y)).filter_map(|post| {
                let pair = line.windows(2).find(|pair| pair[1].y >= post.at.y)?;
                let miss = post.intrusion(pair[0], (pair[1] - pair[0]).unit());
                (miss > post.slack + UNSEEN).then_some((miss, post.at))
            });
            let wanted = misses.max_by(|a, b| a.0.total_cmp(&b.0)).map(|worst| worst.1);
            assert_eq!(posts.worst(&line, swings(&line)).map(|post| posts[post].at), wanted);
            if let [from, to] = line[..] {
                assert_eq!(posts.worst_of_chord(from, to).map(|post| posts[post].at), wanted);
            }
        }
    }
}
