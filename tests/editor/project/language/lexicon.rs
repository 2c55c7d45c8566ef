rightmost::grammar! {
    pub rules words for crate::language::Language;

    skip r" ";
    /// Some digits.
    token NUMBER: usize = r"[0-9]+" => |numeral| numeral.parse()?;
    left "*";
    precedence TIGHT;
}
