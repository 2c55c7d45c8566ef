//! Parses JSON (RFC 8259) to a tree that borrows from its text.
//! `cargo run --release --example json FILE` exits 0 if the file is valid, and 1 if it is not.

use std::process::ExitCode;

/// A JSON value. Strings keep their escapes.
#[derive(Debug)]
#[allow(dead_code, missing_docs)]
pub enum Value<'src> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'src str),
    Array(Vec<Value<'src>>),
    Object(Vec<(&'src str, Value<'src>)>),
}

rightmost::grammar! {
    grammar Json;

    skip r"[ \t\r\n]+";
    #[name = "a number"]
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |text| text.parse()?;
    #[name = "a string"]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => |text| &text[1..text.len() - 1];

    #[name = "a value"]
    pub rule value -> Value<'src> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        number:NUMBER => Value::Number(number),
        string:STRING => Value::String(string),
        "[" items:list<value, ","> "]" => Value::Array(items),
        "{" members:list<(STRING ":" value), ","> "}" => Value::Object(members),
    }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    let bytes = match std::fs::read(&path) {
        Ok(bytes) => bytes,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    match validate(&bytes) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{}:{message}", path.display());
            ExitCode::FAILURE
        }
    }
}

fn validate(bytes: &[u8]) -> Result<(), String> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let (line, last) = valid.split('\n').enumerate().last().unwrap_or_default();
        format!("{}:{}: this is not UTF-8", line + 1, last.chars().count() + 1)
    })?;
    Json::value().parse(text).map(drop).map_err(|error| error.render(text))
}
