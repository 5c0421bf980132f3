//! `use`: running a library module or a file for its definitions.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::library;
use super::runner::Runner;
use crate::compile::{Scope, nearest};
use crate::syntax::{self, ast::Module};
use crate::value::{Fault, Outcome};
use crate::vm::Host;

const MAX_USE_DEPTH: usize = 100;
const MAX_FILE_BYTES: u64 = 256 << 20;

impl Runner {
    pub fn use_module(&mut self, module: &Module) -> Outcome<()> {
        let (name, key, text, folder) = match module {
            Module::Library(ident) => {
                let text = library::text_of(&ident.name).ok_or_else(|| unknown_module(&ident.name).at(ident.span))?;
                (format!("library {}", ident.name), PathBuf::from(&*ident.name), text.to_owned(), None)
            }
            Module::File(name) => {
                let path = self.world.path(name)?;
                let text = read(&path).map_err(|cause| Fault::new(format!("cannot use \"{name}\": {cause}")))?;
                (
                    name.to_string(),
                    path.canonicalize().unwrap_or_else(|_| path.clone()),
                    text,
                    path.parent().map(Path::to_owned),
                )
            }
        };
        if let Some(start) = self.using.iter().position(|used| *used == key) {
            let names: Vec<_> = self.using[start..]
                .iter()
                .chain([&key])
                .map(|path| path.file_name().unwrap_or_default().to_string_lossy())
                .collect();
            return Err(Fault::new(format!("`use` goes round in a cycle: {}", names.join(" → "))));
        }
        if self.using.len() >= MAX_USE_DEPTH {
            return Err(Fault::new(format!("`use` is nested more than {MAX_USE_DEPTH} deep, which is the limit")));
        }
        let worksheet = syntax::parse(&text, self.world.sources.add(&name, &text))?;

        self.serial += 1;
        let fresh = Scope { module: self.serial as u32, ..Scope::default() };
        let outer = std::mem::replace(&mut self.vm.globals, Arc::new(fresh));
        let outer_folder = self.world.state().folder.clone();
        self.world.state().folder = folder.or_else(|| outer_folder.clone());
        self.using.push(key);
        let outcome = self.run(&worksheet.statements);
        self.using.pop();
        self.world.state().folder = outer_folder;
        let inner = std::mem::replace(&mut self.vm.globals, outer);
        outcome?;

        let scope = self.scope_mut();
        scope.variables.extend(inner.variables.clone());
        scope.functions.extend(inner.functions.clone());
        scope.modules.extend(inner.modules.clone());
        if !inner.late.is_empty() {
            scope.late.extend(inner.late.iter().cloned());
            scope.modules.insert(inner.module, inner);
        }
        Ok(())
    }
}

fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    match file {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            Err(format!("there is no file {}", path.display()))
        }
        Err(error) => Err(error.to_string()),
        Ok(size) if size as u64 > MAX_FILE_BYTES => {
            Err(format!("it is larger than {} MiB, the limit for a worksheet", MAX_FILE_BYTES >> 20))
        }
        Ok(_) => syntax::decode(&bytes),
    }
}

fn unknown_module(name: &str) -> Fault {
    let names = || library::MODULES.iter().map(|(name, _)| *name);
    let help = match nearest(name, names()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!(
            "the library has {}; a file goes in quotes: `use \"{name}.mcd\"`",
            names().collect::<Vec<_>>().join(", ")
        ),
    };
    Fault::new(format!("the library has no module named `{name}`")).with_help(help)
}
