//! The page's reader of long texts and of other languages.

fn main() {
    altl::page::serve_readings();
}
