//! The part of an address after `#`: the plain form that any script can write, and the packed form of Share.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::percent_decode_str;
use serde::Deserialize;
use serde::de::IntoDeserializer;
use serde::de::value::Error;

use super::scene::{Scene, View};
use crate::compose::Assumptions;
use crate::rewrite::Mode;
use crate::syntax::limits::TEXT_BYTES;

/// The strongest of zlib's usual levels. A link is packed once, and should be short.
const COMPRESSION_LEVEL: u8 = 9;
const DAMAGED: &str = "This link is damaged: it may have been cut short when it was copied.";
const TOO_LARGE: &str = "This link holds more than the limit of 4 MB.";

/// How the page is shown. Any link may say so, beside its model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Framing {
    pub embedded: bool,
    pub read_only: bool,
    /// `None` follows the system.
    pub dark: Option<bool>,
}

fn fields(hash: &str) -> impl Iterator<Item = (&str, &str)> {
    hash.trim_start_matches('#').split('&').map(|field| field.split_once('=').unwrap_or((field, "")))
}

/// Never fails, so that an embed with a damaged model is still an embed.
pub fn framing(hash: &str) -> Framing {
    let value = |wanted| fields(hash).find_map(|(key, value)| (key == wanted).then_some(value));
    let dark = value("theme").filter(|theme| ["light", "dark"].contains(theme)).map(|theme| theme == "dark");
    Framing { embedded: value("embed").is_some(), read_only: value("readonly").is_some(), dark }
}

/// The scene in a link, `None` if there is no link, or a sentence that says what is wrong.
pub fn read(hash: &str) -> Result<Option<Scene>, String> {
    let mut scene = None;
    let mut mode = None;
    let mut view = None;
    let mut assumptions = None;
    let mut asynchronous = None;
    let is_version = |key: &str| key.strip_prefix('v').is_some_and(|number| number.parse::<u32>().is_ok());
    for (key, value) in fields(hash) {
        let value = percent_decode_str(value).decode_utf8().map_err(|_| DAMAGED)?;
        let unknown = |known| format!("This link has an unknown {key}. The {key}s are {known}.");
        match key {
            "model" if value.len() > TEXT_BYTES => return Err(TOO_LARGE.into()),
            "model" => scene = Some(Scene::new(&value)),
            "v1" => scene = Some(unpack(&value)?),
            "mode" => mode = Some(value.parse::<Mode>().map_err(|_| unknown("trr, trr+f and trrufa"))?),
            "assumptions" => {
                let fault = "This link has an unknown reading of assumptions. The readings are weak and strong.";
                assumptions = Some(value.parse::<Assumptions>().map_err(|_| fault)?);
            }
            "async" => asynchronous = Some(value != "false"),
            "view" => {
                let parsed: Result<_, Error> = View::deserialize(value.as_ref().into_deserializer());
                view = Some(parsed.map_err(|_| unknown("verdicts, rewriting and table"))?);
            }
            "" | "embed" | "readonly" | "theme" => {}
            _ if is_version(key) => return Err("This link was made by a newer version of altl.".into()),
            // Most likely the rest of a formula, and to drop it would change the model without a word.
            _ if scene.is_some() => {
                return Err("This link is damaged: an `&` in its model must be written `%26`.".into());
            }
            _ => {}
        }
    }
    Ok(scene.map(|mut scene| {
        scene.options.mode = mode.unwrap_or(scene.options.mode);
        scene.options.assumptions = assumptions.unwrap_or(scene.options.assumptions);
        scene.options.asynchronous = asynchronous.unwrap_or(scene.options.asynchronous);
        scene.view = view.unwrap_or(scene.view);
        scene
    }))
}

fn unpack(packed: &str) -> Result<Scene, &'static str> {
    let compressed = URL_SAFE_NO_PAD.decode(packed).map_err(|_| DAMAGED)?;
    let json = decompress_to_vec_zlib_with_limit(&compressed, TEXT_BYTES)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { TOO_LARGE } else { DAMAGED })?;
    serde_json::from_slice(&json).map_err(|_| DAMAGED)
}

