//! Many short lists in one flat array.

use std::marker::PhantomData;
use std::ops::Index;

use super::index::Id;

/// A list of `T` for each `I`.
#[derive(Clone, Debug)]
pub struct Lists<T, I = usize> {
    starts: Vec<u32>,
    entries: Vec<T>,
    owner: PhantomData<fn(I)>,
}

impl<T: Copy, I: Id> Default for Lists<T, I> {
    fn default() -> Self {
        Self { starts: Vec::new(), entries: Vec::new(), owner: PhantomData }
    }
}

impl<T: Copy, I: Id> Lists<T, I> {
    /// `count` lists, from pairs of a list's number and an entry. Entries keep their order.
    pub fn new(count: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        let mut filler = None;
        for (list, entry) in pairs.clone() {
            starts[list.index() + 2] += 1;
            filler = Some(entry);
        }
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut entries = filler.map_or_else(Vec::new, |entry| vec![entry; starts[count + 1] as usize]);
        for (list, entry) in pairs {
            entries[starts[list.index() + 1] as usize] = entry;
            starts[list.index() + 1] += 1;
        }
        starts.pop();
        Self { starts, entries, owner: PhantomData }
    }

    /// Lists of these lengths.
    pub fn filled(entry: T, lengths: &[usize]) -> Self {
        let ends = lengths.iter().scan(0, |end, &length| Some(*end + length as u32).inspect(|&next| *end = next));
        let starts = [0].into_iter().chain(ends).collect();
        Self { starts, entries: vec![entry; lengths.iter().sum()], owner: PhantomData }
    }

    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where a list starts among all entries.
    pub fn start(&self, list: I) -> usize {
        self.starts[list.index()] as usize
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        I::all(self.len()).map(|list| &self[list])
    }

    pub fn list_mut(&mut self, list: I) -> &mut [T] {
        &mut self.entries[self.starts[list.index()] as usize..self.starts[list.index() + 1] as usize]
    }
}

impl<T, I: Id> Index<I> for Lists<T, I> {
    type Output = [T];

    #[inline]
    fn index(&self, list: I) -> &[T] {
        &self.entries[self.starts[list.index()] as usize..self.starts[list.index() + 1] as usize]
    }
}
