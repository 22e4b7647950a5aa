//! The command line: flags, files, messages and the exit status.

mod flags;
#[cfg(all(test, feature = "bitmap", feature = "pdf"))]
mod manual;
mod messages;
mod request;
mod run;
mod target;

use std::process::ExitCode;

use self::request::Request;

/// The exit status for a wrong command line. An input or output that failed gives 1.
const USAGE: u8 = 2;

/// Runs the command with the arguments and the environment of this process.
pub fn main() -> ExitCode {
    match Request::from_process() {
        Ok(request) if run::run(&request) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(status) => status,
    }
}
