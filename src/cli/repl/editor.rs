//! Line editing: the keys, completion and highlighting.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Behavior, Cmd, CompletionType, ConditionalEventHandler, Config, Context, Event, EventContext, EventHandler, Helper,
    KeyCode, KeyEvent, Modifiers, RepeatCount, Result,
};

use super::commands;
use super::history::{self, History};
use super::indentation::{Edit, Indenter};
use crate::builtins;
use crate::cli::{assist, console};
use crate::render::terminal::{Look, Tone};
use crate::syntax::{self, Completeness, TokenClass};

const PROMPT: &str = "> ";

pub struct Editor {
    lines: rustyline::Editor<Assistant, MemHistory>,
    history: History,
    keys: Keys,
}

impl Editor {
    pub fn new() -> Result<Editor> {
        let config = Config::builder()
            .behavior(if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .completion_prompt_limit(200)
            .max_history_size(history::ENTRIES_RECALLED)?
            .build();
        let recalled = MemHistory::with_config(&config);
        let mut lines = rustyline::Editor::with_history(config, recalled)?;
        let keys = Keys::default();
        for key in [KeyCode::Enter, KeyCode::Tab, KeyCode::Backspace, KeyCode::Char(' ')] {
            lines.bind_sequence(KeyEvent(key, Modifiers::NONE), EventHandler::Conditional(Box::new(keys.clone())));
        }
        // Lines typed ahead, while a computation runs, arrive with line feeds.
        lines.bind_sequence(KeyEvent::ctrl('J'), EventHandler::Conditional(Box::new(keys.clone())));
        lines.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::AcceptLine);
        let look = console::look(&io::stdout(), true);
        lines.set_helper(Some(Assistant { look, vocabulary: BTreeSet::new(), keys: keys.clone() }));
        let (history, entries) = History::open();
        for entry in entries {
            lines.add_history_entry(entry)?;
        }
        Ok(Editor { lines, history, keys })
    }

    /// One entry, of as many lines as it takes.
    pub fn read(&mut self, vocabulary: BTreeSet<String>) -> Result<String> {
        *self.keys.state() = KeyState::default();
        if let Some(assistant) = self.lines.helper_mut() {
            assistant.vocabulary = vocabulary;
        }
        let text = self.lines.readline(PROMPT)?;
        if self.lines.add_history_entry(text.trim_end())? {
            self.history.append(text.trim_end());
        }
        Ok(text)
    }
}

/// The keys that indent. Completion is the only command of rustyline's that can replace any part of the text, so a
/// key leaves its edit here and asks for that.
#[derive(Clone, Default)]
struct Keys(Arc<Mutex<KeyState>>);

#[derive(Default)]
struct KeyState {
    indenter: Indenter,
    edit: Option<Edit>,
}

impl Keys {
    fn state(&self) -> MutexGuard<'_, KeyState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let (before, after) = context.line().split_at(context.pos());
        let mut state = self.state();
        // The key that ends a Ctrl-R search leaves an edit that is never collected.
        state.edit = None;
        state.edit = Some(match event.get(0)?.0 {
            KeyCode::Tab => state.indenter.tab(before)?,
            KeyCode::Backspace => state.indenter.backspace(before)?,
            KeyCode::Char(' ') => state.indenter.space(before)?,
            _ if !after.contains('\n') && is_complete(context.line()) => return Some(Cmd::AcceptLine),
            _ => state.indenter.enter(before),
        });
        Some(Cmd::Complete)
    }
}

fn is_complete(entry: &str) -> bool {
    assist::completeness(entry) == Completeness::Complete
}

struct Assistant {
    look: Look,
    vocabulary: BTreeSet<String>,
    keys: Keys,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

/// Only a terminal too simple for editing leaves this decision to rustyline.
impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        Ok(if is_complete(context.input()) { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> Result<(usize, Vec<Pair>)> {
        let pair = |display: String, replacement: String| Pair { display, replacement };
        if let Some(Edit { start, text }) = self.keys.state().edit.take() {
            return Ok((start, vec![pair(String::new(), text)]));
        }
        let before = &line[..cursor];
        match before.strip_prefix(':').map(|command| (command, command.split_once(' '))) {
            Some((_, Some(("load" | "save" | "save!", _)))) => FilenameCompleter::new().complete_path(line, cursor),
            Some((typed, None)) => {
                let names = commands::NAMES.iter().filter(|name| name.starts_with(typed));
                Ok((0, names.map(|name| pair(format!(":{name}"), format!(":{name} "))).collect()))
            }
            _ => {
                let (start, suggestions) = assist::complete(before, &self.vocabulary);
                Ok((start, suggestions.into_iter().map(|suggestion| pair(suggestion.label, suggestion.text)).collect()))
            }
        }
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if !self.look.color || line.starts_with(':') {
            return line.into();
        }
        let (mut painted, mut done) = (String::new(), 0);
        for (range, class) in syntax::classify(line) {
            let token = &line[range.clone()];
            let tone = match class {
                TokenClass::Keyword => Tone::Keyword,
                TokenClass::Number => Tone::Number,
                TokenClass::Str => Tone::Str,
                TokenClass::Comment => Tone::Faint,
                TokenClass::Name if line[range.end..].starts_with('(') && builtins::find(token).is_some() => {
                    Tone::Builtin
                }
                _ => continue,
            };
            painted += &line[done..range.start];
            painted += &self.look.paint(tone, token);
            done = range.end;
        }
        (painted + &line[done..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        self.look.paint(Tone::Good, prompt).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.look.color && kind != CmdKind::MoveCursor
    }
}
