//! The .vtu file, read back.

use std::fs::Permissions;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::PathBuf;

use crate::support::*;

fn path(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{}.vtu", std::process::id()))
}

struct Vtu(String);

impl Vtu {
    /// Writes the file, and checks that its tags nest and that its counts and indices agree.
    fn of(rule: &Rule, region: Option<&Region>, name: &str) -> Vtu {
        std::fs::write(path(name), "an older file\n".repeat(10_000)).unwrap();
        rule.write_vtk(region, &path(name)).unwrap();
        let file = Vtu(std::fs::read_to_string(path(name)).unwrap());
        std::fs::remove_file(path(name)).unwrap();

        let mut open = Vec::new();
        for tag in file.0.split('<').skip(2).map(|tag| tag.split([' ', '>']).next().unwrap()) {
            match tag.strip_prefix('/') {
                Some(closed) => assert_eq!(open.pop(), Some(closed)),
                None => open.push(tag),
            }
        }
        assert!(open.is_empty() && file.0.trim_end().ends_with("</VTKFile>"));
        let (points, cells) = (file.points().len(), file.cells().len());
        assert!(file.0.contains(&format!("NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\"")));
        assert_eq!(["weight", "part", "types"].map(|name| file.array(name).len()), [points, points, cells]);
        assert!(file.cells().concat().iter().all(|&i| i < points));
        file
    }

    fn array(&self, name: &str) -> Vec<f64> {
        let (_, rest) = self.0.split_once(&format!("Name=\"{name}\"")).expect(name);
        rest.split(['>', '<']).nth(1).unwrap().split_whitespace().map(|word| word.parse().unwrap()).collect()
    }

    fn points(&self) -> Vec<Point> {
        self.array("points").chunks(3).map(Vec::from).collect()
    }

    fn cells(&self) -> Vec<Vec<usize>> {
        let (items, ends) = (self.array("connectivity"), [vec![0.0], self.array("offsets")].concat());
        let cell =
            |end: &[f64]| items[end[0] as usize..end[1] as usize].iter().map(|&i| i as usize).collect();
        ends.windows(2).map(cell).collect()
    }
}

#[test]
fn points_weights_and_parts_read_back_exactly() {
    let options = Options::degree(3);
    for rule in [
        Region::of_box(&[0.0], &[1e-20]).rule(&options),
        shapes::u().region().boundary_rule(&options),
        Grid::assorted(3, 4).mesh().cell_rules((0, 4), &options).unwrap(),
    ] {
        let file = Vtu::of(&rule, None, "points");
        let padded = rule.all().iter().map(|(x, _)| [x, &[0.0; 2]].concat()[..3].to_vec());
        assert_eq!(file.points(), padded.collect::<Vec<_>>());
        assert_eq!(file.array("weight"), rule.all().weights);
        let parts = (0..rule.parts()).flat_map(|k| vec![k as f64; rule.part(k).weights.len()]);
        assert_eq!(file.array("part"), parts.collect::<Vec<_>>());
    }
}

#[test]
fn the_boundary_in_the_file_encloses_the_region() {
    let a_box = Region::of_box(&[1.0; 3], &[2.0, 3.0, 4.0]);
    for region in shapes::assortment(3).iter().map(|(_, shape)| shape.reversed().region()).chain([a_box]) {
        let rule = region.rule(&Options::new());
        let file = Vtu::of(&rule, Some(&region), "solid");
        let shape = Shape { points: file.points(), faces: file.cells().split_off(rule.size()) };
        assert_close(oracle::moments(&shape, 0, &Frame::origin(3))[0], region.measure());
    }
}

#[test]
fn a_polygons_boundary_is_written_as_lines() {
    let region = shapes::u().region();
    let rule = region.rule(&Options::new());
    let file = Vtu::of(&rule, Some(&region), "polygon");
    assert_eq!(file.array("types"), [vec![1.0; rule.size()], vec![3.0; 8]].concat());
    let length = |line: &Vec<usize>| norm(&step(&file.points()[line[0]], -1.0, &file.points()[line[1]]));
    assert_close(file.cells()[rule.size()..].iter().map(length).sum(), 16.0);
}

#[test]
fn an_empty_rule_makes_a_valid_file() {
    let rule = shapes::cube(1.0, 1.0).region().rule(&Options::new());
    assert!(Vtu::of(&rule, None, "empty").points().is_empty());
}

#[test]
fn a_rewritten_file_keeps_its_mode_and_owner() {
    let (rule, path) = (shapes::u().region().rule(&Options::new()), path("mode"));
    let access = || path.metadata().map(|file| (file.mode(), file.uid(), file.gid())).unwrap();
    std::fs::write(&path, "").unwrap();
    let usual = access();
    std::fs::remove_file(&path).unwrap();
    rule.write_vtk(None, &path).unwrap();
    assert_eq!(access(), usual, "a new file follows the umask");

    // Only root can give the file away.
    let _ = chown(&path, Some(1234), Some(5678));
    for mode in [0o600, 0o666, 0o750, 0o444] {
        std::fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        let before = access();
        rule.write_vtk(None, &path).unwrap();
        assert_eq!(access(), before);
    }
    std::fs::remove_file(&path).unwrap();
}

#[test]
fn a_missing_folder_is_reported_with_the_path() {
    let path = path("no-such-folder").join("rule.vtu");
    let result = shapes::u().region().rule(&Options::new()).write_vtk(None, &path);
    refused(result, SBC_ERR_IO).naming(&["sbc_rule_write_vtk", path.to_str().unwrap()]);
}

#[test]
fn unset_or_mismatched_handles_write_no_file() {
    let (rule, path) = (shapes::u().region().rule(&Options::new()), path("refused"));
    refused(Rule::new().write_vtk(None, &path), SBC_ERR_ARGUMENT);
    refused(rule.write_vtk(Some(&Region::new()), &path), SBC_ERR_ARGUMENT);
    refused(rule.write_vtk(Some(&shapes::u_prism().region()), &path), SBC_ERR_ARGUMENT)
        .naming(&["dimension"]);
    assert!(!path.exists());
}

#[test]
fn a_curved_boundary_is_written_as_facets_that_nearly_enclose_the_region() {
    for (name, body, measure) in bodies::assortment() {
        let region = body.reversed().region();
        let rule = region.rule(&Options::within(0, 1e-2));
        let file = Vtu::of(&rule, Some(&region), "curved");
        let (points, faces) = (file.points(), file.cells().split_off(rule.size()));
        let sector = |a: &[f64], b: &[f64]| (a[0] * b[1] - a[1] * b[0]) / 2.0;
        let enclosed = match body.dim {
            2 => faces
                .iter()
                .flat_map(|line| line.windows(2))
                .map(|e| sector(&points[e[0]], &points[e[1]]))
                .sum(),
            _ => oracle::moments(&Shape { points, faces }, 0, &Frame::origin(3))[0],
        };
        assert_relative(&[enclosed], &[measure], 0.05, name);
    }
}
