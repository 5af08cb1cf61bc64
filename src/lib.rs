mod check;
mod logic;
mod model;
mod syntax;
