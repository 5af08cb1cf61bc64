//! From the arguments to the submissions of a class: files, links, folders and patterns.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::links::as_link;
use super::submissions::{belonging_to, pick, read};
use crate::check::grading::Submission;
use crate::cli::input::InputFile;

pub struct HandedIn {
    pub source: String,
    pub answers: Result<Submission, String>,
    /// The names of the other files in a student's folder.
    pub passed_over: Vec<String>,
}

#[derive(Default)]
pub struct Class {
    pub submissions: Vec<HandedIn>,
    /// The arguments that are folders with no submission in them.
    pub empty_folders: Vec<PathBuf>,
}

/// The shells of Windows leave `*` and `?` to the program.
fn expanded(argument: &OsString) -> Vec<OsString> {
    let is_pattern =
        |text: &&str| text.contains(['*', '?']) && as_link(argument).is_none() && !Path::new(text).exists();
    // A bracket is part of a name there.
    let found = argument.to_str().filter(is_pattern).and_then(|text| glob::glob(&text.replace('[', "[[]")).ok());
    let paths: Vec<_> = found.into_iter().flatten().flatten().map(PathBuf::into_os_string).collect();
    if paths.is_empty() { vec![argument.clone()] } else { paths }
}

/// The files and the folders in a folder, without what a system keeps there for itself.
fn contents(folder: &Path) -> std::io::Result<(Vec<PathBuf>, Vec<PathBuf>)> {
    let mut entries = std::fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        !name.starts_with('.') && !["__MACOSX", "Thumbs.db", "desktop.ini"].contains(&&*name)
    });
    entries.sort_by_key(|entry| entry.file_name());
    // A symbolic link counts as a file, so that none leads round in a circle.
    let (folders, files): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    Ok((files.iter().map(|entry| entry.path()).collect(), folders.iter().map(|entry| entry.path()).collect()))
}

impl HandedIn {
    fn new(source: &Path, answers: Result<Submission, String>) -> Self {
        Self { source: source.to_string_lossy().into(), answers, passed_over: vec![] }
    }

    fn read(source: &Path, exercise: &InputFile) -> Self {
        Self::new(source, read(source.as_os_str()).and_then(|parts| pick(exercise, &parts)))
    }

    /// The one submission among a student's files, if none of the others could be meant for this exercise.
    fn among(files: &[PathBuf], exercise: &InputFile) -> Option<Self> {
        let is_beside_the_point = |file: &&PathBuf| match read(file.as_os_str()) {
            Ok(parts) => {
                parts.iter().all(|part| !part.answers.0.is_empty()) && belonging_to(exercise, &parts).is_empty()
            }
            Err(_) => {
                file.extension().is_some_and(|ending| ["json", "txt", "html"].iter().all(|known| ending != *known))
            }
        };
        let (others, own): (Vec<_>, Vec<_>) = files.iter().partition(is_beside_the_point);
        let [only] = own[..] else { return None };
        let passed_over = others.iter().filter_map(|file| Some(file.file_name()?.to_string_lossy().into())).collect();
        Some(Self { passed_over, ..Self::read(only, exercise) })
    }
}

impl Class {
    pub fn read(arguments: &[OsString], exercise: &InputFile) -> Self {
        let paths: Vec<PathBuf> = arguments.iter().flat_map(expanded).map(PathBuf::from).collect();
        let mut class = Self::default();
        for path in &paths {
            if !path.is_dir() {
                class.submissions.push(HandedIn::read(path, exercise));
                continue;
            }
            let before = class.submissions.len();
            class.read_folder(path, paths.len() > 1, exercise);
            if class.submissions[before..].iter().all(|found| found.answers.is_err()) {
                class.empty_folders.push(path.clone());
            }
        }
        class
    }

    /// A folder beside others is taken for one student's.
    fn read_folder(&mut self, folder: &Path, is_one_students: bool, exercise: &InputFile) {
        let (mut files, folders) = match contents(folder) {
            Ok(found) => found,
            Err(error) => {
                return self.submissions.push(HandedIn::new(folder, Err(format!("it cannot be read: {error}"))));
            }
        };
        let own_copy = std::fs::canonicalize(&exercise.name).ok();
        files.retain(|file| own_copy.is_none() || file.canonicalize().ok() != own_copy);
        if files.is_empty() && folders.is_empty() {
            return self.submissions.push(HandedIn::new(folder, Err("the folder is empty".into())));
        }
        match is_one_students.then(|| HandedIn::among(&files, exercise)).flatten() {
            Some(only) => self.submissions.push(only),
            None => self.submissions.extend(files.iter().map(|file| HandedIn::read(file, exercise))),
        }
        folders.iter().for_each(|inner| self.read_folder(inner, true, exercise));
    }
}
