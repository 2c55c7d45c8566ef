//! Applies one fix at a time, and reads the grammar again after each. So every fix is proved on the
//! grammar that it is applied to.

use std::rc::Rc;

use rightmost_core::Built;
use rightmost_core::conflict::Counts;
use rightmost_core::explain::{Audience, Change, Cost, Explanations, Fix, explain};
use rightmost_core::findings::are_accepted;

use super::files::Files;
use super::words;
use crate::arguments;
use crate::commands::{Failure, Outcome, load};
use crate::edits::Edit;
use crate::message::{Message, counted, show};
use crate::patch;
use crate::source::Source;
use crate::spec::Spec;

/// Mends one grammar of a file.
pub struct Mender<'a> {
    pub arguments: &'a arguments::Fix,
    pub source: &'a Rc<Source>,
    /// Its position among the grammars that the arguments select.
    pub index: usize,
}

/// The files after some edits, and a line about each edit.
pub struct Mended {
    pub files: Files,
    pub report: Vec<String>,
    /// What there is still to say of the grammar, such as the ties that its forks leave.
    pub warnings: Vec<Message>,
}

/// A grammar and its automaton, or the errors that leave none.
type Loaded = Result<(Spec, Built), Vec<Message>>;

impl Mender<'_> {
    /// Edits `files` until the grammar builds.
    pub fn mend(&self, files: &Files) -> Outcome<Mended> {
        let give_up = |mut errors: Vec<Message>| {
            let text =
                "no file was changed: `fix` settles conflicts, and this needs more than that";
            errors.push(Message::error(None, text));
            show(&errors);
            Failure::Faulty
        };
        let (spec, built) = self.load(files)?.map_err(give_up)?;
        if are_accepted(spec.grammar(), &built, spec.accepted) && built.endless.is_none() {
            let report = vec![format!("{}: nothing to fix", spec.name)];
            return Ok(Mended { files: files.clone(), report, warnings: Vec::new() });
        }
        // Fixes that are each right can still add up to a table that loops, or is too large.
        for only_forks in [false, true] {
            if let Some(mut mended) = self.attempt(files, only_forks)? {
                let Counts { shift_reduce, reduce_reduce } = Counts::of(&built.conflicts);
                let conflicts = counted(shift_reduce + reduce_reduce, "conflict");
                mended
                    .report
                    .push(format!("{}: {conflicts} settled, and no input lost", spec.name));
                return Ok(mended);
            }
        }
        Err(give_up(spec.judge(&built, Audience::Compiler).0))
    }

    fn attempt(&self, files: &Files, only_forks: bool) -> Outcome<Option<Mended>> {
        let (mut mended, mut made) =
            (Mended { files: files.clone(), report: Vec::new(), warnings: Vec::new() }, Vec::new());
        while let Ok((spec, built)) = self.load(&mended.files)? {
            let explanations;
            let (edits, fix) = if spec.accepted != Counts::default() {
                (vec![Edit::Remove("conflicts")], None)
            } else if built.conflicts.is_empty() {
                mended.warnings = spec.judge(&built, Audience::Compiler).0;
                return Ok(built.endless.is_none().then_some(mended));
            } else {
                let mut fix = None;
                if !only_forks {
                    explanations = explain(spec.grammar(), spec.options, &built, Audience::Fixer);
                    fix = best(&spec, &explanations);
                }
                let edits = fix.map(|fix| Edit::all_of(fix, spec.grammar(), spec.options));
                (edits.unwrap_or_else(|| Edit::fork_everywhere(spec.options)), fix)
            };
            // An edit that is asked for again has not done what it was seen to.
            let patches = patch::of_edits(&spec, &edits).filter(|_| !made.contains(&edits));
            let Some(patches) = patches else { break };
            mended.report.extend(words::report(&spec, &edits, fix));
            mended.files.patch(patches)?;
            made.push(edits);
        }
        Ok(None)
    }

    fn load(&self, files: &Files) -> Outcome<Loaded> {
        let edited = files.sources();
        let source =
            edited.iter().find(|each| each.path == self.source.path).unwrap_or(self.source);
        let call =
            load::calls(source, self.arguments.grammar.as_deref(), &edited)?.remove(self.index);
        let mut messages = Vec::new();
        let Some(model) = call.read_with(&self.arguments.cfg, &mut messages) else {
            return Ok(Err(messages));
        };
        let spec = Spec::from_rust(call, model);
        Ok(spec.build().map(|built| (spec, built)).map_err(|refusal| vec![refusal]))
    }
}

/// The fix to apply next, of those that lose nothing.
fn best<'a>(spec: &Spec, explanations: &'a Explanations) -> Option<&'a Fix> {
    let is_usable = |fix: &&Fix| fix.cost == Cost::Nothing && patch::of_fix(spec, fix).is_some();
    let fixes = explanations.causes.iter().filter_map(|cause| cause.fixes.iter().find(is_usable));
    // Levels come early, as they settle some other conflicts too, and in the usual way. A bare fork
    // takes all that is left of its alternative's, so it comes late, but it would undo a lookahead.
    // One on the grammar makes those on alternatives needless.
    fixes.min_by_key(|fix| match fix.change {
        Change::Construction(_) => 0,
        Change::Levels(..) | Change::LevelsAndForks(..) | Change::ShiftByLevels(_) => 1,
        Change::Inline(_) | Change::InlineOperators(_) => 2,
        Change::Prefer(..) => 3,
        Change::Fork(ref marked) => 5 - usize::from(marked.is_empty()),
        Change::Lookahead(_) => 6,
    })
}
