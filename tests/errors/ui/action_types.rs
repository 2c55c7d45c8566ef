rightmost::grammar! {
    grammar Types;
    type Error = std::num::ParseIntError;
    token N: u8 = r"[0-9]" => |text| text;
    token W = r"[a-z]";
    pub rule start -> u8 {
        a:N "+" b:W => if b.is_empty() { a } else { b },
        "(" W ")",
        "?" n:N => n.checked_add(1).ok_or("overflow")?,
        "." w:W => w.no_such_method(),
    }
}

fn main() {}
