mod expressions;
mod lexicon;

use std::collections::BTreeSet;

rightmost::grammar! {
    pub grammar Language(log: &mut Vec<usize>);

    use lexicon::words;
    use expressions::formulas;

    pub rule block -> usize { all:Formula* ";" rest:sizes => all.len() + rest.len() }

    /// A count in bars.
    rule bars -> usize { "|" NUMBER "|" }
}
