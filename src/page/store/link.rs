//! The part of an address after `#`: the plain form that any script can write, and the packed form of Share.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::dated_answers::CarriedAnswers;
use super::scene::Scene;
use super::settings::{self, Field};
use crate::export::packed::{DAMAGED, TOO_LARGE, pack, unpack};
use crate::present::gallery::Selection;
use crate::syntax::limits::TEXT_BYTES;

/// Chromium opens no longer address, in a tab or in a frame.
const LONGEST_ADDRESS: usize = 2 << 20;
/// For the address of the site, and for the fields that follow the packed one.
const ROOM_FOR_THE_REST: usize = 2048;
const TOO_LONG: &str = "This model is too large for a link: browsers open none of over 2 MiB. Share the file instead.";
const CARRIED: &str = "own";
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'+');

/// How the page is shown. Any link may say so, beside its model.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Framing {
    pub embedded: bool,
    pub read_only: bool,
    /// Whether an embed starts with all its controls, and its trace open.
    pub expanded: bool,
    /// `None` follows the system.
    pub dark: Option<bool>,
}

fn fields(hash: &str) -> impl Iterator<Item = (&str, &str)> {
    hash.trim_start_matches('#').split('&').map(|field| field.split_once('=').unwrap_or((field, "")))
}

fn value<'a>(hash: &'a str, wanted: &str) -> Option<&'a str> {
    fields(hash).find_map(|(key, value)| (key == wanted).then_some(value))
}

/// Never fails, so that an embed with a damaged model is still an embed.
pub fn framing(hash: &str) -> Framing {
    let dark = value(hash, "theme").filter(|theme| ["light", "dark"].contains(theme)).map(|theme| theme == "dark");
    let has = |key| value(hash, key).is_some();
    Framing { embedded: has("embed"), read_only: has("readonly"), expanded: has("expanded"), dark }
}

impl Framing {
    /// Its `theme`, `readonly` and `expanded`, where they are set.
    pub fn fields(self) -> impl Iterator<Item = Field> {
        let theme = self.dark.map(|dark| ("theme", if dark { "dark" } else { "light" }.into()));
        let switches = [("readonly", self.read_only), ("expanded", self.expanded)];
        theme.into_iter().chain(switches.into_iter().filter(|&(_, is_on)| is_on).map(|(key, _)| (key, String::new())))
    }
}

/// A link with more fields.
pub fn extended(link: String, fields: impl IntoIterator<Item = Field>) -> String {
    fields.into_iter().fold(link, |link, (key, value)| match value.as_str() {
        "" => format!("{link}&{key}"),
        value => format!("{link}&{key}={}", utf8_percent_encode(value, ENCODED)),
    })
}

/// A link that takes a student's own answers along.
pub fn carrying(link: String, answers: &CarriedAnswers) -> String {
    extended(link, [(CARRIED, pack(&serde_json::to_vec(answers).expect("answers are plain data")))])
}

pub fn carried(hash: &str) -> Option<CarriedAnswers> {
    serde_json::from_slice(&unpack(value(hash, CARRIED)?).ok()?).ok()
}

/// The example that a link names in place of a text.
pub fn example(hash: &str) -> Option<Selection> {
    let id = value(hash, "example").filter(|_| value(hash, "model").or(value(hash, "v1")).is_none())?;
    Selection::named(id, value(hash, "size").and_then(|size| size.parse().ok()))
}

/// The link to an example whose text has not been changed, without the `#`.
pub fn to_example(selection: Selection, scene: &Scene) -> String {
    let size = selection.size.map(|size| ("size", size.to_string()));
    let changed = settings::changes(&Scene::of_example(selection), scene);
    extended(format!("example={}", selection.example.id()), size.into_iter().chain(changed))
}

/// The scene in a link, `None` if there is no link, or a sentence that says what is wrong.
pub fn read(hash: &str) -> Result<Option<Scene>, String> {
    let mut scene = None;
    let mut chosen = Vec::new();
    let is_version = |key: &str| key.strip_prefix('v').is_some_and(|number| number.parse::<u32>().is_ok());
    for (key, value) in fields(hash) {
        let value = percent_decode_str(value).decode_utf8().map_err(|_| DAMAGED)?;
        match key {
            "model" if value.len() > TEXT_BYTES => return Err(TOO_LARGE.into()),
            "model" => scene = Some(Scene::new(&value)),
            "v1" => scene = Some(serde_json::from_slice(&unpack(&value)?).map_err(|_| DAMAGED)?),
            "" | "embed" | "readonly" | "expanded" | "theme" | CARRIED => {}
            _ if settings::is_setting(key) => chosen.push((key, value)),
            _ if is_version(key) => return Err("This link was made by a newer version of altl.".into()),
            // Most likely the rest of a formula, and to drop it would change the model without a word.
            _ if scene.is_some() => {
                return Err("This link is damaged: an `&` in its model must be written `%26`.".into());
            }
            _ => {}
        }
    }
    if scene.is_none() && value(hash, "example").is_some() {
        scene = Some(Scene::of_example(example(hash).ok_or("This link names an example that altl does not have.")?));
    }
    let mut unused = Scene::new("");
    for (key, value) in chosen {
        settings::set(scene.as_mut().unwrap_or(&mut unused), key, &value)?;
    }
    Ok(scene)
}

/// The user's scene with just the settings in which a link differs from the one before it. `None` if the two links
/// hold different work.
pub fn adjusted(scene: &Scene, before: &str, after: &str) -> Option<Scene> {
    let before = read(before).ok()??;
    let after = read(after).ok()?.filter(|after| after.has_work_of(&before))?;
    let mut scene = scene.clone();
    for (key, value) in settings::changes(&before, &after) {
        settings::set(&mut scene, key, &value).ok()?;
    }
    Some(scene)
}

