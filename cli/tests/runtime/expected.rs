//! An error lists exactly the tokens that could have come instead.

use std::cell::Cell;

use proptest::prelude::*;
use rightmost_cli::interpreter::{Input, Interpreter, Settings};
use rightmost_core::Construction;
use rightmost_core::grammar::{Grammar, TerminalId};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::{earley, interpret, yacc};

use crate::{every_production, usable};

/// Checks every short prefix. `refuses` gives the index at which an oracle refuses an input.
pub fn check(
    grammar: &Grammar,
    interpreter: &Interpreter<'_>,
    refuses: impl Fn(&[TerminalId]) -> Option<usize>,
) {
    random::explore(grammar, 60, |prefix| {
        let fits = |&token: &TerminalId| match token {
            TerminalId::END => refuses(prefix).is_none(),
            _ => refuses(&[prefix, &[token]].concat()).is_none_or(|at| at > prefix.len()),
        };
        if refuses(prefix).is_some_and(|at| at < prefix.len()) {
            return false;
        }
        let (fitting, others): (Vec<_>, Vec<_>) = grammar.terminals.ids().partition(fits);
        let mut wanted: Vec<&str> =
            fitting.iter().map(|&token| grammar.terminals[token].name.as_str()).collect();
        wanted.sort_unstable();
        for bad in others.into_iter().map(Some).chain([None]) {
            let mut input: Vec<_> = prefix.iter().copied().map(Some).collect();
            input.extend((bad != Some(TerminalId::END)).then_some(bad));
            let error = interpreter.parse(0, Input::Tokens(&input)).unwrap_err();
            assert_eq!(
                (error.span().start, error.expected()),
                (prefix.len(), wanted.clone()),
                "{input:?}"
            );
        }
        true
    });
}

pub fn optimised<'a>(
    grammar: &'a Grammar,
    table: &rightmost_core::table::Table,
) -> Interpreter<'a> {
    Interpreter::new(
        grammar,
        table,
        Settings { pass_through: &every_production(grammar), ..Settings::default() },
    )
}

#[test]
fn as_earley_says_under_every_construction() {
    let (checked, constructions) = (Cell::new(0), prop::sample::select(Construction::ALL));
    random::check(
        900,
        (random::grammars(Declarations::None), constructions),
        |(text, (_, construction))| {
            let grammar = yacc::read(&text);
            if let Some(built) =
                usable(&grammar, construction).filter(|built| built.conflicts.is_empty())
            {
                check(&grammar, &optimised(&grammar, &built.table), |input| {
                    earley::recognise(&grammar, 0, input).err()
                });
                checked.set(checked.get() + 1);
            }
            Ok(())
        },
    );
    assert!(checked.get() > 100, "{checked:?}");
}

#[test]
fn as_the_canonical_table_says_with_precedence() {
    random::check(500, random::grammars(Declarations::All), |text| {
        let grammar = yacc::read(&text);
        let both = usable(&grammar, Construction::Canonical)
            .zip(usable(&grammar, Construction::default()));
        if let Some((canonical, default)) = both {
            check(&grammar, &optimised(&grammar, &default.table), |input| {
                let (interpret::Failure::Refused(at) | interpret::Failure::Endless(at)) =
                    interpret::parse(&grammar, &canonical.table, 0, input).err()?;
                Some(at)
            });
        }
        Ok(())
    });
}
