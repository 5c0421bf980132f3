//! Data files: tables of numbers in plain text. `docs/data-files.md` describes the format.

mod cell;
mod disk;
mod layout;
mod read;
mod write;

use super::{Body, Builtin, Machine};
use crate::value::{Fault, Outcome, Value};
pub use disk::DataFile;

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["READPRN"],
        signature: "READPRN(file)",
        summary: "The table of numbers in a text file, a row for each line. Integers and fractions are read exactly.",
        examples: &["WRITEPRN(\"powers.prn\") := [2^100, 1/3]", "READPRN(\"powers.prn\") = [2^100, 1/3]"],
        arity: 1..=1,
        body: Body::Effect(read_prn),
    },
    Builtin {
        names: &["WRITEPRN"],
        signature: "WRITEPRN(file, M), WRITEPRN(file) := M",
        summary: "Replaces a file by the integers, fractions and floats of M, with every digit. Gives M.",
        examples: &["WRITEPRN(\"table.prn\", [1, 2; 3, 4]) = [1, 2; 3, 4]", "READPRN(\"table.prn\") = [1, 2; 3, 4]"],
        arity: 2..=2,
        body: Body::Effect(write_prn),
    },
    Builtin {
        names: &["APPENDPRN"],
        signature: "APPENDPRN(file, M), APPENDPRN(file) := M",
        summary: "Adds the rows of M to a file with as many columns, or to a new one. Gives M.",
        examples: &[
            "WRITEPRN(\"log.prn\") := [1, 2]",
            "APPENDPRN(\"log.prn\") := [3, 4]",
            "READPRN(\"log.prn\") = [1, 2; 3, 4]",
        ],
        arity: 2..=2,
        body: Body::Effect(append_prn),
    },
];

fn read_prn(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let file = named_file(machine, &args[0])?;
    let table = read::whole(&file, machine.budget())?;
    table.notes.iter().for_each(|note| machine.note(note));
    Ok(table.array.into())
}

fn write_prn(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    write::replace(&named_file(machine, &args[0])?, &args[1], machine.budget()).map(|()| args[1].clone())
}

fn append_prn(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    write::append(&named_file(machine, &args[0])?, &args[1], machine.budget()).map(|()| args[1].clone())
}

fn named_file<'a>(machine: &dyn Machine, name: &'a Value) -> Outcome<DataFile<'a>> {
    match name {
        Value::Str(name) if name.is_empty() => Err(Fault::new("the file's name is empty")),
        Value::Str(name) => Ok(DataFile { name, path: machine.path(name)? }),
        _ => Err(Fault::new(format!("a file's name is a string, not {}", name.kind()))
            .with_help("write the name first and in quotes, such as \"table.prn\"")),
    }
}

/// "1 column", "2 columns".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
