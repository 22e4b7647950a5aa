//! Reads a request. Each field is its length in four bytes, lowest first, and then its content.
//!
//! Only the package's own script writes requests, so a malformed one is a bug, and panics.

pub struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    pub fn new(request: &'a [u8]) -> Self {
        Self(request)
    }

    pub fn bytes(&mut self) -> &'a [u8] {
        let (length, rest) = self.0.split_first_chunk().expect("a field is missing");
        let (field, rest) = rest.split_at(u32::from_le_bytes(*length) as usize);
        self.0 = rest;
        field
    }

    pub fn text(&mut self) -> &'a str {
        str::from_utf8(self.bytes()).expect("a field is not text")
    }

    pub fn count(&mut self) -> usize {
        self.text().parse().expect("a field is not a count")
    }

    pub fn switch(&mut self) -> bool {
        self.text() == "true"
    }
}
