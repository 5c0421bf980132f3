//! The commands that start with a colon.

use std::path::PathBuf;

use super::Repl;
use crate::cli::console::write_out;
use crate::cli::{Refusal, assist, input};
use crate::render::terminal::clip;
use crate::worksheet::Definition;

pub const NAMES: [&str; 6] = ["help", "vars", "time", "load", "save", "quit"];

const HELP: &str = "\
Type an expression to see its exact value:    2^127 - 1      √8 + 1/2
  x := 12            defines a variable; f(n) := n^2 + 1 a function
  η(x) =             shows a value, in decimals unless it is an integer
  y^2 - 2 solve ->   shows an exact result
  σ(28) = 56         checks a claim
  use sieves         loads programs of the book; ?use lists the modules
  search(n in 1..10^4, sigma(n) = 2n)

A line that ends in := or starts with for, while or if opens a block. Its lines
are indented for you: Backspace steps out, and an empty line runs it.

  Tab         completes a name, or turns \\eta \\in \\le \\gets into η ∈ ≤ ←
  Ctrl-C      stops a computation, and keeps everything defined
  ans         the last value shown
  ?name       explains a name; ? alone lists the built-in ones
  :vars       lists what is defined
  :time e     runs e and tells how long it took; :time alone times every entry
  :load FILE  runs a worksheet here
  :save FILE  writes what you entered as a worksheet; :save! overwrites
  :quit       leaves, as Ctrl-D does
";

impl Repl {
    /// Carries out a command, given without its colon.
    pub(super) fn obey(&mut self, command: &str) -> Result<(), Refusal> {
        let (name, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        match (name, argument.trim()) {
            ("help" | "h" | "?", "") => write_out(HELP),
            ("help" | "h" | "?", name) => write_out(&assist::answer(name, &self.session, &self.renderer())),
            ("vars", _) => self.list_definitions(),
            ("time", "") => {
                self.times_every_entry = !self.times_every_entry;
                write_out(if self.times_every_entry { "Timing is on.\n" } else { "Timing is off.\n" })
            }
            ("time", text) => self.enter(text, true),
            ("load" | "save" | "save!", "") => Err(Refusal::usage(format!("name a file, as in :{name} work.mcd"))),
            ("load", file) => self.evaluate(&input::worksheet(&path(file))?, self.times_every_entry),
            ("save" | "save!", file) => self.save(path(file), name == "save!"),
            ("quit" | "q" | "exit", _) => {
                self.is_over = true;
                Ok(())
            }
            _ => Err(Refusal::usage(format!("there is no command :{name}; there are :{}", NAMES.join(" :")))),
        }
    }

    fn list_definitions(&self) -> Result<(), Refusal> {
        let (renderer, mut definitions) = (self.renderer(), self.session.definitions());
        if definitions.is_empty() {
            return write_out("Nothing is defined yet.\n");
        }
        definitions.sort_by_key(|(_, definition)| matches!(definition, Definition::Function { .. }));
        let lines = definitions.iter().map(|(name, definition)| assist::summarise(name, definition, &renderer));
        write_out(&lines.map(|line| clip(&line, renderer.look.width) + "\n").collect::<String>())
    }

    fn save(&mut self, path: PathBuf, overwrite: bool) -> Result<(), Refusal> {
        let name = path.display().to_string();
        if path.exists() && !overwrite && !self.saved.contains(&path) {
            return Err(Refusal::usage(format!("{name} exists already; :save! {name} overwrites it")));
        }
        input::write(&path, &self.transcript.worksheet())?;
        self.saved.push(path);
        write_out(&format!("Saved {name}.\n"))
    }
}

/// A file name as typed, with or without quotes, where `~/` is the home folder.
fn path(typed: &str) -> PathBuf {
    let typed = typed.trim_matches(['"', '\'']);
    match (typed.strip_prefix("~/"), etcetera::home_dir()) {
        (Some(rest), Ok(home)) => home.join(rest),
        _ if typed == input::STANDARD => PathBuf::from(".").join(typed),
        _ => PathBuf::from(typed),
    }
}
