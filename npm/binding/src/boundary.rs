//! What the module imports and exports.

#![allow(unsafe_code, reason = "imports and exports cannot be declared without it")]

use std::cell::RefCell;

use ulayout::TextStyle;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    // The host only reads the bytes that it is shown, and only during the call.
    safe fn reply(kind: u32, start: *const u8, length: usize);
    safe fn measure(
        text: *const u8,
        length: usize,
        family: *const u8,
        family_length: usize,
        size: f64,
        style: u32,
    ) -> f64;
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for the next request, which the host then writes there.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        *request = vec![0; length];
        request.as_mut_ptr()
    })
}

/// Answers that request. A panic ends in a trap, after which the host starts a new instance.
#[unsafe(no_mangle)]
extern "C" fn answer() {
    std::panic::set_hook(Box::new(|panic| send(Reply::Panic, panic.to_string().as_bytes())));
    crate::answer(&REQUEST.take());
}

pub enum Reply {
    Output,
    /// Its line or 0, a space, and the message.
    Warning,
    /// Its kind, line and column, each with a space, and the message.
    Error,
    Panic,
}

pub fn send(kind: Reply, text: &[u8]) {
    reply(kind as u32, text.as_ptr(), text.len());
}

/// In points; `None` if the host does not know it yet.
pub fn width_of(text: &str, style: TextStyle<'_>) -> Option<f64> {
    let TextStyle { family, size, bold, italic, condensed, .. } = style;
    let bits = u32::from(bold) | u32::from(italic) << 1 | u32::from(condensed) << 2;
    let width = measure(text.as_ptr(), text.len(), family.as_ptr(), family.len(), size, bits);
    (!width.is_nan()).then_some(width)
}
