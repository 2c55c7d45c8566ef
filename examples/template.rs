//! A template language, to show lexer modes: text holds `{{ code }}`, and a string in the code is
//! text again.
//!
//! `cargo run --example template -- 'Hello, {{ upper("dear {{ name }}") }}!' name=Ada`

use std::collections::HashMap;
use std::process::ExitCode;

rightmost::grammar! {
    #[start_mode(page)]
    grammar Template(variables: &HashMap<&str, &str>);

    #[mode(page)]
    token TEXT = r"[^{]+|\{";
    #[mode(string)]
    token CHARACTERS = r#"[^{"]+|\{"#;
    #[mode(page, string)]
    #[push(main)]
    token "{{";
    #[mode(string)]
    #[pop]
    token "\"";

    // Code is lexed in `main`, the mode of every token that names none.
    skip r"\s+";
    token NAME = r"[a-z_]+";
    #[push(string)]
    token "\"";
    #[pop]
    token "}}";

    pub rule page -> String { text<TEXT> }

    rule text<Plain> -> String {
        text:text<Plain> plain:Plain => text + plain,
        text:text<Plain> "{{" values:list1<value, "+"> "}}" => text + &values.concat(),
        => String::new(),
    }

    #[name = "a value"]
    rule value -> String {
        name:NAME => (*variables.get(name).ok_or("unknown variable")?).to_owned(),
        "upper" "(" value:value ")" => value.to_uppercase(),
        "\"" text<CHARACTERS> "\"",
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((template, settings)) = arguments.split_first() else {
        eprintln!("usage: template TEMPLATE [NAME=VALUE]...");
        return ExitCode::from(2);
    };
    let variables = settings.iter().filter_map(|setting| setting.split_once('=')).collect();
    match Template::page(&variables).parse(template) {
        Ok(page) => println!("{page}"),
        Err(error) => {
            eprintln!("{}", error.render(template));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
