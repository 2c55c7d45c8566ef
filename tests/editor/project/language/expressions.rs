rightmost::grammar! {
    /// The formulas of the language.
    pub rules formulas for super::Language;

    pub rule lone -> Formula { Formula }

    #[derive(Clone, Debug)] pub enum Formula {
        Leaf = size:NUMBER,
        #[prec(TIGHT)] Not = "~" Formula,
        Twice = Formula "*" Formula,
        Nested = Nest,
    }

    #[derive(Clone, Debug)]
    pub struct Nest = "(" within:Formula ")";

    /// Different counts.
    rule sizes -> BTreeSet<usize> {
        => BTreeSet::new(),
        mut set:sizes more:wrapped<bars> => { log.push(more); set.insert(more); set }
    }

    rule wrapped<Inner> -> Inner { "<" Inner ">" }
}
