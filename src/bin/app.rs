//! The page.

fn main() {
    altl::page::start();
}
