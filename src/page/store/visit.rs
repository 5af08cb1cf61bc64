//! What an entry of a tab's history holds, so that Back and a reload return to what it showed.

use serde::{Deserialize, Serialize};

use super::scene::Scene;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Visit {
    /// Left out while the user types: the draft is then newer than any copy here could be.
    pub scene: Option<Scene>,
    /// Its key.
    pub draft: Option<String>,
    /// Whether the draft was there before this tab came to it.
    pub is_draft_found: bool,
    /// The id of the example that the text began as.
    pub example: Option<String>,
    pub size: Option<usize>,
    /// The name of the file that the text began as.
    pub file: Option<String>,
    pub dark: Option<bool>,
    pub read_only: bool,
    /// Whether the tab was opened from an embed whose storage it cannot reach.
    pub is_apart_from_embed: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "version")]
enum VersionedVisit {
    #[serde(rename = "1")]
    Version1(Visit),
}

impl Visit {
    pub fn read(json: &str) -> Option<Self> {
        let VersionedVisit::Version1(visit) = serde_json::from_str(json).ok()?;
        Some(visit)
    }

    pub fn write(&self) -> String {
        serde_json::to_string(&VersionedVisit::Version1(self.clone())).expect("a visit is plain data")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_visit_of_version_1_still_opens() {
        let stored = r#"{"version":"1","scene":{"model":"G p"},"draft":"altl.draft.1","example":"writers","size":4}"#;
        let visit = Visit::read(stored).unwrap();
        assert_eq!((&visit.scene, visit.size), (&Some(Scene::new("G p")), Some(4)));
        assert_eq!(Visit::read(&visit.write()), Some(visit));
        assert_eq!(Visit::read(&stored.replacen('1', "2", 1)), None);
    }
}
