//! The points that bound a corridor, from top to bottom.

use std::ops::Index;

use crate::geometry::Point;
use crate::layout::lengths::{POST_SPACING, SAME, UNSEEN};
use crate::layout::model::side::Side;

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

#[derive(Default)]
pub struct Posts {
    all: Vec<Post>,
    is_sorted: bool,
    /// How many of them are walls. Those come first, from top to bottom, until all are sorted.
    walls: usize,
}

impl Index<usize> for Posts {
    type Output = Post;

    fn index(&self, post: usize) -> &Post {
        &self.all[post]
    }
}

impl Posts {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.walls = 0;
    }

    pub fn add(&mut self, post: Post) {
        self.all.push(post);
        self.is_sorted = false;
    }

    /// Makes walls of the posts so far.
    pub fn close_walls(&mut self) {
        self.sort();
        self.walls = self.all.len();
    }

    /// Adds a post, no further across than a curve of that `slope` can pass without turning back round a wall.
    pub fn add_if_passable(&mut self, mut post: Post, slope: f64) {
        let walls = &self.all[..self.walls];
        let first = walls.partition_point(|wall| wall.at.y < post.at.y - POST_SPACING);
        for wall in walls[first..].iter().take_while(|wall| wall.at.y < post.at.y + POST_SPACING) {
            let drop = post.at.y - wall.at.y;
            let free = (wall.at.x + slope * drop) * post.side.sign() - (slope * drop).abs();
            if wall.side != post.side && post.at.x * post.side.sign() < free {
                post.at.x = free * post.side.sign();
            }
        }
        self.add(post);
    }

    pub fn sort(&mut self) {
        if !std::mem::replace(&mut self.is_sorted, true) {
            // Most of the sorting in a large drawing is here, so it has an instance of its own.
            self.all.sort_by(|a, b| a.at.y.total_cmp(&b.at.y));
        }
    }

    /// The post that a descending line misses by most, if by more than its slack.
    pub fn worst(&self, line: &[Point]) -> Option<usize> {
        let (top, bottom) = (line[0].y + SAME, line[line.len() - 1].y - SAME);
        let first = self.all.partition_point(|post| post.at.y <= top);
        let (mut next, mut worst) = (first, (0.0, None));
        for pair in line.windows(2) {
            let end = pair[1].y.min(bottom);
            if self.all.get(next).is_none_or(|post| post.at.y > end) {
                continue;
            }
            let way = (pair[1] - pair[0]).unit();
            for post in self.all[next..].iter().take_while(|post| post.at.y <= end) {
                let miss = post.intrusion(pair[1], way);
                if miss > f64::max(post.slack + UNSEEN, worst.0) {
                    worst = (miss, Some(next));
                }
                next += 1;
            }
        }
        worst.1
    }
}
