//! The flags and subcommands.

use std::path::PathBuf;
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use super::memory;
use crate::math::Limits;
use crate::worksheet::{Jit, Settings};

pub struct Invocation {
    pub action: Action,
    pub settings: Settings,
    pub quiet: bool,
}

pub enum Action {
    Prompt,
    Text(String),
    File(PathBuf),
    Export { file: PathBuf, output: PathBuf },
    Format { file: PathBuf, ascii: bool },
    Import(PathBuf),
    InstallKernel,
    Kernel(PathBuf),
}

/// Reads the arguments of the process, and ends it after `--help`, `--version` or a usage error.
pub fn parse() -> Invocation {
    let matches = command().get_matches();
    if let Some(name) = matches.subcommand_name().filter(|_| matches.contains_id("file") || matches.contains_id("text"))
    {
        command().error(ErrorKind::ArgumentConflict, format!("the worksheet goes after `{name}`, as a file")).exit();
    }
    let path = |matches: &ArgMatches, id: &str| matches.get_one::<PathBuf>(id).cloned();
    let required = |matches: &ArgMatches, id: &str| path(matches, id).expect("clap requires it");
    let file = |matches: &ArgMatches| required(matches, "file");
    let action = match matches.subcommand() {
        Some(("export", matches)) => Action::Export { file: file(matches), output: required(matches, "output") },
        Some(("fmt", matches)) => Action::Format { file: file(matches), ascii: matches.get_flag("ascii") },
        Some(("import", matches)) => Action::Import(file(matches)),
        Some(("kernel", matches)) => path(matches, "file").map_or(Action::InstallKernel, Action::Kernel),
        _ => match matches.get_many::<String>("text") {
            Some(lines) => Action::Text(lines.cloned().collect::<Vec<_>>().join("\n")),
            None => path(&matches, "file").map_or(Action::Prompt, Action::File),
        },
    };
    Invocation { action, settings: settings(&matches), quiet: matches.get_flag("quiet") }
}

fn settings(matches: &ArgMatches) -> Settings {
    let usual = Limits::default();
    let limits = Limits {
        threads: matches.get_one::<u16>("threads").map_or(usual.threads, |&threads| threads.into()),
        time: matches.get_one("timeout").copied(),
        memory: matches.get_one("max-memory").copied().or_else(memory::default_limit).unwrap_or(usual.memory),
        ..usual
    };
    let jit = match std::env::var_os("DIOPHANT_JIT") {
        _ if matches.get_flag("no-jit") => Jit::Off,
        Some(when) if when == "always" => Jit::Always,
        _ => Jit::WhenHot,
    };
    let overrides = matches.get_many("set").into_iter().flatten().cloned().collect();
    Settings { limits, jit, overrides, folder: Some(PathBuf::from(".")), interactive: false }
}

fn command() -> Command {
    let file = |help: &'static str| Arg::new("file").value_name("FILE").value_parser(value_parser!(PathBuf)).help(help);
    let switch =
        |name: &'static str, help: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue).help(help);
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help).global(true)
    };
    Command::new("diophant")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help("With no worksheet, diophant opens a prompt, or runs what is piped into it.")
        .override_usage("diophant [OPTIONS] [FILE | -e TEXT]\n       diophant [OPTIONS] COMMAND …")
        .args_override_self(true)
        .args([
            file("The worksheet to run: .mcd text, or Mathcad's .xmcd or .mcdx"),
            Arg::new("text")
                .short('e')
                .value_name("TEXT")
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
                .conflicts_with("file")
                .help("Run this text as a worksheet; each further -e adds a line"),
            switch("quiet", "Write only what print writes, and failures").short('q').global(true),
            option("set", "NAME=EXPR", "Replace the worksheet's first definition of NAME")
                .action(ArgAction::Append)
                .value_parser(assignment),
            option("threads", "N", "Work on N threads [default: one for each core]")
                .value_parser(value_parser!(u16).range(1..=1024)),
            switch("no-jit", "Interpret programs, and never compile them to machine code").global(true),
            option("timeout", "SECONDS", "Stop after this long: 2.5, 90, 10m, 2h").value_parser(duration),
            option("max-memory", "SIZE", "Stop at this much memory: 500M, 4G [default: 3/4 of the machine's]")
                .value_parser(memory::parse_size),
        ])
        .subcommand(
            Command::new("export").about("Run a worksheet and typeset it with its results").args([
                file("The worksheet").required(true),
                file("The page to write: .html, .tex or .md")
                    .id("output")
                    .short('o')
                    .long("output")
                    .value_name("OUT")
                    .required(true),
            ]),
        )
        .subcommand(
            Command::new("fmt").about("Write a worksheet in one spelling on standard output").args([
                file("The worksheet").required(true),
                switch("ascii", "Write ASCII instead of the book's symbols"),
            ]),
        )
        .subcommand(
            Command::new("import")
                .about("Write a Mathcad worksheet as .mcd text on standard output")
                .arg(file("A .xmcd or .mcdx file").required(true)),
        )
        .subcommand(
            Command::new("kernel")
                .about("Register or run the Jupyter kernel")
                .override_usage("diophant kernel --install [OPTIONS]\n       diophant kernel FILE")
                .args([
                    switch("install", "Register the kernel for this user, with any limits given here")
                        .conflicts_with("file"),
                    file("The connection file, which Jupyter gives when it starts the kernel")
                        .required_unless_present("install"),
                ]),
        )
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, expr) = text.split_once('=').unwrap_or((text, ""));
    let (name, expr) = (name.trim_end_matches(':').trim(), expr.trim());
    if name.is_empty() || expr.is_empty() {
        return Err("write a name, `=` and a value, such as N=10^6");
    }
    Ok((name.to_owned(), expr.to_owned()))
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    time.filter(|time| !time.is_zero()).ok_or("write a positive number of seconds, or a time such as 10m or 2h")
}
