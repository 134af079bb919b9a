//! Level sets for an element, and its rules mapped into space.

use std::ptr::null_mut;

use nalgebra::{Matrix3, Vector3};

use super::elements::{Element, Kind};
use super::family::{Family, Polynomials, only_one};

use crate::support::crack::Cracked;
use crate::support::level_set::Function;
use crate::support::*;

/// The values of φ and ψ at a point of space, each with its gradient.
pub type Levels<'a> = &'a (dyn Fn(Xyz) -> [(f64, Xyz); 2] + Sync);

/// From the values at these nodes of the parent.
pub fn nodal(kind: Kind, nodes: &[Xyz], values: &[[f64; 2]]) -> [LevelSet; 2] {
    let nodes: Vec<f64> = nodes.iter().flat_map(|x| x[..kind.dim()].to_vec()).collect();
    [0, 1].map(|set| {
        let mut own = LevelSet::new();
        own.set_nodal(kind.0, &nodes, &values.iter().map(|y| y[set]).collect::<Vec<_>>()).unwrap();
        own
    })
}

pub fn polynomial(degree: usize, center: &[f64], coefficients: &[f64]) -> LevelSet {
    let mut own = LevelSet::new();
    own.set_polynomial(center.len(), degree, Some(center), 1.0, coefficients).unwrap();
    own
}

/// What `f` borrows must outlive the level set's use. The closure itself is leaked.
pub fn function(dim: usize, f: impl Fn(Xyz) -> (f64, Xyz) + Sync) -> LevelSet {
    let f: Function = Box::leak(Box::new(move |x: &[f64]| f(padded(x))));
    LevelSet::of_function(dim, Box::leak(Box::new(f)), 0.0)
}

/// How a test gives its level sets to the library.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// At the element's own nodes, which is exact for those that are linear in space.
    OwnNodes,
    /// At the nodes of the full space of this degree.
    Nodes(usize),
    Function,
}

impl Element {
    pub fn level_sets(&self, form: Form, levels: Levels) -> [LevelSet; 2] {
        let values = |places: &[Xyz]| places.iter().map(|&x| levels(x).map(|own| own.0)).collect::<Vec<_>>();
        match form {
            Form::OwnNodes => nodal(self.kind, &self.kind.own_nodes(), &values(&self.places)),
            Form::Nodes(degree) => {
                let nodes = self.kind.nodes(degree);
                nodal(self.kind, &nodes, &values(&nodes.iter().map(|&t| self.map(t).0).collect::<Vec<_>>()))
            }
            Form::Function => [0, 1].map(|set| {
                function(self.kind.dim(), move |parent| {
                    let (x, jacobian) = self.map(parent);
                    let (value, gradient) = levels(x)[set];
                    (value, (jacobian.transpose() * Vector3::from(gradient)).into())
                })
            }),
        }
    }
}

impl Family {
    /// Adds a cell's rules through a map: with det J, with Nanson's formula, and with the image of the tangent.
    /// It checks that weights are positive, and that each point is where its part is.
    pub fn add_rules(
        &mut self,
        rules: &Cracked,
        map: &dyn Fn(Xyz) -> (Xyz, Matrix3<f64>),
        levels: Levels,
        polynomials: Polynomials,
    ) {
        let mut values = Vec::new();
        let sides = (0..rules.volume.parts()).map(|side| (side, rules.volume.part(side)));
        for (part, samples) in sides.chain([(2, rules.surface.part(0)), (3, rules.front.part(0))]) {
            for (k, (parent, weight)) in samples.iter().enumerate() {
                let (x, jacobian) = map(padded(parent));
                let ([(phi, slope), (psi, _)], det) = (levels(x), jacobian.determinant());
                let slack = 1e-13 * norm(&slope) * (1.0 + norm(&x));
                let is_placed = match part {
                    0 | 1 => phi * [-1.0, 1.0][part] > -0.02 * slack && [phi, psi] != [0.0; 2],
                    _ => {
                        phi.abs() <= slack
                            && if part == 2 { psi < slack && psi != 0.0 } else { psi.abs() <= slack }
                    }
                };
                assert!(
                    weight > 0.0 && is_placed,
                    "part {part} has the weight {weight} at φ {phi:e}, ψ {psi:e}"
                );
                polynomials(x, &mut values);
                if part < 2 {
                    self.add_volume(part, [phi, psi], &values, weight * det.abs());
                    continue;
                }
                let direction = Vector3::from(padded(samples.normal(k)));
                assert!((direction.norm() - 1.0).abs() < 1e-14);
                if part == 2 {
                    let normal = jacobian.try_inverse().unwrap().transpose() * direction * det.abs();
                    self.add_surface(psi, &values, weight, normal.into());
                } else if samples.dim == 2 {
                    self.add_front(&values, weight, (jacobian * direction).normalize().into());
                } else {
                    self.add_front(&values, weight, (jacobian * direction * det.signum()).into());
                }
            }
        }
    }

    /// Over one cell in its own coordinates.
    pub fn of_cell(rules: &Cracked, levels: Levels, polynomials: Polynomials) -> Family {
        let mut sums = Family::new(polynomials);
        sums.add_rules(rules, &|x| (x, Matrix3::identity()), levels, polynomials);
        sums
    }

    pub fn of_mesh(
        mesh: &[Element],
        form: Form,
        levels: Levels,
        polynomials: Polynomials,
        options: &Options,
    ) -> Family {
        let (mut sums, mut rules, parent) = (Family::new(polynomials), Cracked::new(), mesh[0].kind.parent());
        for element in mesh {
            rules.build(&parent, &element.level_sets(form, levels), options).unwrap();
            for (k, rule) in [&rules.volume, &rules.surface, &rules.front].into_iter().enumerate() {
                let outside = rule.all().iter().find(|(x, _)| !element.kind.holds(x));
                let values =
                    || element.places.iter().map(|&x| levels(x).map(|own| own.0)).collect::<Vec<_>>();
                assert!(outside.is_none(), "rule {k} has {outside:?} outside, for the values {:?}", values());
            }
            sums.add_rules(&rules, &|parent| element.map(parent), levels, polynomials);
        }
        sums
    }

    /// The crack's area and the front's length, with no volume rule.
    pub fn measures(mesh: &[Element], form: Form, levels: Levels, options: &Options) -> [f64; 2] {
        let (mut sums, rules, parent) = (Family::new(&only_one), Cracked::new(), mesh[0].kind.parent());
        for element in mesh {
            let [phi, psi] = element.level_sets(form, levels);
            let (surface, front) = (rules.surface.0, rules.front.0);
            outcome(unsafe {
                sbc_rule_build_crack(null_mut(), surface, front, parent.0, phi.0, psi.0, options.0)
            })
            .unwrap();
            sums.add_rules(&rules, &|parent| element.map(parent), levels, &only_one);
        }
        [sums.area()[0], sums.front[0][0]]
    }

    /// Asserts the tolerance of all three rules.
    #[track_caller]
    pub fn assert_meets(&self, truth: &Family, dim: usize, diameter: f64, tolerance: f64, what: &str) {
        let errors = self.errors(truth, dim, diameter);
        assert!(
            errors.iter().all(|&error| error <= tolerance),
            "{what}: off by {errors:?}, at {tolerance:e}"
        );
    }
}
