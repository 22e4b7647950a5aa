//! The order in which a factorisation eliminates its unknowns, and the entries that this fills in.
//!
//! It is the order of least degree (Tinney and Walker, 1967), on an elimination graph of bit sets. Unknowns with the same
//! neighbours go together, and their columns form a supernode (George and Liu, "The evolution of the minimum degree
//! ordering algorithm", 1989). A factorisation takes about the sum of the squares of the columns' lengths.

use std::ops::Range;

const BITS: usize = u64::BITS as usize;
/// The graph has a bit for each pair of them, which makes 128 MiB.
const MOST_UNKNOWNS: usize = 1 << 15;
/// Changing an entry of a later column takes as long as so many products within a supernode.
const UPDATE_COST: usize = 3;

pub struct Elimination {
    /// Of each unknown in the order.
    pub places: Vec<u32>,
    pub supernodes: Vec<Supernode>,
    /// For each supernode, its own unknowns and then their neighbours, in the order.
    pub rows: Vec<u32>,
}

pub struct Supernode {
    pub width: usize,
    pub rows: Range<usize>,
}

impl Elimination {
    /// `pairs` are the unknowns that are joined. `None` if a factorisation would take more than `budget` steps.
    pub fn new(count: usize, pairs: impl Iterator<Item = [u32; 2]>, mut budget: usize) -> Option<Self> {
        let mut graph = (count <= MOST_UNKNOWNS).then(|| Graph::new(count, pairs))?;
        let (mut supernodes, mut rows) = (Vec::with_capacity(count), Vec::with_capacity(8 * count));
        let (mut owners, mut done) = (vec![0; count], 0);
        while done < count {
            let start = rows.len();
            let width = graph.eliminate_least(&mut rows);
            budget = budget.checked_sub((0..width).map(|column| (rows.len() - start - column).pow(2)).sum())?;
            rows[start..][..width].iter().for_each(|&unknown| owners[unknown as usize] = supernodes.len());
            supernodes.push(Supernode { width, rows: start..rows.len() });
            done += width;
            // Degrees grow until the last clique, so a hopeless graph shows early.
            let degree = rows.len() - start - width;
            (count - done - degree).checked_mul(degree * degree).filter(|&least| least <= budget)?;
        }
        Some(Self::merged(&supernodes, &rows, &owners))
    }

    /// Lets each supernode join its parent, the next that has any of its rows, if the zeros that this adds take less
    /// time than it would alone (Ashcraft and Grimes, 1989). `owners` has the supernode of each unknown.
    fn merged(plain: &[Supernode], plain_rows: &[u32], owners: &[usize]) -> Self {
        let below = |own: &Supernode| &plain_rows[own.rows.start + own.width..own.rows.end];
        let mut widths: Vec<usize> = plain.iter().map(|own| own.width).collect();
        let mut hosts: Vec<usize> = (0..plain.len()).collect();
        for (number, own) in plain.iter().enumerate() {
            let Some(parent) = below(own).iter().map(|&unknown| owners[unknown as usize]).min() else { continue };
            let (width, joined) = (widths[number], widths[parent] + below(&plain[parent]).len());
            if width * joined.pow(2) <= (width + UPDATE_COST) * below(own).len().pow(2) {
                (hosts[number], widths[number]) = (parent, 0);
                widths[parent] += width;
            }
        }
        (0..plain.len()).rev().for_each(|number| hosts[number] = hosts[hosts[number]]);
        let starts = widths.iter().scan(0, |sum, width| Some(std::mem::replace(sum, *sum + width)));
        let mut ends: Vec<usize> = starts.collect();
        let (mut order, mut places) = (vec![0; owners.len()], vec![0; owners.len()]);
        for (own, &host) in plain.iter().zip(&hosts) {
            for &unknown in &plain_rows[own.rows.start..][..own.width] {
                (order[ends[host]], places[unknown as usize]) = (unknown, ends[host] as u32);
                ends[host] += 1;
            }
        }
        let (mut supernodes, mut rows) = (Vec::with_capacity(plain.len()), Vec::with_capacity(plain_rows.len()));
        for ((own, width), end) in plain.iter().zip(widths).zip(ends).filter(|((_, width), _)| *width > 0) {
            let start = rows.len();
            rows.extend((end - width) as u32..end as u32);
            rows.extend(below(own).iter().map(|&unknown| places[unknown as usize]));
            rows[start + width..].sort_unstable();
            supernodes.push(Supernode { width, rows: start..rows.len() });
        }
        rows.iter_mut().for_each(|row| *row = order[*row as usize]);
        Self { places, supernodes, rows }
    }
}

