//! The page's worker.

fn main() {
    altl::ui::worker::serve();
}
