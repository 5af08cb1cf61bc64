//! The page's worker.

fn main() {
    altl::page::serve();
}
