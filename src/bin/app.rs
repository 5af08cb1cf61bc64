//! The page.

fn main() {
    altl::ui::web::start();
}