/// The packed form, without the `#`.
pub fn write(scene: &Scene) -> Result<String, &'static str> {
    let json = serde_json::to_vec(scene).expect("a scene is plain data");
    if json.len() > TEXT_BYTES {
        return Err("A link holds at most 4 MB. Share the file instead.");
    }
    let packed = format!("v1={}", pack(&json));
    if packed.len() + ROOM_FOR_THE_REST > LONGEST_ADDRESS { Err(TOO_LONG) } else { Ok(packed) }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use proptest::prelude::*;

    use super::*;
    use crate::compose::{Assumptions, Technique};
    use crate::model::Origin;
    use crate::page::store::scene::{Edited, View};
    use crate::rewrite::{Mode, Rewriting};
    use crate::testing::{Pick, for_all};

    const AWKWARD: &str = "// + & # % → <script>\nG (a -> b)";

    fn packed(json: &[u8]) -> String {
        format!("#v1={}", pack(json))
    }

    fn full_scene() -> Scene {
        let run = serde_json::from_str(r#"{"steps":[{"a":true,"n":-2,"m":"idle"}],"loop":null,"last_inputs":{"i":1}}"#);
        let mut scene = Scene::new(AWKWARD);
        scene.options.mode = Mode::Fair;
        scene.options.flat = true;
        scene.options.timeout = None;
        scene.options.assumptions = Assumptions::Strong;
        scene.options.asynchronous = true;
        scene.options.rewriting = Rewriting::Base;
        scene.options.engine = crate::Engine::Bounded;
        scene.options.bound = Some(7);
        scene.options.finite = true;
        scene.options.technique = Technique::ALL[1];
        scene.origin = Origin::Black;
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
    fn a_link_carries_a_students_answers_beside_its_scene() {
        let mut own = CarriedAnswers { answers: Default::default(), is_third_party: true };
        own.answers.set("t", "G p".into(), 1_797_865_200_000.0);
        let scene = full_scene().for_students();
        let link = carrying(write(&scene).unwrap(), &own);
        assert_eq!((&scene.focus, &scene.edited), (&None, &None));
        assert_eq!((read(&link), carried(&link)), (Ok(Some(scene)), Some(own)));
    }

    #[test]
    fn a_plain_link_keeps_plus_signs_and_unifies_line_endings() {
        let scene = read("#model=a+1%20%26%20%E2%86%92%0D%0Ab&mode=trr+f&view=rewriting").unwrap().unwrap();
        assert_eq!((&*scene.text, scene.options.mode, scene.view), ("a+1 & →\nb", Mode::Fair, View::Rewriting));
    }

    #[test]
    fn a_plain_link_takes_every_setting_of_a_packed_one() {
        let scene = Scene { text: "p".into(), edited: None, focus: Some("c.g & é".into()), ..full_scene() };
        let link = extended("model=p".into(), settings::changes(&Scene::new("p"), &scene));
        assert_eq!(read(&link), Ok(Some(scene)));
        let undone = extended(link, settings::changes(&full_scene(), &Scene::new("p")));
        assert_eq!(read(&undone).unwrap().unwrap().options, Scene::new("p").options);
    }

    #[test]
    fn a_link_to_an_example_keeps_its_size_and_settings() {
        let selection = Selection::named("writers", Some(5)).unwrap();
        let mut scene = Scene::of_example(selection);
        scene.options.mode = Mode::Fair;
        let link = to_example(selection, &scene);
        assert_eq!(link, "example=writers&size=5&mode=trr+f");
        assert_eq!((read(&link), example(&link)), (Ok(Some(scene)), Some(selection)));
        assert_eq!(example("example=writers&size=999999").unwrap().size, Some(50));
        assert_eq!(example("example=writers&model=p"), None);
    }

    #[test]
    fn a_changed_setting_leaves_the_rest_of_the_users_scene() {
        let mut own = Scene::new("mine");
        own.options.flat = true;
        let mut expected = own.clone();
        expected.options.mode = Mode::Fair;
        assert_eq!(adjusted(&own, "model=p&finite", "model=p&finite&mode=trr+f"), Some(expected));
        assert_eq!(adjusted(&own, "model=p", "model=q"), None);
    }

    #[test]
    fn no_link_is_written_that_chromium_would_not_open() {
        let noise = |index: u64| format!("{:x}", index.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(3));
        assert_eq!(write(&Scene::new(&(0..200_000).map(noise).collect::<String>())), Err(TOO_LONG));
    }

    #[test]
    fn what_is_wrong_with_a_link_is_named() {
        for (hash, cause) in [
            ("#model=p&mode=fast", "unknown mode"),
            ("#model=p&view=x", "unknown view"),
            ("#model=p&assumptions=firm", "weak and strong"),
            ("#model=p&engine=fast", "unknown engine"),
            ("#model=p&bound=-1", "a whole number"),
            ("#example=none", "does not have"),
            ("#v2=abc", "newer version"),
            ("#model=p%20&%20q", "%26"),
            ("#model=%E2%86", "damaged"),
            ("#v1=", "damaged"),
        ] {
            assert!(read(hash).unwrap_err().contains(cause), "{hash}");
        }
        assert_eq!([read(""), read("#top")], [Ok(None), Ok(None)]);
        assert_eq!(
            framing("#v1=&embed&theme=dark"),
            Framing { embedded: true, dark: Some(true), ..Framing::default() }
        );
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
