//! On bytes, which spares it decoding characters.

use super::Value;

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::document(text.as_bytes(), text).ok()
}

peg::parser! {
    grammar json<'a>(text: &'a str) for [u8] {
        pub rule document() -> Value<'a> = _ value:value() _ { value }

        rule value() -> Value<'a>
            = string:string() { Value::String(string) }
            / number:number() { Value::Number(number) }
            / [b'{'] _ members:member() ** comma() _ [b'}'] { Value::Object(members) }
            / [b'['] _ items:value() ** comma() _ [b']'] { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'a str, Value<'a>) = key:string() _ [b':'] _ value:value() { (key, value) }

        rule string() -> &'a str = start:position!() quiet! {
            [b'"'] ([^ b'"' | b'\\' | 0..=0x1f] / [b'\\'] escape())* [b'"']
        } end:position!() { &text[start..end] }

        rule escape()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / [b'u'] [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>

        rule number() -> f64 = start:position!() quiet! {
            [b'-']? ([b'0'] / [b'0'..=b'9']+)
            ([b'.'] [b'0'..=b'9']+)?
            ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?
        } end:position!() { text[start..end].parse().unwrap() }

        rule comma() = _ [b','] _

        rule _ = quiet! { [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}
