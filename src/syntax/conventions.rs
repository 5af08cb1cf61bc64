//! What a front end says of the models that it reads. The later layers ask these, and never which language it was.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Conventions {
    /// Every component runs at every step, unless the options say otherwise.
    pub is_synchronous: bool,
    /// The top level is one implementation. Its components are processes that work on its variables, with no interface
    /// of their own, and each property says itself whether finite traces count.
    pub is_one_program: bool,
    /// A port is named by its whole path.
    pub names_are_paths: bool,
    /// Components with the same text differ only in their names.
    pub instances_are_alike: bool,
    /// A number can be a symbol of an enumeration.
    pub has_numeric_symbols: bool,
    /// A text with nothing to check is complete, and gets an example run.
    pub may_lack_properties: bool,
    pub notation: Notation,
}

/// How to write what an answer quotes or proposes, so that it can be pasted into the text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Notation {
    /// `a & !b`, `true`, and `schedule` lines.
    #[default]
    Symbols,
    /// `a and not b`. There is no way to write a schedule.
    Words,
    /// `a & !b`, `TRUE`, and `FAIRNESS` lines.
    Capitals,
}

impl Notation {
    pub fn and(self) -> &'static str {
        if self == Self::Words { " and " } else { " & " }
    }

    pub fn not(self) -> &'static str {
        if self == Self::Words { "not " } else { "!" }
    }

    pub fn truth(self, value: bool) -> String {
        if self == Self::Capitals { value.to_string().to_uppercase() } else { value.to_string() }
    }

    pub fn has_schedules(self) -> bool {
        self == Self::Symbols
    }

    /// The line that keeps one of these components running.
    pub fn one_keeps_running(self, components: &[String]) -> String {
        let runs = |name: &String| match self {
            Self::Capitals if name == "main" => "running".into(),
            Self::Capitals => format!("{name}.running"),
            _ => format!("G F run({name})"),
        };
        let keyword = if self == Self::Capitals { "FAIRNESS" } else { "schedule" };
        format!("{keyword} {};", components.iter().map(runs).collect::<Vec<_>>().join(" | "))
    }
}
