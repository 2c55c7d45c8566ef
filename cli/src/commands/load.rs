//! From a command's arguments to the grammars that they select.

use std::fs;
use std::path::Path;
use std::rc::Rc;

use super::{Failure, Outcome, faulty};
use crate::arguments::Selection;
use crate::message::Message;
use crate::source::Source;
use crate::spec::Spec;
use crate::{rust_file, yacc};

/// A grammar as it was read.
pub struct Loaded {
    /// It is missing if errors leave nothing to build.
    pub spec: Option<Spec>,
    pub messages: Vec<Message>,
}

pub fn source(path: &Path) -> Outcome<Rc<Source>> {
    let name = path.display().to_string();
    match fs::read(path) {
        Ok(bytes) => Ok(Source::new(name, &bytes)),
        Err(error) => Err(Failure::Call(format!("cannot read `{name}`: {error}"))),
    }
}

/// Goes by the name, and by the text where the name does not tell, as with a pipe.
pub fn is_rust(Source { path, text }: &Source) -> bool {
    path.to_lowercase().ends_with(".rs")
        || text.contains("grammar!")
            && !text.lines().any(|line| line.trim_start().starts_with("%%"))
}

/// Every grammar that `selection` selects, which is at least one.
pub fn all(selection: &Selection) -> Outcome<Vec<Loaded>> {
    let source = source(&selection.file)?;
    let mut all = Vec::new();
    if is_rust(&source) {
        for call in calls(&source, selection.grammar.as_deref())? {
            let mut messages = Vec::new();
            let spec = call.read(&mut messages).map(|model| Spec::from_rust(call, model));
            all.push(Loaded { spec, messages });
        }
    } else if selection.grammar.is_some() {
        return Err(Failure::Call("a yacc file has one grammar, so drop `--grammar`".to_owned()));
    } else {
        let mut messages = Vec::new();
        all.push(Loaded {
            spec: yacc::read(&source, &mut messages).map(Spec::from_yacc),
            messages,
        });
    }
    for Spec { options, .. } in all.iter_mut().flat_map(|loaded| &mut loaded.spec) {
        options.construction = selection.construction.unwrap_or(options.construction);
    }
    Ok(all)
}

fn calls(source: &Rc<Source>, wanted: Option<&str>) -> Outcome<Vec<rust_file::Call>> {
    let (path, mut calls) = (&source.path, rust_file::calls(source).map_err(faulty)?);
    if calls.is_empty() {
        return Err(faulty(Message::error(None, format!("`{path}` has no `grammar!` call"))));
    }
    if let Some(wanted) = wanted {
        let names = Vec::from_iter(calls.iter().filter_map(|call| call.name.clone())).join(", ");
        calls.retain(|call| call.name.as_deref() == Some(wanted));
        if calls.is_empty() {
            return Err(Failure::Call(format!(
                "`{path}` has no grammar `{wanted}`; it has {names}"
            )));
        }
    }
    Ok(calls)
}
