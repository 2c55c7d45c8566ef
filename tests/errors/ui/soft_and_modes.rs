rightmost::grammar! {
    #[recovery(panic_mode)]
    #[start_mode(txet)]
    #[ignore_case]
    grammar Lexing;
    token NAME = r"[a-z]+";
    #[mode(text)]
    #[push(code)]
    token "{";
    #[push(text)]
    #[pop]
    token "}";
    #[missing(0)]
    token ";";
    #[extend]
    token QUOTE = r"'";

    soft "async" as NAEM;
    soft "await" as NAME;
    soft "await" as QUOTE;
    soft "yield" as "await";
    soft QUOTE as NAME;
    soft ">>" as ">" "=";
    soft "<<" as NAME "<";

    pub rule start { "select" "SELECT" }
}

fn main() {}
