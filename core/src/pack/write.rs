//! The format of the tables, with the means to write it.

use crate::prelude::*;

/// Bytes that a table owns.
pub type Bytes = Vec<u8>;

/// A part of the format.
pub trait Record {
    /// Appends it to `bytes`.
    fn write(&self, bytes: &mut Vec<u8>);

    /// It, as the runtime reads it.
    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }
}

impl Record for usize {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.extend_from_slice(&(*self as u32).to_le_bytes());
    }
}

impl Record for bool {
    fn write(&self, bytes: &mut Vec<u8>) {
        usize::from(*self).write(bytes);
    }
}

impl Record for Optional {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.map_or(0, |number| number + 1).write(bytes);
    }
}

impl Record for Bytes {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.len().write(bytes);
        bytes.extend_from_slice(self);
    }
}

/// Declares a type that is written as its fields in order, after the number of its variant.
macro_rules! record {
    ($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* $field:ident: $ty:ident,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub struct $name { $($(#[$doc])* pub $field: $ty,)* }

        impl Record for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                $(self.$field.write(bytes);)*
            }
        }
    };
    ($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$doc:meta])* $variant:ident $({ $($field:ident: $ty:ident),* })?,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        #[allow(missing_docs)]
        pub enum $name { $($(#[$doc])* $variant $({ $($field: $ty),* })?,)* }

        impl Record for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                enum Tag { $($variant,)* }
                match self {
                    $(Self::$variant $({ $($field),* })? => {
                        (Tag::$variant as usize).write(bytes);
                        $($($field.write(bytes);)*)?
                    })*
                }
            }
        }
    };
}

include!("format.rs");

/// The text of the format's definition, for the runtime to compile.
pub const DEFINITION: &str = include_str!("format.rs");

impl Cells {
    /// Encodes `numbers`.
    pub fn new(numbers: &[u32]) -> Self {
        // Plain index loops: this sees every cell, and iterators are dear when unoptimised.
        let (mut bits, mut index, count) = (0, 0, numbers.len());
        while index < count {
            bits |= numbers[index];
            index += 1;
        }
        let width = match bits {
            0..=0xff => 1,
            0x100..=0xffff => 2,
            _ => 4,
        };
        let mut bytes = vec![0; width * count];
        let (output, mut at) = (bytes.as_mut_slice(), 0);
        index = 0;
        while index < count {
            let (mut number, mut byte) = (numbers[index], at);
            while number != 0 {
                output[byte] = number as u8;
                number >>= 8;
                byte += 1;
            }
            index += 1;
            at += width;
        }
        Self { width, bytes }
    }

    /// The cell for an optional number.
    pub fn optional(number: Option<u32>) -> u32 {
        number.map_or(0, |number| number + 1)
    }
}

impl Default for Cells {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl FromIterator<u32> for Cells {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        Self::new(&numbers.into_iter().gather())
    }
}

impl Lists {
    /// A list for each of `sources`, whose members `fill` appends.
    pub fn new<T>(
        sources: impl IntoIterator<Item = T>,
        mut fill: impl FnMut(T, &mut Vec<u32>),
    ) -> Self {
        let (mut starts, mut cells) = (vec![0], Vec::new());
        for source in sources {
            fill(source, &mut cells);
            starts.push(cells.len() as u32);
        }
        Self { starts: Cells::new(&starts), cells: Cells::new(&cells) }
    }
}

impl<'a> FromIterator<&'a str> for Strings {
    fn from_iter<I: IntoIterator<Item = &'a str>>(strings: I) -> Self {
        let (mut starts, mut text) = (vec![0], Vec::new());
        for string in strings {
            text.extend_from_slice(string.as_bytes());
            starts.push(text.len() as u32);
        }
        Self { starts: Cells::new(&starts), text }
    }
}
