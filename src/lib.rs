mod check;
mod logic;
mod model;
mod rewrite;
mod syntax;
