//! The command line: flags, files, messages and the exit status.

mod filter;
mod flags;
mod input;
mod links;
#[cfg(all(test, feature = "bitmap", feature = "pdf"))]
mod manual;
mod messages;
mod names;
mod plain;
mod process;
mod relay;
mod request;
mod run;
mod status;
mod target;

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use self::flags::VERSION;
use self::messages::say;
use self::names::Role;
use self::request::Request;
use self::status::Status;

/// Runs the command with the arguments and the environment of this process.
pub fn main() -> ExitCode {
    process::prepare();
    let mut arguments: Vec<OsString> = env::args_os().collect();
    // A script cannot choose the name that a program is started under, and so passes it.
    let skipped = if arguments.len() > 2 && arguments[1] == "--as" { 2 } else { 0 };
    arguments.drain(..skipped);
    arguments.resize(arguments.len().max(1), OsString::new());
    let status = match Role::of(Path::new(&arguments[0])) {
        role @ (Role::Ulayout | Role::Engine) => match Request::parse(&arguments, role) {
            Ok(request) => run::run(&request),
            Err(status) => status,
        },
        Role::Filter(filter) => return filter::run(filter, arguments),
        Role::Gvpr if arguments[1..] == ["-V"] => {
            say(format_args!("gvpr {}", VERSION.trim_start_matches("graphviz ")));
            Status::Success
        }
        Role::Gvpr => Status::refuse("this gvpr is ulayout, which answers -V and runs no scripts; they need Graphviz"),
        Role::Unsupported(name) => {
            Status::refuse(format_args!("this {name} is ulayout, which cannot do its work; that needs Graphviz"))
        }
    };
    status.into()
}
