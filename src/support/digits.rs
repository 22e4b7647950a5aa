//! Whole numbers as text, without `format!`.

pub trait Digits {
    fn push_integer(&mut self, value: usize);
}

impl Digits for String {
    #[inline]
    fn push_integer(&mut self, value: usize) {
        if value < 1000 { push_short(self, value) } else { push_long(self, value) }
    }
}

/// "000001002" and so on to 999. Copying a fixed length from here is what makes numbers fast.
static TRIPLES: &str = {
    const BYTES: [u8; 3000] = {
        let (mut bytes, mut at) = ([0; 3000], 0);
        while at < bytes.len() {
            bytes[at] = b'0' + (at / 3 / [100, 10, 1][at % 3] % 10) as u8;
            at += 1;
        }
        bytes
    };
    match str::from_utf8(&BYTES) {
        Ok(text) => text,
        Err(_) => unreachable!(),
    }
};

/// The last `COUNT` digits of a number below 1000.
#[inline]
pub fn push_digits<const COUNT: usize>(out: &mut String, number: usize) {
    let end = 3 * number + 3;
    out.push_str(&TRIPLES[end - COUNT..end]);
}

/// A number below 1000. Writing too much and taking it back is faster than a branch on its length.
#[inline]
fn push_short(out: &mut String, number: usize) {
    let zeros = usize::from(number < 10) + usize::from(number < 100);
    let start = 3 * number + zeros;
    out.push_str(&TRIPLES[start..start + 3]);
    out.truncate(out.len() - zeros);
}

fn push_long(out: &mut String, number: usize) {
    out.push_integer(number / 1000);
    push_digits::<3>(out, number % 1000);
}
