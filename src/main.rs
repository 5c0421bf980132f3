fn main() -> std::process::ExitCode {
    diophant::cli::main()
}
