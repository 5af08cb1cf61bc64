//! Draws the pictures of the guide from the scenes beside them, and holds the files to that.

use std::path::Path;
use std::rc::Rc;

use serde::Deserialize;

use super::subject::Subject;
use super::table::{TraceLayout, TraceTable};
use crate::check::options::Options;
use crate::check::report::Run;
use crate::collections::Set;
use crate::logic::{BlockId, Truth};
use crate::model::Model;
use crate::present::gallery::Selection;
use crate::present::picture::Picture;
use crate::present::wiring;

/// The JSON of a packed link, which may name an example in place of its model.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Scene {
    model: String,
    example: String,
    local: String,
    readings: bool,
    /// What the guide says of the guarantee on this trace.
    holds: bool,
    edited: Option<Edited>,
}

#[derive(Deserialize)]
struct Edited {
    guarantee: String,
    run: Run,
}

fn draw(scene: Scene) -> Picture {
    let text = Selection::named(&scene.example, None).map_or(scene.model, Selection::text);
    let model = Rc::new(Model::parse(&text).unwrap());
    let Some(Edited { guarantee, run }) = scene.edited else {
        return wiring::outline(&model, BlockId::TOP, None).unwrap();
    };
    let subject = Subject::new(model.clone(), model.goal_named(&guarantee).unwrap(), &Options::default());
    let trace = subject.trace(&run).unwrap();
    let judgement = subject.judge(&trace);
    assert_eq!(
        (judgement.broken, judgement.goal),
        (vec![], if scene.holds { Truth::Yes } else { Truth::No }),
        "{guarantee}"
    );
    let layout = TraceLayout { local: scene.local, has_readings: scene.readings };
    TraceTable::laid_out(&subject, &trace, &Set::default(), &layout).picture(&guarantee)
}

#[test]
fn each_picture_is_drawn_from_a_run_of_its_model() {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures").read_dir().unwrap();
    let scenes: Vec<_> =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().unwrap() == "json").collect();
    assert!(!scenes.is_empty());
    for scene in scenes {
        let drawn = draw(serde_json::from_slice(&std::fs::read(&scene).unwrap()).unwrap()).svg();
        let file = scene.with_extension("svg");
        if std::env::var("INSTA_UPDATE").is_ok_and(|when| when == "always") {
            std::fs::write(&file, &drawn).unwrap();
        }
        assert!(std::fs::read_to_string(&file).unwrap() == drawn, "{} is out of date", file.display());
    }
}
