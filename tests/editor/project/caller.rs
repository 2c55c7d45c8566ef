use crate::calc::{Calc, Env};
use crate::language::{Formula, Language};
use crate::script::{Script, Statement};

pub fn evaluate(text: &str) -> i64 {
    let result = Calc::expr(&mut Env { depth: 0 }, 1).parse(text).unwrap();
    result
}

pub fn is_blank(text: &str) -> bool {
    let recovered = Script::program().recover(text).value.map(|all| all.len() as i64);
    recovered == Some(0)
}

pub fn first_name(text: &str) -> Option<&str> {
    match Script::program().parse(text).ok()?.pop()? {
        Statement::Let { target: found, .. } => Some(found),
        _ => None,
    }
}

pub fn is_leaf(text: &str) -> bool {
    let formula = Language::lone(&mut Vec::new()).parse(text).unwrap();
    matches!(formula, Formula::Leaf { size: _ })
}
