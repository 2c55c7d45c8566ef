//! Labelled precedence, against the paper's figures and theorems.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rightmost_core::Construction::{Canonical, Labelled, Slr};
use rightmost_core::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalId};
use rightmost_core::labelled::{ContextKind, Machines, Matrix, Output};
use rightmost_core::{BuildError, Built};
use rightmost_test_support::interpret::{self, Failure, Tree};
use rightmost_test_support::random::{self, Declarations};
use rightmost_test_support::variants::proper;
use rightmost_test_support::{built, corpus, yacc};

use crate::properties::Tally;

fn labelled(grammar: &Grammar) -> Result<Built, BuildError> {
    rightmost_core::build(grammar, Labelled.into())
}

fn small(name: &str) -> Grammar {
    corpus::named(&corpus::small(), name)
}

/// The paper's parser, with no table and no guard. It fails with the stack that it has then.
fn run(grammar: &Grammar, machines: &Machines, mut input: &[TerminalId]) -> Result<Tree, String> {
    let (mut cells, mut trees, mut symbols) = (vec![machines.start(0)], Vec::new(), Vec::new());
    loop {
        let token = input.first().copied().unwrap_or(TerminalId::END);
        let symbol = match machines.outputs(cells[trees.len()], token)[..] {
            [] => return Err(symbols.join(" ")),
            [Output::Shift] => {
                input = &input[1..];
                trees.push(Tree::Leaf(token));
                Symbol::Terminal(token)
            }
            [Output::Reduce(id)] if grammar.accepts(id) => return Ok(trees.remove(0)),
            [Output::Reduce(id)] => {
                let production = &grammar.productions[id];
                let kept = trees.len() - production.rhs.len();
                let popped = symbols.split_off(kept);
                assert!(popped.into_iter().eq(production.rhs.iter().map(|&x| grammar.name(x))));
                cells.truncate(kept + 1);
                let children = trees.split_off(kept);
                trees.push(Tree::Node(id, children));
                Symbol::Nonterminal(production.lhs)
            }
            _ => panic!("two outputs"),
        };
        symbols.push(grammar.name(symbol));
        cells.push(machines.push(cells[trees.len() - 1], symbol).ok_or_else(|| symbols.join(" "))?);
    }
}

#[test]
fn the_matrix_of_example_2_is_the_papers() {
    let grammar = small("schkolnick_ex2");
    let label = |id: &ProductionId| ["S1", "S2", "S3", "Y", "Z", "X", "0"][id.index()];
    let list = |ids: &[ProductionId]| Vec::from_iter(ids.iter().map(label)).join(",");
    let tokens = grammar.terminals.ids().map(Symbol::Terminal);
    let symbols = Vec::from_iter(tokens.chain(grammar.nonterminals.ids().map(Symbol::Nonterminal)));
    let (matrix, mut shown) = (Matrix::new(&grammar), BTreeSet::new());
    for (&x, &y) in symbols.iter().flat_map(|x| symbols.iter().map(move |y| (x, y))) {
        let entry = matrix.entry(x, y);
        let [x, y] = [x, y].map(|symbol| grammar.name(symbol).replace("$end", "⊥"));
        let less =
            entry.less.iter().map(|pair| (format!("{};{}", label(&pair.0), label(&pair.1)), '<'));
        for (labels, relation) in
            less.chain([(list(&entry.equal), '='), (list(&entry.greater), '>')])
        {
            shown.extend((!labels.is_empty()).then(|| format!("[{labels}]{x}{relation}{y}")));
        }
    }
    let paper = "[0]S=⊥ [S2]Y>⊥ [S1]Z=g [S3]X>⊥ [Y]a=g [Z]a>g [X]a>⊥ [S1,Y]g>⊥ [0]⊥=S [0;S1]⊥<b \
        [0;S3]⊥<b [0;S2]⊥<c [S1]b=Z [S1;Z]b<r [S3]b=r [S2]c=r [S2]r=Y [S3]r=X [S2;Y]r<a [S3;X]r<a \
        [Z]r=a";
    assert_eq!(shown, paper.split(' ').map(str::to_owned).collect());
}

#[test]
fn the_papers_grammars_have_its_classes_and_sizes() {
    use ContextKind::{Independent, Simultaneous};
    let sizes = |name| {
        let both = labelled(&small(name)).unwrap().decomposition.unwrap();
        (both.context, both.unreduced_states, both.forward_states)
    };
    assert_eq!(sizes("schkolnick_ex2"), (Independent, 8, 2));
    assert_eq!(sizes("schkolnick_simultaneous"), (Simultaneous, 7, 1));
    assert_eq!(sizes("textbook_g0").0, Independent);
}

/// The paper has 1 + 5 states, but its table is not fully reduced: its rows 1 and 3 are never given
/// the same input, and neither are rows 2, 4 and 5. Two states are needed, to tell `a e` from `C e`.
#[test]
fn the_decomposition_of_section_3_has_one_and_two_states() {
    let grammar = small("schkolnick_decomposition");
    let both = labelled(&grammar).unwrap().decomposition.unwrap();
    assert_eq!(
        both.to_string(),
        "labelled precedence with independent context: the forward machine has 1 state (9 before \
         reduction) and the decision machine has 2"
    );
    let run = |input| run(&grammar, &both.machines, &yacc::tokens(&grammar, input));
    assert_eq!(run("a e b a e c a"), Err("D A D A".to_owned()));
    let tree = "(S (D a (C e)) (A b) (D a (C e)) (B c))";
    assert_eq!(run("a e b a e c").unwrap().show(&grammar), tree);
}

