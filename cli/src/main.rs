//! The `rightmost` command.

fn main() -> std::process::ExitCode {
    rightmost_cli::run()
}
