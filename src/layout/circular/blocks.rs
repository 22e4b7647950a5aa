//! The biconnected components of a network, by the search of Hopcroft and Tarjan (1973), in linear time.

use crate::layout::unlayered::network::{BodyId, LinkId, Network};

pub struct Block {
    /// Round the circle. The first is the body that the block hangs from, which only the root block owns.
    pub members: Vec<BodyId>,
    pub links: Vec<[BodyId; 2]>,
    /// The most that any link needs.
    pub room: f64,
}

impl Block {
    fn new(network: &Network, members: Vec<BodyId>, links: impl Iterator<Item = LinkId> + Clone) -> Self {
        let room = links.clone().map(|link| network.links[link].room).fold(0.0, f64::max);
        Self { members, links: links.map(|link| network.links[link].ends).collect(), room }
    }

    pub fn own(&self, is_root: bool) -> &[BodyId] {
        &self.members[usize::from(!is_root)..]
    }
}

/// The whole network as one block.
pub fn one(network: &Network) -> Vec<Block> {
    vec![Block::new(network, network.bodies.ids().collect(), network.links.ids())]
}

/// Each block comes before the one that it hangs from. The last is the root: the largest block at the named root or
/// of all, or in a tree a body on its own.
pub fn of(network: &Network) -> Vec<Block> {
    let largest = |blocks: &[Block], at: Option<BodyId>| {
        let fits =
            |&index: &usize| blocks[index].members.len() > 2 && at.is_none_or(|root| blocks[index].members[0] == root);
        (0..blocks.len()).rev().filter(fits).max_by_key(|&index| blocks[index].members.len())
    };
    let mut root = network.root();
    let mut blocks = hanging_from(network, root);
    if let Some(main) = largest(&blocks, None).filter(|_| !network.bodies[root].is_root) {
        root = blocks[main].members.iter().copied().min().unwrap_or(root);
        blocks = hanging_from(network, root);
    }
    let main = largest(&blocks, Some(root)).map(|main| blocks.remove(main));
    blocks.push(main.unwrap_or(Block { members: vec![root], links: Vec::new(), room: 0.0 }));
    blocks
}

/// A body on the path of the search.
struct Visit {
    body: BodyId,
    next_neighbour: usize,
    /// The heights of the two stacks before the search came here.
    bodies_before: usize,
    links_before: usize,
}

fn hanging_from(network: &Network, root: BodyId) -> Vec<Block> {
    // Both count depths from 1; 0 is for a body not yet seen.
    let (mut depths, mut lowest) = (network.per_body(0), network.per_body(0));
    let (mut bodies, mut links, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
    let mut path = vec![Visit { body: root, next_neighbour: 0, bodies_before: 0, links_before: 0 }];
    depths[root] = 1;
    while let Some(visit) = path.last_mut() {
        let body = visit.body;
        if let Some(&(other, link)) = network.neighbours[body].get(visit.next_neighbour) {
            visit.next_neighbour += 1;
            if depths[other] == 0 {
                path.push(Visit {
                    body: other,
                    next_neighbour: 0,
                    bodies_before: bodies.len(),
                    links_before: links.len(),
                });
                (depths[other], lowest[other]) = (path.len(), path.len());
                bodies.push(other);
                links.push(link);
            } else if depths[other] + 1 < depths[body] {
                lowest[body] = lowest[body].min(depths[other]);
                links.push(link);
            }
        } else if let Some(done) = path.pop()
            && let Some(parent) = path.last().map(|visit| visit.body)
        {
            lowest[parent] = lowest[parent].min(lowest[body]);
            if lowest[body] >= depths[parent] {
                let members = [parent].into_iter().chain(bodies.drain(done.bodies_before..)).collect();
                blocks.push(Block::new(network, members, links.split_off(done.links_before).into_iter()));
            }
        }
    }
    blocks
}
