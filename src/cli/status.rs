//! The exit status.

use std::fmt::Display;
use std::process::ExitCode;

use super::messages::say;

/// Of several, the last in this order counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    /// An input or an output failed.
    Failure,
    /// An input could not be opened, under a name of Graphviz.
    NoInput,
    /// The command line is wrong.
    Usage,
}

impl Status {
    pub fn fail(error: impl Display) -> Self {
        say(format_args!("Error: {error}"));
        Self::Failure
    }

    pub fn refuse(complaint: impl Display) -> Self {
        Self::fail(complaint).max(Self::Usage)
    }

    /// Prints the help or the complaint.
    pub fn of_flags(error: &clap::Error) -> Self {
        _ = error.print();
        if error.use_stderr() { Self::Usage } else { Self::Success }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        match status {
            Status::Success => Self::SUCCESS,
            Status::Failure => Self::FAILURE,
            Status::NoInput | Status::Usage => Self::from(2),
        }
    }
}
