//! The trimmed NURBS solids among the data files.

use serde_json::{Value, from_value};

use super::data::File;
use super::nurbs::Nurbs;
use super::patch::{Body, Patch};

/// The numbers of a list, or of a list of lists.
fn numbers(json: &Value) -> Vec<f64> {
    json.as_array()
        .map_or_else(|| vec![json.as_f64().unwrap()], |list| list.iter().flat_map(numbers).collect())
}

fn trim(json: &Value) -> Patch {
    let degree = json["degree"].as_i64().unwrap() as i32;
    let curve = Nurbs::curve(degree, &numbers(&json["knots"]), &numbers(&json["points"]));
    curve.weighted(&numbers(&json["weights"])).patch()
}

fn face(json: &Value, flags: i32) -> Patch {
    let surface = Nurbs {
        degrees: from_value(json["degree"].clone()).unwrap(),
        sizes: from_value(json["size"].clone()).unwrap(),
        knots: Some([numbers(&json["knots_u"]), numbers(&json["knots_v"])].concat()),
        points: numbers(&json["points"]),
        weights: Some(numbers(&json["weights"])),
    };
    let trims = Body::new(2, json["trims"].as_array().unwrap().iter().map(trim));
    let patch = surface.patch().over(trims.try_region(flags).unwrap());
    if json["reversed"] == true { patch.reversed() } else { patch }
}

impl File {
    pub fn body(&self) -> Body {
        self.body_with(0)
    }

    /// The solid, with these flags for the end of each face's trims.
    pub fn body_with(&self, flags: i32) -> Body {
        Body::new(3, self.json["patches"].as_array().unwrap().iter().map(|json| face(json, flags)))
    }

    /// A figure that was worked out from the file alone.
    pub fn check(&self, name: &str) -> f64 {
        self.json["check"][name].as_f64().unwrap()
    }

    /// The point about which `check("volume")` was taken.
    pub fn reference_centroid(&self) -> Vec<f64> {
        numbers(&self.json["reference"]["centroid"])
    }
}