/// The packed form, without the `#`. Zlib's checksum is what tells a damaged link from another model.
pub fn write(scene: &Scene) -> Result<String, &'static str> {
    let json = serde_json::to_vec(scene).expect("a scene is plain data");
    if json.len() > TEXT_BYTES {
        return Err("A link holds at most 4 MB. Save the model as a file instead.");
    }
    Ok(format!("v1={}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&json, COMPRESSION_LEVEL))))
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use proptest::prelude::*;

    use super::*;
    use crate::page::store::scene::Edited;
    use crate::testing::{Pick, for_all};

    const AWKWARD: &str = "// + & # % → <script>\nG (a -> b)";

    fn packed(json: &[u8]) -> String {
        format!("#v1={}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(json, 1)))
    }

    fn full_scene() -> Scene {
        let run = serde_json::from_str(r#"{"steps":[{"a":true,"n":-2,"m":"idle"}],"loop":null,"last_inputs":{"i":1}}"#);
        let mut scene = Scene::new(AWKWARD);
        scene.options.mode = Mode::Fair;
        scene.options.flat = true;
        scene.options.timeout = None;
        scene.options.assumptions = Assumptions::Strong;
        scene.options.asynchronous = true;
        scene.view = View::Rewriting;
        scene.focus = Some("goal".into());
        scene.edited = Some(Rc::new(Edited { guarantee: "goal".into(), run: run.unwrap() }));
        scene
    }

    #[test]
    fn a_packed_link_keeps_everything() {
        assert_eq!(read(&write(&full_scene()).unwrap()), Ok(Some(full_scene())));
    }

    #[test]
    fn a_plain_link_keeps_plus_signs_and_unifies_line_endings() {
        let scene = read("#model=a+1%20%26%20%E2%86%92%0D%0Ab&mode=trr+f&view=rewriting").unwrap().unwrap();
        assert_eq!((&*scene.text, scene.options.mode, scene.view), ("a+1 & →\nb", Mode::Fair, View::Rewriting));
    }

    #[test]
    fn what_is_wrong_with_a_link_is_named() {
        for (hash, cause) in [
            ("#model=p&mode=fast", "unknown mode"),
            ("#model=p&view=x", "unknown view"),
            ("#model=p&assumptions=firm", "weak and strong"),
            ("#v2=abc", "newer version"),
            ("#model=p%20&%20q", "%26"),
            ("#model=%E2%86", "damaged"),
            ("#v1=", "damaged"),
        ] {
            assert!(read(hash).unwrap_err().contains(cause), "{hash}");
        }
        assert_eq!([read(""), read("#top")], [Ok(None), Ok(None)]);
        assert_eq!(framing("#v1=&embed&theme=dark"), Framing { embedded: true, read_only: false, dark: Some(true) });
    }

    #[test]
    fn a_link_unpacks_to_4_mb_and_no_more() {
        let json = |size: usize| format!(r#"{{"model":"{}"}}"#, " ".repeat(size - 12)).into_bytes();
        assert_eq!(read(&packed(&json(TEXT_BYTES))).unwrap().unwrap().text.len(), TEXT_BYTES - 12);
        assert_eq!(read(&packed(&json(TEXT_BYTES + 1))), Err(TOO_LARGE.into()));
        assert_eq!(read(&format!("#model={}", "a".repeat(TEXT_BYTES + 1))), Err(TOO_LARGE.into()));
        assert!(write(&Scene::new(&" ".repeat(TEXT_BYTES))).is_err());
    }

    /// Cut short, or with one byte removed, added or changed.
    fn damaged(whole: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
        (Pick::any(), 0..4, 32..127u8).prop_map(move |(place, kind, byte)| {
            let mut bytes = whole.clone();
            let place = 3 + place.below(bytes.len() - 3);
            match kind {
                0 => bytes.truncate(place),
                1 => _ = bytes.remove(place),
                2 => bytes.insert(place, byte),
                _ => bytes[place] = byte,
            }
            bytes
        })
    }

    #[test]
    fn a_damaged_link_never_opens_as_another_scene() {
        let link = write(&full_scene()).unwrap();
        for_all(5_000, damaged(link.into_bytes()), |bytes| {
            let hash = String::from_utf8(bytes).unwrap();
            assert!(read(&hash).map_or(true, |scene| scene == Some(full_scene())), "{hash}");
        });
    }

    #[test]
    fn whatever_a_well_packed_link_holds_is_refused_or_can_be_shared_again() {
        let json = serde_json::to_vec(&full_scene()).unwrap();
        let mut opened = 0;
        for_all(1_000, damaged(json), |bytes| {
            if let Ok(Some(scene)) = read(&packed(&bytes)) {
                opened += 1;
                assert_eq!(read(&write(&scene).unwrap()), Ok(Some(scene)));
            }
        });
        assert!((50..950).contains(&opened), "{opened}");
        assert!(read(&packed(format!(r#"{{"edited":{}"#, "[".repeat(100_000)).as_bytes())).is_err());
    }
}
