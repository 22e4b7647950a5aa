//! Many short lists in one flat array.

use std::ops::Index;

#[derive(Clone, Debug, Default)]
pub struct Lists<T> {
    starts: Vec<u32>,
    entries: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// `count` lists, from pairs of a list's number and an entry. Entries keep their order.
    pub fn new(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        let mut filler = None;
        for (list, entry) in pairs.clone() {
            starts[list + 2] += 1;
            filler = Some(entry);
        }
        for list in 2..starts.len() {
            starts[list] += starts[list - 1];
        }
        let mut entries = filler.map_or_else(Vec::new, |entry| vec![entry; starts[count + 1] as usize]);
        for (list, entry) in pairs {
            entries[starts[list + 1] as usize] = entry;
            starts[list + 1] += 1;
        }
        starts.pop();
        Self { starts, entries }
    }

    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where a list starts among all entries.
    pub fn start(&self, list: usize) -> usize {
        self.starts[list] as usize
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|list| &self[list])
    }

    pub fn list_mut(&mut self, list: usize) -> &mut [T] {
        &mut self.entries[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.entries[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}
