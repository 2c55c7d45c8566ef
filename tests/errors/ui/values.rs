rightmost::grammar! {
    grammar Values;
    token N: u8 = r"[0-9]" => |text| text.parse()?;
    token W = r"[a-z]";
    pub rule start -> u8 {
        "none",
        N W,
        "!" n:(N | "nil") => n,
    }
}

fn main() {}
