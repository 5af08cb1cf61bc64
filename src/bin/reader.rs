//! The page's second worker, which reads long texts and other languages, and has splr and the exports.

fn main() {
    altl::page::serve_readings();
}
