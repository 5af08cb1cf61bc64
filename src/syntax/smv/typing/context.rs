//! All that the type rules work on.

use super::values::Values;
use crate::logic::{Oracle, Store};
use crate::syntax::smv::problems::Problems;

pub struct Typing<'a> {
    pub text: &'a str,
    pub store: &'a mut Store,
    pub values: &'a mut Values,
    pub problems: &'a mut Problems,
    pub oracle: Oracle<'a>,
}
