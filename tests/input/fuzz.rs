//! Seeded mutations of the examples. `ALTL_FUZZ=1000000` sets how many are tried.

use altl::{Engine, Model, Options};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::common::altl;
use crate::common::property::for_all;

const FRAGMENTS: &str = "( ) { } [ ] [] ; , : = .. ' ^ <= - -- // /* */ -> <-> & | ! U X GF F<=2 Y^ @F @P * / mod 0 1 \
    1001 2147483648 99999999999999999999 true next( ite( run( end( if bool type const define param input output var \
    component guarantee schedule assume init trans fair contract using connect int real . \
    COMPONENT SUB CONNECTION CONTRACT REFINEDBY DEFINE PARAMETER CONSTRAINT REFINEMENT system := ? /-- --/ @requires 1.5 \
    --> <--> ~> ? % # \" $ \\Box \\mathbf{ _{ ^{ M R until XG AG A[ EF WX F[1..2] LTLSPEC ltl v \
    step shared forall exists i: 1..n [i] MODULE VAR IVAR ASSIGN TRANS INVAR ISA SPEC INVARSPEC FAIRNESS process array of \
    self running union count( init( {0,1} E[ BU \
    always never in case esac TRUE change( rise( \u{feff} \u{200b} \u{301} – ″ ﬃ 𝑥 状 \0 \r \n \u{2028}";

fn seeds() -> Vec<String> {
    let folders = ["www/examples", "tests/exports"].map(|folder| std::fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|extension| ["altl", "oss", "smv"].iter().any(|known| extension == *known))
    });
    paths.sort();
    let copies = "define d = a ; component c { input a : bool ; output m : { x , y } ; guarantee d -> m = x ; } \
                  component e = c [ m = n , x = z ] ; component f { input a : bool ; component g = e [ a = a ] ; } \
                  guarantee m = ite ( a , x , y ) | n = z ;";
    let texts = paths.iter().map(|path| std::fs::read_to_string(path).unwrap());
    texts.chain([copies.into(), "G ( p -> q U r ' ) & s @P ( t )".into()]).collect()
}

fn mutant(seeds: Vec<String>) -> impl Strategy<Value = String> {
    let mutation = (0..6, any::<[Index; 2]>(), select(FRAGMENTS.split(' ').collect::<Vec<_>>()));
    (select(seeds), vec(mutation, 1..4)).prop_map(|(seed, mutations)| {
        let mut words: Vec<&str> = seed.split_inclusive([' ', '(', ')', ';', '\n']).collect();
        for (kind, places, fragment) in mutations {
            let [at, other] = places.map(|place| place.index(words.len()));
            match kind {
                0 if words.len() > 1 => _ = words.remove(at),
                1 => words.swap(at, other),
                2 => words[at] = words[other],
                3 => words.truncate(at + 1),
                4 => _ = words.splice(at..=at, [fragment, " "]),
                _ => words.insert(at, fragment),
            }
        }
        words.concat()
    })
}

fn rounds() -> u32 {
    std::env::var("ALTL_FUZZ").map_or(5000, |rounds| rounds.parse().unwrap())
}

fn ocra_seeds() -> Vec<String> {
    seeds().into_iter().filter(|seed| seed.contains("@requires")).collect()
}

fn smv_seeds() -> Vec<String> {
    let arrays = "MODULE main VAR a : array 0..2 of array 1..last of { on , 0 , off } ; i : { 0 , 2 } ; m : part ( a [ 1 ] , self ) ; \
                  IVAR go : boolean ; FROZENVAR k : -1..1 ; DEFINE last := 1 + 1 ; t := [ [ 1 , 2 ] , [ 3 , 4 ] ] ; \
                  ASSIGN next ( i ) := case k = 0 : 0 union i ; 4 / k > t [ 1 ] [ i / 2 ] & go : 2 ; 1 : i ; esac ; \
                  TRANS next ( a [ i ] [ 1 ] ) in { on , 0..1 } COMPASSION ( go , i = 0 ) SPEC E [ seen U i = 2 ] \
                  LTLSPEC G [ 1 , 2 ] count ( seen , go ) < abs ( k ) INVARSPEC seen | go \
                  MODULE part ( row , owner ) ISA base DEFINE owner.seen := row [ 2 ] = own ; MODULE base VAR own : 0..1 ;";
    assert!(Model::parse(arrays).is_ok());
    vec![crate::common::example("mutex.smv"), arrays.into()]
}

#[test]
fn an_smv_mutant_is_read_or_refused_with_a_place_and_help() {
    assert_read_or_refused(smv_seeds());
}

#[test]
fn a_mutant_is_read_or_refused_with_a_place_and_help() {
    assert_read_or_refused(seeds());
}

#[test]
fn an_ocra_mutant_is_read_or_refused_with_a_place_and_help() {
    assert_read_or_refused(ocra_seeds());
}

#[test]
fn a_foreign_mutant_that_is_read_can_be_converted() {
    for_all(rounds() / 2, mutant([ocra_seeds(), smv_seeds()].concat()), |text| {
        if Model::parse(&text).is_err() {
            return;
        }
        let output = altl("convert", &text, &[]);
        assert!(output.status.success(), "{text}\n{}", String::from_utf8_lossy(&output.stderr));
    });
}

fn assert_read_or_refused(seeds: Vec<String>) {
    let (mut accepted, mut options) = (0, Options::default());
    (options.engine, options.bound) = (Engine::Bounded, Some(1));
    for_all(rounds(), (mutant(seeds), prop::bool::weighted(0.125)), |(text, is_checked)| match Model::parse(&text) {
        Ok(model) => {
            accepted += 1;
            if let Some(name) = model.guarantees().last().filter(|_| is_checked) {
                assert!(!model.check(name, &options).to_json().contains("internal error"), "{text}");
            }
        }
        Err(found) => {
            assert!(found.iter().any(|found| found.is_error()), "{text}");
            assert!(found.iter().all(|found| text.get(found.range()).is_some() && found.help().is_some()), "{text}");
        }
    });
    assert!(accepted > rounds() / 50, "only {accepted} mutants were read");
}

#[test]
fn the_command_shows_the_errors_of_any_bytes() {
    for_all(rounds() / 100, (mutant(seeds()), vec(any::<(Index, u8)>(), 0..3)), |(text, stray_bytes)| {
        let mut bytes = text.into_bytes();
        for (place, byte) in stray_bytes {
            bytes.insert(place.index(bytes.len() + 1), byte);
        }
        let output = altl("rewrite", &bytes, &[]);
        assert!(matches!(output.status.code(), Some(0 | 2)), "{}", String::from_utf8_lossy(&output.stderr));
    });
}