/// Which unknowns are joined. Each is its own neighbour.
struct Graph {
    /// A set for each unknown, in which those that are gone still stand.
    neighbours: Vec<u64>,
    /// The set of those that are not.
    left: Vec<u64>,
    degrees: Vec<u32>,
    queue: Queue,
    /// The words of the pivot's set that are not empty, each with its number.
    words: Vec<(usize, u64)>,
}

impl Graph {
    fn new(count: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Self {
        let length = count.div_ceil(BITS);
        let (mut neighbours, mut degrees) = (vec![0u64; count * length], vec![1; count]);
        // A fresh page that is read before it is written faults twice.
        (0..count).for_each(|unknown| neighbours[unknown * length + unknown / BITS] = 1 << (unknown % BITS));
        let mut join = |one: u32, other: u32| {
            let (word, bit) = (&mut neighbours[one as usize * length + other as usize / BITS], other as usize % BITS);
            degrees[one as usize] += u32::from(*word >> bit & 1 == 0);
            *word |= 1 << bit;
        };
        pairs.for_each(|[one, other]| {
            join(one, other);
            join(other, one);
        });
        let mut queue = Queue::new(count);
        (0..count as u32).rev().for_each(|unknown| queue.insert(unknown, degrees[unknown as usize]));
        Self { neighbours, left: vec![u64::MAX; length], degrees, queue, words: vec![(0, 0); length] }
    }

    /// Takes out an unknown of least degree and all with the same neighbours, and gives their number. Appends them to
    /// `rows`, and then the neighbours that are left.
    fn eliminate_least(&mut self, rows: &mut Vec<u32>) -> usize {
        let Self { neighbours, left, degrees, queue, words } = self;
        let (pivot, length, start) = (queue.least() as usize, left.len(), rows.len());
        let mut used = 0;
        for (number, (own, left)) in neighbours[pivot * length..].iter().zip(&*left).enumerate() {
            words[used] = (number, own & left);
            used += usize::from(own & left != 0);
        }
        for &(number, mut word) in &words[..used] {
            while word != 0 {
                rows.push((number * BITS) as u32 + word.trailing_zeros());
                word &= word - 1;
            }
        }
        let (clique, mut width) = (&mut rows[start..], 0);
        for place in 0..clique.len() {
            let member = clique[place] as usize;
            let (own, mut degree) = (&mut neighbours[member * length..][..length], degrees[member]);
            for &(number, word) in &words[..used] {
                degree += (word & !own[number]).count_ones();
                own[number] |= word;
            }
            degrees[member] = degree;
            queue.remove(member as u32);
            clique.swap(width, place);
            width += usize::from(degree as usize == clique.len());
        }
        clique[..width].iter().for_each(|&gone| left[gone as usize / BITS] &= !(1 << (gone as usize % BITS)));
        for &member in &clique[width..] {
            degrees[member as usize] -= width as u32;
            queue.insert(member, degrees[member as usize]);
        }
        width
    }
}

/// A ring of unknowns for each degree. The heads of the rings are numbered after the unknowns.
struct Queue {
    /// To the one before and the one after.
    links: Vec<[u32; 2]>,
    first_head: u32,
    /// The rings before this head are empty.
    least: u32,
}

impl Queue {
    fn new(count: usize) -> Self {
        let first_head = count as u32;
        Self { links: (0..=2 * first_head).map(|own| [own; 2]).collect(), first_head, least: first_head }
    }

    fn insert(&mut self, unknown: u32, degree: u32) {
        let head = self.first_head + degree;
        let next = std::mem::replace(&mut self.links[head as usize][1], unknown);
        self.links[next as usize][0] = unknown;
        self.links[unknown as usize] = [head, next];
        self.least = self.least.min(head);
    }

    fn remove(&mut self, unknown: u32) {
        let [before, after] = self.links[unknown as usize];
        self.links[before as usize][1] = after;
        self.links[after as usize][0] = before;
    }

    /// There must be one.
    fn least(&mut self) -> u32 {
        while self.links[self.least as usize][1] == self.least {
            self.least += 1;
        }
        self.links[self.least as usize][1]
    }
}
