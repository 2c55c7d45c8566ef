rightmost::grammar! {
    pub grammar Script;

    token NAME = r"[A-Z]+";
    left "+";

    /// A whole script.
    pub rule program -> Vec<Statement<'src>> { Statement* }

    /// One step.
    #[derive(Debug)]
    pub enum Statement<'src> {
        /// Names a value.
        Let = "let" /** What is named. */ target:NAME "=" value:Sum ";",
        Let = "set" target:NAME "to" value:Sum ";",
        Stop = "stop" ";",
    }

    #[derive(Debug)]
    pub enum Sum<'src> {
        Add = Sum "+" Sum,
        Call = Invocation,
    }

    #[derive(Debug)]
    pub struct Invocation<'src> = callee:NAME "(" argument:Sum? ")";
}
