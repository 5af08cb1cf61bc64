//! Writes the JavaScript bindings of a WebAssembly file, for `scripts/build`. It stands in for the command
//! `wasm-bindgen`, whose test runner takes minutes to compile.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, kind, folder] = arguments.as_slice() else {
        return Err("usage: bindgen FILE.wasm web|no-modules FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    match kind.as_str() {
        "web" => bindgen.web(true)?,
        "no-modules" => bindgen.no_modules(true)?,
        _ => return Err(format!("no kind of script is named `{kind}`").into()),
    };
    Ok(bindgen.input_path(file).typescript(false).omit_default_module_path(false).generate(folder)?)
}
