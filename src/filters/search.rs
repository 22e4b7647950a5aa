//! Depth-first search, on a stack of its own, and the strong components that two searches give (Kosaraju and Sharir).

/// A tail and a head, by their indices.
pub type Arc = [usize; 2];

/// The heads of the arcs out of each node.
pub fn successors(nodes: usize, arcs: impl IntoIterator<Item = Arc>) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); nodes];
    arcs.into_iter().for_each(|[tail, head]| lists[tail].push(head));
    lists
}

/// Searches from each of `roots` that is still unseen, and calls `finish` with each node and its root as it is left.
pub fn depth_first(
    successors: &[Vec<usize>],
    roots: impl Iterator<Item = usize>,
    mut finish: impl FnMut(usize, usize),
) {
    let (mut is_seen, mut path) = (vec![false; successors.len()], Vec::new());
    let mut enter =
        |node: usize| (!std::mem::replace(&mut is_seen[node], true)).then(|| (node, successors[node].iter()));
    for root in roots {
        path.extend(enter(root));
        while let Some((node, heads)) = path.last_mut() {
            if let Some(&head) = heads.next() {
                path.extend(enter(head));
            } else {
                finish(*node, root);
                path.pop();
            }
        }
    }
}

/// The strong component of each node. Their numbers grow along the arcs, and are below `nodes`.
pub fn strong_components(nodes: usize, arcs: &[Arc]) -> Vec<usize> {
    let mut finished = Vec::with_capacity(nodes);
    depth_first(&successors(nodes, arcs.iter().copied()), 0..nodes, |node, _| finished.push(node));
    let (mut components, mut count) = (vec![0; nodes], 0);
    let predecessors = successors(nodes, arcs.iter().map(|&[tail, head]| [head, tail]));
    depth_first(&predecessors, finished.into_iter().rev(), |node, root| {
        components[node] = count;
        count += usize::from(node == root);
    });
    components
}
