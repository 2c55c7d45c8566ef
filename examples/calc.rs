//! A calculator. `cargo run --example calc -- "2 * (3 + 4)"` prints one result; with no argument,
//! it is a prompt that asks for another line while an expression is incomplete.

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

rightmost::grammar! {
    /// Integer arithmetic.
    grammar Calc;

    skip r"\s+";
    #[name = "a number"]
    token INT: i64 = r"[0-9]+" => |text| text.parse()?;

    left "+" "-";
    left "*" "/";
    right NEGATE;

    pub rule expr -> i64 {
        a:expr "+" b:expr => a.checked_add(b).ok_or("overflow")?,
        a:expr "-" b:expr => a.checked_sub(b).ok_or("overflow")?,
        a:expr "*" b:expr => a.checked_mul(b).ok_or("overflow")?,
        a:expr "/" b:expr => a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { "overflow" })?,
        #[prec(NEGATE)] "-" e:expr => e.checked_neg().ok_or("overflow")?,
        "(" expr ")",
        INT,
    }
}

fn main() -> io::Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.is_empty() { prompt() } else { Ok(evaluate(&arguments.join(" "))) }
}

fn evaluate(text: &str) -> ExitCode {
    match Calc::expr().parse(text) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.render(text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn prompt() -> io::Result<ExitCode> {
    let (mut input, mut text) = (io::stdin().lock(), String::new());
    loop {
        if input.is_terminal() {
            print!("{}", if text.is_empty() { "> " } else { ". " });
            io::stdout().flush()?;
        }
        let ended = input.read_line(&mut text)? == 0;
        if text.trim().is_empty() {
            text.clear();
        } else if ended {
            return Ok(evaluate(text.trim_end()));
        } else if !Calc::expr().parse(&text).is_err_and(|error| error.is_incomplete()) {
            evaluate(&std::mem::take(&mut text));
        }
        if ended {
            return Ok(ExitCode::SUCCESS);
        }
    }
}
