//! What each name stands for in each block.

use std::rc::Rc;

use super::problems::BYTES_PER_NODE;
use super::reader::Reader;
use super::scope::Entity;
use crate::logic::BlockId;
use crate::syntax::altl::spelt;
use crate::syntax::ast::Name;
use crate::syntax::{Code, Help, MOST_COMPARED, Misspelt, Span, closest};

impl<'a> Reader<'a> {
    /// `text` is the name as the block reads it.
    pub fn declare(&mut self, block: BlockId, name: &Name, text: Rc<str>, entity: Entity<'a>) {
        self.problems.grow(1, name.span);
        if self.problems.has_given_up() {
            return;
        }
        let scope = &mut self.scopes[block.0];
        let (earlier, span) = *scope.names.entry(text.clone()).or_insert((entity, name.span));
        if span != name.span {
            let message = format!("`{text}` is declared twice: as `{}` and as `{}`", earlier.noun(), entity.noun());
            let span = if text.starts_with(&*name.text) { name.span } else { self.model.blocks[block.0].span };
            self.problems.error(Code::Duplicate, span, message, "remove or rename one of the two");
        }
    }

    /// A name as it reads in a block that may be a copy.
    pub fn renamed(&mut self, block: BlockId, written: &Rc<str>, span: Span) -> Rc<str> {
        let name = self.scopes[block.0].renaming.apply(written);
        self.problems.count_name(if name.len() > written.len() { &name } else { written }, span);
        name
    }

    /// [`Self::look_up`], with the walk through the blocks around made once for each name.
    pub fn resolve(&mut self, block: BlockId, name: &Rc<str>, span: Span) -> Option<(BlockId, Entity<'a>)> {
        let scope = &self.scopes[block.0];
        if let Some(&(entity, _)) = scope.names.get(name) {
            return Some((block, entity));
        }
        let home = scope.homes.get(name).copied().unwrap_or_else(|| {
            self.problems.grow(self.outward(block).count() * (1 + name.len() / BYTES_PER_NODE) / 8, span);
            let home = self.look_up(block, name).map(|(home, _)| home);
            self.scopes[block.0].homes.insert(name.clone(), home);
            home
        })?;
        Some((home, self.scopes[home.0].names[name].0))
    }

    /// What a name, already renamed, means in a block, and the block that declares it.
    pub fn look_up(&self, block: BlockId, name: &str) -> Option<(BlockId, Entity<'a>)> {
        self.outward(block).find_map(|outer| {
            let (entity, _) = *self.scopes[outer.0].names.get(name)?;
            (outer == block || !entity.is_signal()).then_some((outer, entity))
        })
    }

    pub fn suggestion(&self, block: BlockId, name: Misspelt, fits: impl Fn(Entity) -> bool) -> Option<Help> {
        self.nearest(block, name.name, fits).map(|near| name.meant(&spelt(near)))
    }

    /// The declared name that a misspelt one most likely stands for.
    pub fn nearest(&self, block: BlockId, name: &str, fits: impl Fn(Entity) -> bool) -> Option<&str> {
        let visible = self.outward(block).flat_map(|outer| {
            let names = self.scopes[outer.0].names.iter();
            names.filter(move |(_, (entity, _))| outer == block || !entity.is_signal())
        });
        closest(name, visible.filter(|(_, (entity, _))| fits(*entity)).take(MOST_COMPARED).map(|(name, _)| &**name))
    }

    /// Whether a declaration with a syntax error may have been meant to declare this name.
    pub fn is_unread(&self, name: &str) -> bool {
        self.file.unread.contains(name)
    }
}
