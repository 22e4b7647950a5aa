//! Makes `man/ulayout.1` from the definition of the flags, and tests that it is current.
//!
//! After changing a flag, run `UPDATE_MANUAL=1 cargo test manual`.

use clap::Arg;

use super::flags::command;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/man/ulayout.1");
/// The list of options runs from this heading to the next, and the rest of the page is written as it stands.
const HEADING: &str = ".SH OPTIONS\n";
/// `mandoc` objects to longer lines.
const COLUMNS: usize = 78;

fn escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-")
}

fn synopsis(flag: &Arg) -> String {
    let names = flag
        .get_short()
        .map(|letter| format!("-{letter}"))
        .into_iter()
        .chain(flag.get_long().map(|name| format!("--{name}")));
    let names: Vec<String> = names.map(|name| format!("\\fB{}\\fR", escaped(&name))).collect();
    let value = flag.get_value_names().and_then(<[_]>::first).map_or(String::new(), |name| {
        match flag.is_require_equals_set() {
            true => format!("[\\fI{name}\\fR]"),
            false => format!(" \\fI{name}\\fR"),
        }
    });
    names.join(", ") + &value
}

fn description(flag: &Arg) -> String {
    let choices: Vec<String> = flag.get_possible_values().iter().map(|value| value.get_name().into()).collect();
    let choices = if choices.is_empty() { String::new() } else { format!(" One of: {}.", choices.join(", ")) };
    let text = escaped(&format!("{}.{choices}", flag.get_help().map(ToString::to_string).unwrap_or_default()));
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if !line.ends_with('.') && line.len() + word.len() < COLUMNS => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}

fn options() -> String {
    let command = command();
    let flags: Vec<&Arg> =
        command.get_arguments().filter(|flag| !flag.is_hide_set() && !flag.is_positional()).collect();
    let mut text = String::new();
    for group in flags.chunk_by(|a, b| a.get_help_heading() == b.get_help_heading()) {
        text.extend([".SS ", group[0].get_help_heading().unwrap_or_default(), "\n"]);
        group.iter().for_each(|flag| text.extend([".TP\n", &synopsis(flag), "\n", &description(flag), "\n"]));
    }
    text
}

#[test]
fn the_manual_lists_the_current_flags() {
    command().debug_assert();
    let page = std::fs::read_to_string(PAGE).unwrap();
    let (before, rest) = page.split_once(HEADING).unwrap();
    let current = [before, HEADING, &options(), &rest[rest.find(".SH ").unwrap()..]].concat();
    if std::env::var_os("UPDATE_MANUAL").is_some() {
        return std::fs::write(PAGE, current).unwrap();
    }
    assert!(page == current, "the manual is out of date: run `UPDATE_MANUAL=1 cargo test manual`");
}
