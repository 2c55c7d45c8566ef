#![allow(dead_code)]

mod grammar;
mod lexical;

fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{:?}", grammar::Lua::chunk().parse(text.as_bytes()).unwrap());
}