#[test]
fn a_grammar_outside_the_class_is_told_why_and_where_to_go() {
    let refusal = |grammar: Grammar| {
        let error = labelled(&grammar).unwrap_err();
        format!("{}\n{}", error.message, crate::show(&grammar, &error.productions).join(", "))
    };
    let default = "the default construction, `ielr`, takes this grammar";
    let both = "`labelled` cannot decide whether `A: d` ends or `B: d` ends at";
    assert_eq!(
        refusal(small("schkolnick_ex3")),
        format!("{both} the end of the input; {default}\nA: d, B: d")
    );
    assert_eq!(refusal(small("schkolnick_brc")), format!("{both} `c`; {default}\nA: d, B: d"));
    assert_eq!(
        refusal(small("lee_example")),
        format!("`labelled` takes no empty alternative, and `S` has one; {default}\nS:")
    );
    assert_eq!(
        refusal(small("lr3")),
        "`labelled` cannot decide whether `A: c` ends or `B: c` ends at `x`; `pager` with a \
         lookahead of 3 takes this grammar\nA: c, B: c"
    );
    assert_eq!(
        refusal(yacc::read("S : if S | if S else S | a ;")),
        "`labelled` cannot decide whether `S: if S` ends or `S: if S else S` goes on at `else`; the \
         default construction, `ielr`, finds conflicts too, and explains them\n\
         S: if S, S: if S else S"
    );
    assert_eq!(
        refusal(yacc::read("%left a %% S : a B a | b B b ; B : x A ; A : a | a a ;")),
        format!(
            "`labelled` sees too little context to apply precedence to whether `A: a` ends at `a`; \
             {default}\nA: a"
        )
    );
}

#[test]
fn independent_context_lies_within_slr_and_equals_it_without_repetitions() {
    let (inside, reduced) = (Tally::default(), Tally::default());
    random::check(1500, proper(Declarations::None), |grammar| {
        let both = labelled(&grammar).ok().and_then(|built| built.decomposition);
        let independent =
            both.as_ref().is_some_and(|both| both.context == ContextKind::Independent);
        let slr = built(&grammar, Slr).conflicts.is_empty();
        prop_assert!(slr || !independent, "Theorem 3");
        let useful = Sets::of(&grammar).useful;
        let free = grammar.productions.entries().filter(|each| useful[each.0]).all(|(_, each)| {
            let symbols = &each.rhs[..each.rhs.len() - 1];
            BTreeSet::from_iter(symbols).len() == symbols.len()
        });
        prop_assert!(independent || !(slr && free), "Theorem 4");
        inside.count_if(slr && free);
        reduced.count_if(
            both.is_some_and(|both| (2..both.unreduced_states).contains(&both.forward_states)),
        );
        Ok(())
    });
    inside.at_least(300);
    reduced.at_least(10);
}

#[test]
fn the_table_and_the_machines_alone_parse_as_canonical_does() {
    let (simultaneous, declared) = (Tally::default(), Tally::default());
    random::check(
        800,
        prop_oneof![proper(Declarations::None), proper(Declarations::All)],
        |grammar| {
            let Ok(own) = labelled(&grammar) else { return Ok(()) };
            let (both, canonical) = (own.decomposition.unwrap(), built(&grammar, Canonical));
            prop_assert!(own.conflicts.is_empty() && canonical.conflicts.is_empty());
            let plain = grammar.terminals.iter().all(|token| token.precedence.is_none())
                && grammar.productions.iter().all(|each| each.preferences.is_empty());
            simultaneous.count_if(both.context == ContextKind::Simultaneous);
            declared.count_if(own.settled != Default::default());
            for entry in (0..grammar.entries.len()).filter(|_| own.endless.is_none()) {
                random::explore(&grammar, 100, |input| {
                    let expected = interpret::parse(&grammar, &canonical.table, entry, input);
                    assert_eq!(interpret::parse(&grammar, &own.table, entry, input), expected);
                    if plain && entry == 0 {
                        assert_eq!(
                            run(&grammar, &both.machines, input).ok(),
                            expected.clone().ok()
                        );
                    }
                    // Going on past an error shows that the machines do not accept after postponing it.
                    !matches!(expected, Err(Failure::Refused(at)) if at + 1 < input.len())
                });
            }
            Ok(())
        },
    );
    simultaneous.at_least(10);
    declared.at_least(10);
}

#[test]
fn the_matrix_has_a_limit() {
    let mut grammar = yacc::read("S : a ;");
    for number in 0..20_000 {
        grammar.add_terminal(format!("t{number}"));
    }
    assert_eq!(
        labelled(&grammar).unwrap_err().message,
        "`labelled` takes at most 20000 tokens and rules; the default construction, `ielr`, takes \
         this grammar"
    );
}
