//! Files as editors save them, and text as it comes from a PDF or a word processor.

use crate::common::{altl, example};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let (bytes, _, lost) = encoding_rs::WINDOWS_1252.encode(text);
    assert!(!lost);
    bytes.into_owned()
}

/// The ways to save a text that move no character to another line or column.
fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-8 with two marks", format!("\u{feff}{marked}").into()),
        ("UTF-16 LE with a mark and CRLF", utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes)),
        ("UTF-16 BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(text, u16::to_be_bytes)),
        ("UTF-32 LE with a mark", marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect()),
        ("Windows-1252", windows_1252(&crlf)),
        (
            "Windows-1252 with curly primes",
            windows_1252(&text.replace('\'', "’").replace("->", "–>").replace("!s", "¬s")),
        ),
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CR CR LF", text.replace('\n', "\r\r\n").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("non-breaking spaces", text.replace(' ', "\u{a0}").into()),
        ("thin spaces", text.replace(' ', "\u{202f}").into()),
        ("no last line break", text.trim_end().into()),
        ("an end-of-file character", format!("{text}\u{1a}").into()),
    ]
}

fn pastes(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let replaced =
        |pairs: &[(&str, &str)]| pairs.iter().fold(text.to_string(), |text, (old, new)| text.replace(old, new));
    vec![
        ("zero-width spaces", replaced(&[(" ", " \u{200b}"), ("e", "e\u{200b}")]).into()),
        ("a PDF", replaced(&[("->", "→"), ("'", "′"), ("-", "−"), ("<=", "≤"), ("&", "∧"), ("fi", "ﬁ")]).into()),
        (
            "a word processor",
            replaced(&[("->", "\u{f0e0}"), ("'", "’"), (" - ", " – "), ("..", "…"), ("//", "–")]).into(),
        ),
        ("long dashes for comments", replaced(&[("// ", "—")]).into()),
        ("decomposed accents", replaced(&[("guarantee é", "guarantee e\u{301}")]).into()),
        ("a terminal", replaced(&[("guarantee ", "\u{1b}[1;31mguarantee\u{1b}[0m ")]).into()),
        ("line separators", replaced(&[("\n", "\u{2028}")]).into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_result_of_the_clean_file() {
    let accented = "// Größe\ninput é: bool;\nguarantee é -> é';\n".to_string();
    let samples =
        [("sender.altl", "delivered"), ("relay-hierarchy.altl", "answered"), ("arithmetic.altl", "toward_zero")];
    let samples = samples.map(|(file, guarantee)| (example(file), guarantee));
    for (text, guarantee) in samples.into_iter().chain([(accented, "guarantee1")]) {
        let flags = ["--to", "smv", "--flat", "--guarantee", guarantee];
        let clean = altl("export", &text, &flags);
        assert!(clean.status.success() && clean.stderr.is_empty());
        for (way, bytes) in encodings(&text).into_iter().chain(pastes(&text)) {
            assert_eq!(altl("export", bytes, &flags), clean, "{way}, {guarantee}");
        }
    }
}

#[test]
fn every_way_of_saving_an_ocra_or_smv_file_gives_the_result_of_the_clean_one() {
    let plant = include_str!("../exports/plant.oss").replace("Two cells", "Größe");
    for (text, contract) in [(plant, "tight"), (example("tank.oss"), "drains"), (example("mutex.smv"), "served")] {
        for (command, flags) in [("export", &["--to", "smv", "--async", "--guarantee", contract][..]), ("convert", &[])]
        {
            let clean = altl(command, &text, flags);
            assert!(clean.status.success() && clean.stderr.is_empty());
            for (way, bytes) in encodings(&text) {
                let found = altl(command, bytes, flags);
                // A comment is copied with the spaces that it has.
                let [found, clean] = [&found, &clean]
                    .map(|output| String::from_utf8_lossy(&output.stdout).split_whitespace().collect::<String>());
                assert_eq!(found, clean, "{way}, {command} of {contract}");
            }
        }
    }
}

#[test]
fn errors_keep_their_line_and_column() {
    let text = "input größe: bol;\n// é\n  guarantee größe' -> grüße;\n";
    for (way, bytes) in encodings(text) {
        let errors = String::from_utf8(altl("check", bytes, &[]).stderr).unwrap();
        let places: Vec<_> =
            errors.lines().filter_map(|line| line.split_once("<stdin>:")).map(|found| found.1).collect();
        assert_eq!(places, ["1:14", "3:23"], "{way}");
    }
}

#[test]
fn a_file_that_is_not_text_is_called_that() {
    for bytes in [&b"%PDF-1.7\n1 0 obj"[..], b"PK\x03\x04\x14\0\x06\0word/document.xml", b"{\\rtf1\\ansi G p}"] {
        let output = altl("check", bytes, &[]);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8(output.stderr).unwrap().contains("not plain text"));
    }
}
