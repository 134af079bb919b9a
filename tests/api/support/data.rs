//! Other people's meshes, from the folder that `SBC_TEST_DATA` names. Their licences keep them out of
//! the repository, so a test that reads them is marked `#[ignore = "needs SBC_TEST_DATA"]`. `make test` includes
//! those when the variable is set.

use std::path::PathBuf;

use serde_json::{Value, from_value};

use super::grid::Grid;
use super::shape::Shape;

pub struct File {
    pub name: String,
    pub json: Value,
}

/// Every JSON file of a folder, by name. Without the data it panics, so that no test passes for lack of it.
pub fn folder(folder: &str) -> Vec<File> {
    let root = std::env::var_os("SBC_TEST_DATA").filter(|root| !root.is_empty());
    let root = root.expect("this test needs SBC_TEST_DATA, and must be marked as ignored");
    let folder = PathBuf::from(root).join(folder);
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    paths.sort();
    assert!(!paths.is_empty(), "{} holds no JSON file", folder.display());
    let read = |path: &PathBuf| File {
        name: path.file_stem().unwrap().to_str().unwrap().to_owned(),
        json: serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap(),
    };
    paths.iter().map(read).collect()
}

/// The polygon meshes and then the polyhedron meshes.
pub fn meshes() -> impl Iterator<Item = File> {
    ["mesh2d", "mesh3d"].into_iter().flat_map(folder)
}

/// The one cell of the named file.
pub fn polyhedron(files: &[File], name: &str) -> Shape {
    files.iter().find(|file| file.name == name).expect(name).grid().cell(0)
}

impl File {
    pub fn grid(&self) -> Grid {
        let points = from_value(self.json["vertices"].clone()).unwrap();
        let cells = self.json["cells"].clone();
        if let Some(faces) = self.json.get("faces") {
            return Grid {
                points,
                faces: from_value(faces.clone()).unwrap(),
                cells: from_value(cells).unwrap(),
            };
        }
        let faces: Vec<Vec<usize>> = from_value(cells).unwrap();
        Grid { points, cells: (1..=faces.len() as i32).map(|k| vec![k]).collect(), faces }
    }

    pub fn total_measure(&self) -> f64 {
        self.json["stats"]["volume_sum"].as_f64().unwrap()
    }
}
