//! The `ulayout` command.

fn main() -> std::process::ExitCode {
    ulayout::cli::main()
}
