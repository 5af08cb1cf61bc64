//! The command. It is all in the library's `cli` module.

fn main() -> std::process::ExitCode {
    altl::cli::main()
}
