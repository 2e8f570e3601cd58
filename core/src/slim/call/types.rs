//! The types that a host can ask an argument to be converted to.

/// A type, without its details. The numbers are those of the C ABI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Any text.
    Text = 0,
    /// True or false.
    Bool = 1,
    /// A whole number with a sign.
    Integer = 2,
    /// A whole number without a sign.
    Unsigned = 3,
    /// A floating-point number.
    Float = 4,
    /// One character.
    Char = 5,
    /// A day.
    Date = 6,
    /// A member of an enum, in any letter case.
    Enum = 7,
    /// The same, but spaces, `_` and `-` do not count either: `dark red` is `DarkRed`.
    LooseEnum = 8,
    /// A list whose items are no lists.
    List = 9,
    /// A list of lists.
    NestedList = 10,
    /// A hash table.
    Hash = 11,
    /// A class that no text converts to. Its objects come from symbols.
    Object = 12,
    /// A type that the team has given a converter. As in Java, the converter gets any text.
    Converted = 13,
    /// A type for which the host has found a way from text by itself, such as a constructor.
    /// Java would refuse it, so text that looks like a mistake is refused.
    Inferred = 14,
}

impl Kind {
    /// The kind that has this number in the C ABI.
    pub fn from_code(code: u32) -> Option<Self> {
        const ALL: [Kind; 15] = [
            Kind::Text,
            Kind::Bool,
            Kind::Integer,
            Kind::Unsigned,
            Kind::Float,
            Kind::Char,
            Kind::Date,
            Kind::Enum,
            Kind::LooseEnum,
            Kind::List,
            Kind::NestedList,
            Kind::Hash,
            Kind::Object,
            Kind::Converted,
            Kind::Inferred,
        ];
        ALL.get(code as usize).copied()
    }
}

/// The type of a parameter. For a list or a hash, the host converts each part in a further step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Type<'a> {
    /// What it is.
    pub kind: Kind,
    /// The width of a number, up to 64, or of a character: 8 is ASCII, and 16 one UTF-16 unit.
    pub bits: u8,
    /// What a refusal calls a class. For an enum, its members, with `, ` between them.
    pub name: &'a str,
    /// Whether it has a value for null.
    pub is_optional: bool,
}

impl<'a> Type<'a> {
    /// A type that has no name. A number is 64 bits wide.
    pub const fn of(kind: Kind) -> Self {
        Self { kind, bits: 64, name: "", is_optional: false }
    }

    /// A class or an enum.
    pub const fn named(kind: Kind, name: &'a str) -> Self {
        Self { name, ..Self::of(kind) }
    }

    /// A whole number with a sign.
    pub const fn integer(bits: u8) -> Self {
        Self::of(Kind::Integer).with_bits(bits)
    }

    /// A whole number without a sign.
    pub const fn unsigned(bits: u8) -> Self {
        Self::of(Kind::Unsigned).with_bits(bits)
    }

    /// The same, with this width.
    #[must_use]
    pub const fn with_bits(self, bits: u8) -> Self {
        Self { bits, ..self }
    }

    /// The same, with a value for null.
    #[must_use]
    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }
}
