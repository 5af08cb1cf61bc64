//! A model as bytes, for another thread of the same build. A worker that gets them need not hold the readers.

use super::Model;
use crate::syntax::Language;

impl Model {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let Self {
            store,
            blocks,
            params,
            shared,
            formulas,
            tasks,
            arms: _,
            language,
            conventions: _,
            warnings,
            goals,
            wording,
        } = self;
        postcard::to_vec(&(store, blocks, params, shared, formulas, tasks, language, warnings, goals, wording))
            .expect("it is plain data")
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (store, blocks, params, shared, formulas, tasks, language, warnings, goals, wording) =
            postcard::from_bytes(bytes).ok()?;
        let conventions = Language::conventions(language);
        Some(Self {
            store,
            blocks,
            params,
            shared,
            formulas,
            tasks,
            arms: vec![],
            language,
            conventions,
            warnings,
            goals,
            wording,
        })
    }
}
