//! The binary on a real pseudo-terminal, seen as a user sees it: through a terminal emulator's screen.

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rexpect::process::{PtyProcess, WaitStatus};

use crate::support::BINARY;

/// Tall enough that nothing scrolls away.
const ROWS: NonZeroU16 = NonZeroU16::new(200).unwrap();
const COLUMNS: NonZeroU16 = NonZeroU16::new(80).unwrap();

pub struct Terminal {
    process: PtyProcess,
    keyboard: File,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Terminal {
    /// Starts in `folder`, which also holds the history.
    pub fn start(folder: &Path, args: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let mut command = Command::new(BINARY);
        command.args(args).current_dir(folder).env("TERM", "xterm").env_remove("NO_COLOR");
        command.env("DIOPHANT_HISTORY", folder.join("history")).envs(variables.iter().copied());
        let mut process = PtyProcess::new(command).unwrap();
        process.set_kill_timeout(Some(1000));
        let (keyboard, mut display) = (process.get_file_handle().unwrap(), process.get_file_handle().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = display.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        Terminal { process, keyboard, output, emulator: vt100::Parser::new(ROWS, COLUMNS, 0) }
    }

    pub fn at_prompt(folder: &Path) -> Terminal {
        let mut terminal = Terminal::start(folder, &[], &[]);
        terminal.await_prompt();
        terminal
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Presses the keys and Enter, and gives the lines from that prompt to the next.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) -> String {
        let first = usize::from(self.emulator.screen().cursor_position().0);
        self.press(&format!("{keys}\r"));
        self.await_state("a new prompt", |terminal| terminal.prompt_row().is_some_and(|row| row > first));
        self.lines()[first..self.prompt_row().unwrap()].join("\n")
    }

    #[track_caller]
    pub fn await_prompt(&mut self) {
        self.await_state("a prompt", |terminal| terminal.prompt_row().is_some());
    }

    #[track_caller]
    pub fn await_text(&mut self, text: &str) {
        self.await_state(text, |terminal| terminal.screen().contains(text));
    }

    pub fn screen(&self) -> String {
        self.lines().join("\n").trim_end().to_owned()
    }

    /// The colours of the characters on the screen, other than the terminal's own.
    pub fn colors(&self) -> Vec<vt100::Color> {
        let screen = self.emulator.screen();
        let cells = (0..ROWS.get()).flat_map(|row| (0..COLUMNS.get()).filter_map(move |col| screen.cell(row, col)));
        cells.map(vt100::Cell::fgcolor).filter(|color| *color != vt100::Color::Default).collect()
    }

    pub fn status(&self) -> i32 {
        match self.process.wait().unwrap() {
            WaitStatus::Exited(_, status) => status,
            other => panic!("{other:?}"),
        }
    }

    fn lines(&self) -> Vec<String> {
        self.emulator.screen().rows(0, COLUMNS.get()).map(|line| line.trim_end().to_owned()).collect()
    }

    fn prompt_row(&self) -> Option<usize> {
        let (row, col) = self.emulator.screen().cursor_position();
        (col == 2 && self.lines()[usize::from(row)] == ">").then_some(row.into())
    }

    #[track_caller]
    fn await_state(&mut self, what: &str, is_reached: impl Fn(&Terminal) -> bool) {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !is_reached(self) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.emulator.process(&bytes),
                Err(_) => panic!("waited in vain for {what}:\n{}", self.screen()),
            }
        }
    }
}
