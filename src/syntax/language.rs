//! The languages that are read.

use serde::{Deserialize, Serialize};

use super::conventions::{Conventions, Notation};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Language {
    #[default]
    Altl,
    Ocra,
    Smv,
}

impl Language {
    pub fn conventions(self) -> Conventions {
        let foreign = Conventions { may_lack_properties: true, ..Conventions::default() };
        match self {
            Self::Altl => Conventions::default(),
            Self::Ocra => Conventions {
                is_synchronous: true,
                names_are_paths: true,
                instances_are_alike: true,
                notation: Notation::Words,
                ..foreign
            },
            Self::Smv => {
                Conventions { is_one_program: true, has_numeric_symbols: true, notation: Notation::Capitals, ..foreign }
            }
        }
    }
}
