//! Fixed tables of names that hold no pointers.
//!
//! The loader writes to every pointer in a constant, and so copies its page each time that the program starts.

/// `COUNT` values by their names, which take `BYTES` together.
pub struct Names<T, const COUNT: usize, const BYTES: usize> {
    text: [u8; BYTES],
    /// Where each name starts and ends in `text`.
    spans: [[u16; 2]; COUNT],
    pub values: [T; COUNT],
}

/// Defines a static `Names` from a constant `&[(&str, T)]` that is sorted by name.
macro_rules! define_names {
    ($name:ident: $value:ty = $entries:expr) => {
        static $name: $crate::support::names::Names<
            $value,
            { $entries.len() },
            { $crate::support::names::bytes($entries) },
        > = $crate::support::names::Names::new($entries);
    };
}
pub(crate) use define_names;

pub const fn bytes<T>(mut entries: &[(&str, T)]) -> usize {
    let mut sum = 0;
    while let [(name, _), rest @ ..] = entries {
        (sum, entries) = (sum + name.len(), rest);
    }
    sum
}

impl<T: Copy, const COUNT: usize, const BYTES: usize> Names<T, COUNT, BYTES> {
    pub const fn new(entries: &[(&str, T)]) -> Self {
        assert!(BYTES <= u16::MAX as usize);
        let mut names = Self { text: [0; BYTES], spans: [[0; 2]; COUNT], values: [entries[0].1; COUNT] };
        let (mut index, mut start) = (0, 0);
        while index < COUNT {
            let (name, value) = entries[index];
            let end = start + name.len();
            names.text.split_at_mut(end).0.split_at_mut(start).1.copy_from_slice(name.as_bytes());
            (names.spans[index], names.values[index]) = ([start as u16, end as u16], value);
            (index, start) = (index + 1, end);
        }
        names
    }

    fn spelling(&self, [start, end]: [u16; 2]) -> &[u8] {
        &self.text[start.into()..end.into()]
    }

    pub fn name(&self, index: usize) -> &str {
        str::from_utf8(self.spelling(self.spans[index])).unwrap_or_default()
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        (0..COUNT).map(|index| self.name(index))
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.spans.binary_search_by(|&span| self.spelling(span).cmp(name.as_bytes())).ok()
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.position(name).map(|index| self.values[index])
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_name_is_found_and_no_other() {
        const ENTRIES: &[(&str, u8)] = &[("a", 7), ("ab", 5), ("b", 3), ("é", 1)];
        define_names!(TABLE: u8 = ENTRIES);
        assert!(TABLE.all().map(|name| (name, TABLE.get(name).unwrap())).eq(ENTRIES.iter().copied()));
        assert_eq!(["", "aa", "abb"].map(|name| TABLE.get(name)), [None; 3]);
    }
}
