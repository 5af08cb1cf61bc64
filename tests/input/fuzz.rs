//! Seeded mutations of the examples. `ALTL_FUZZ=1000000` sets how many are tried.

use altl::{Engine, Model, Options};
use fastrand::Rng;

use crate::common::altl;

const FRAGMENTS: &str = "( ) { } [ ] [] ; , : = .. ' ^ <= - -- // /* */ -> <-> & | ! U X GF F<=2 Y^ @F @P * / mod 0 1 \
    1001 2147483648 99999999999999999999 true next( ite( run( end( if bool type const define param input output var \
    component guarantee schedule assume init trans fair contract using connect int real . \
    COMPONENT SUB CONNECTION CONTRACT REFINEDBY DEFINE PARAMETER CONSTRAINT REFINEMENT system := ? /-- --/ @requires 1.5 \
    always never in case esac TRUE change( rise( \u{feff} \u{200b} \u{301} – ″ ﬃ 𝑥 状 \0 \r \n \u{2028}";

fn seeds() -> Vec<String> {
    let folders = ["www/examples", "tests/exports"].map(|folder| std::fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "altl" || extension == "oss"));
    paths.sort();
    let copies = "define d = a ; component c { input a : bool ; output m : { x , y } ; guarantee d -> m = x ; } \
                  component e = c [ m = n , x = z ] ; component f { input a : bool ; component g = e [ a = a ] ; } \
                  guarantee m = ite ( a , x , y ) | n = z ;";
    let texts = paths.iter().map(|path| std::fs::read_to_string(path).unwrap());
    texts.chain([copies.into(), "G ( p -> q U r ' ) & s @P ( t )".into()]).collect()
}

fn mutant(seeds: &[String], rng: &mut Rng) -> String {
    let mut words: Vec<&str> = seeds[rng.usize(..seeds.len())].split_inclusive([' ', '(', ')', ';', '\n']).collect();
    let fragments: Vec<&str> = FRAGMENTS.split(' ').collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
        match rng.u8(..6) {
            0 if words.len() > 1 => _ = words.remove(at),
            1 => words.swap(at, other),
            2 => words[at] = words[other],
            3 => words.truncate(at + 1),
            4 => _ = words.splice(at..=at, [fragments[rng.usize(..fragments.len())], " "]),
            _ => words.insert(at, fragments[rng.usize(..fragments.len())]),
        }
    }
    words.concat()
}

fn rounds() -> u64 {
    std::env::var("ALTL_FUZZ").map_or(5000, |rounds| rounds.parse().unwrap())
}

fn ocra_seeds() -> Vec<String> {
    seeds().into_iter().filter(|seed| seed.contains("@requires")).collect()
}

#[test]
fn a_mutant_is_read_or_refused_with_a_place_and_help() {
    assert_read_or_refused(&seeds());
}

#[test]
fn an_ocra_mutant_is_read_or_refused_with_a_place_and_help() {
    assert_read_or_refused(&ocra_seeds());
}

#[test]
fn an_ocra_mutant_that_is_read_can_be_converted() {
    let seeds = ocra_seeds();
    let mutants = (0..rounds() / 2).map(|round| mutant(&seeds, &mut Rng::with_seed(round)));
    for text in mutants.filter(|text| Model::parse(text).is_ok()) {
        let output = altl("convert", &text, &[]);
        assert!(output.status.success(), "{text}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}

fn assert_read_or_refused(seeds: &[String]) {
    let (mut accepted, mut options) = (0, Options::default());
    (options.engine, options.bound) = (Engine::Bounded, Some(1));
    for round in 0..rounds() {
        let text = mutant(seeds, &mut Rng::with_seed(round));
        match std::panic::catch_unwind(|| Model::parse(&text)).unwrap_or_else(|_| panic!("{text}")) {
            Ok(model) => {
                accepted += 1;
                if let Some(name) = model.guarantees().last().filter(|_| accepted % 8 == 0) {
                    assert!(!model.check(name, &options).to_json().contains("internal error"), "{text}");
                }
            }
            Err(found) => {
                assert!(found.iter().any(|found| found.is_error()), "{text}");
                assert!(
                    found.iter().all(|found| text.get(found.range()).is_some() && found.help().is_some()),
                    "{text}"
                );
            }
        }
    }
    assert!(accepted > rounds() / 50, "only {accepted} mutants were read");
}

#[test]
fn the_command_shows_the_errors_of_any_bytes() {
    let seeds = seeds();
    for round in 0..rounds() / 100 {
        let mut rng = Rng::with_seed(round);
        let mut bytes = mutant(&seeds, &mut rng).into_bytes();
        for _ in 0..rng.usize(..3) {
            bytes.insert(rng.usize(..=bytes.len()), rng.u8(..));
        }
        let output = altl("rewrite", &bytes, &[]);
        assert!(matches!(output.status.code(), Some(0 | 2)), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
