//! The page's worker.

fn main() {
    altl::ui::web::worker::serve();
}
