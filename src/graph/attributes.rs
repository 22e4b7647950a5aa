//! Attributes as written: names and values, with no meaning attached.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::support::sorting::Sorting;

/// The value of an attribute, or the name of an object.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Value {
    pub text: Arc<str>,
    /// Written between angle brackets rather than quotes.
    pub is_html: bool,
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self { text: text.into(), is_html: false }
    }
}

/// A name and its value.
pub type Attribute = (Arc<str>, Value);

/// Attributes sorted by name. Copies share their storage until one changes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AttributeList(Option<Arc<Entries>>);

#[derive(Clone, Debug, Default, PartialEq)]
struct Entries {
    list: Vec<Attribute>,
    /// A Bloom filter of the names, since most that are asked for are not there.
    filter: u64,
}

/// For a literal, the compiler works it out.
#[inline]
fn filter_bit(name: &str) -> u64 {
    let [first, last] = [name.bytes().next(), name.bytes().next_back()].map(|byte| usize::from(byte.unwrap_or(0)));
    1 << ((first + 5 * last + 11 * name.len()) % 64)
}

impl AttributeList {
    /// Empties `written`. Of attributes with one name, the last counts.
    pub fn take_from(written: &mut Vec<Attribute>) -> Self {
        if written.is_empty() {
            return Self::default();
        }
        written.reverse();
        written.order_by(|a, b| a.0.cmp(&b.0));
        written.dedup_by(|a, b| a.0 == b.0);
        // Unlike the buffer itself, a copy has no spare capacity.
        let mut entries = Vec::with_capacity(written.len());
        entries.append(written);
        Self::of_sorted(entries)
    }

    fn of_sorted(list: Vec<Attribute>) -> Self {
        let filter = list.iter().fold(0, |filter, entry| filter | filter_bit(&entry.0));
        Self((!list.is_empty()).then(|| Arc::new(Entries { list, filter })))
    }

    fn entries(&self) -> &[Attribute] {
        self.0.as_deref().map_or(&[], |entries| &entries.list)
    }

    pub fn len(&self) -> usize {
        self.entries().len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.as_ref().filter(|entries| entries.filter & filter_bit(name) != 0)?;
        self.find(name)
    }

    #[inline(never)]
    fn find(&self, name: &str) -> Option<&Value> {
        // Lists are short, and most names already differ in length.
        self.entries().iter().find(|entry| &*entry.0 == name).map(|entry| &entry.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.entries().iter().map(|(name, value)| (&**name, value))
    }

    pub fn set(&mut self, name: Arc<str>, value: Value) {
        let empty = || Arc::new(Entries { list: Vec::with_capacity(1), filter: 0 });
        let Entries { list: entries, filter } = Arc::make_mut(self.0.get_or_insert_with(empty));
        *filter |= filter_bit(&name);
        match entries.binary_search_by(|entry| entry.0.cmp(&name)) {
            Ok(index) => entries[index].1 = value,
            Err(index) => entries.insert(index, (name, value)),
        }
    }

    /// Takes over every attribute of `newer`.
    pub fn update(&mut self, newer: &Self) {
        if self.is_empty() {
            self.clone_from(newer);
        } else {
            newer.entries().iter().for_each(|(name, value)| self.set(name.clone(), value.clone()));
        }
    }

    pub fn without(&self, is_dropped: impl Fn(&str) -> bool) -> Self {
        Self::of_sorted(self.entries().iter().filter(|entry| !is_dropped(&entry.0)).cloned().collect())
    }

    /// The same for lists that share their storage, and different for all others that are alive.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |entries| Arc::as_ptr(entries).addr())
    }
}

/// The attributes of one object.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The defaults in force where the object was first named.
    pub inherited: AttributeList,
    pub own: AttributeList,
}

impl Attributes {
    #[inline]
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.own.get(name).or_else(|| self.inherited.get(name))
    }

    /// The value, unless it is missing or empty: DOT has no other way to unset an attribute.
    #[inline]
    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name).map(|value| &*value.text).filter(|text| !text.is_empty())
    }

    /// Every attribute in force, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        merge(self.inherited.iter(), self.own.iter())
    }

    pub fn flattened(&self) -> AttributeList {
        let mut all = self.inherited.clone();
        all.update(&self.own);
        all
    }
}

/// Joins two sequences that are sorted by name. Of two entries with one name, the newer is kept.
pub fn merge<'a, T>(
    older: impl Iterator<Item = (&'a str, T)>,
    newer: impl Iterator<Item = (&'a str, T)>,
) -> impl Iterator<Item = (&'a str, T)> {
    let (mut older, mut newer) = (older.peekable(), newer.peekable());
    std::iter::from_fn(move || match (older.peek(), newer.peek()) {
        (Some(old), Some(new)) => match old.0.cmp(new.0) {
            Ordering::Less => older.next(),
            Ordering::Equal => older.next().and(newer.next()),
            Ordering::Greater => newer.next(),
        },
        (Some(_), None) => older.next(),
        (None, _) => newer.next(),
    })
}
