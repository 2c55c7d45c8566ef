//! Generates the LALRPOP contestants.

fn main() {
    lalrpop::process_src().expect("the LALRPOP grammars are valid");
}
