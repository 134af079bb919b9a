//! Every option, mixed freely, on a region of any kind.

use std::ptr::null;

use super::draw_degree_and_scheme;
use crate::cells::draw_flat;
use crate::curved::draw_closed;
use crate::input::Input;
use crate::invariants::*;
use crate::polytopes::draw_by_facets;
use crate::support::adaptive::Goal;
use crate::support::*;
use crate::trace;

pub fn options(bytes: &[u8]) {
    let (head, tail) = bytes.split_at(bytes.len().min(64));
    let (input, shape) = (&mut Input(head), &mut Input(tail));
    let kind = input.below(16);
    let case = match kind {
        13 => draw_box(shape),
        14 => draw_by_facets(shape),
        15 => draw_closed(shape),
        _ => draw_flat(shape),
    };
    let Some(case) = case else { return };
    let settings = Settings::draw(input, &case);
    trace!("{settings:?}");
    let Some(options) = allowed(settings.options()) else { return };
    let build = if settings.on_boundary { Rule::build_boundary } else { Rule::build };
    let Some(rule) = allowed(Rule::with(|rule| build(rule, &case.region, Some(&options)))) else { return };
    assert_well_formed(&rule, settings.degree, settings.scheme);

    // The limit is on points held at once, which may be more than the rule keeps.
    if rule.size() > 1 {
        let mut tight = settings.options().unwrap();
        tight.set_max_points(rule.size() as i64 - 1).unwrap();
        let refused = Rule::with(|rule| build(rule, &case.region, Some(&tight))).unwrap_err();
        assert!(refused.status == SBC_ERR_LIMIT || map_gave_up(&refused), "{refused:?}");
    }
    if !settings.on_boundary {
        assert_callback_sees_the_rule(&case, &options, &rule);
    }
    if !settings.on_boundary && settings.orders.is_empty() && input.one_in(4) {
        assert_adaptivity_agrees(&case, &settings, &options, &rule);
    }
    let is_curved = kind == 15;
    let tolerance = if is_curved { settings.tolerance } else { 0.0 };
    match (&settings.singularity, settings.orders.is_empty(), settings.on_boundary) {
        (None, true, false) => {
            case.assert_rule_gives_moments(rule.all(), settings.degree, tolerance, settings.scheme)
        }
        (None, true, true) => {
            case.assert_boundary_gives_moments(rule.all(), settings.degree, tolerance, settings.scheme)
        }
        (None, false, false) if !is_curved && settings.orders.iter().all(|&order| order >= 3) => {
            case.assert_rule_gives_moments(rule.all(), 1, 0.0, settings.scheme);
        }
        (Some(singularity), true, false) => assert_kernel_integrals(&case, &settings, singularity, &rule),
        _ => {}
    }
}

fn draw_box(input: &mut Input) -> Option<Case> {
    let dim = 1 + input.below(4);
    let low = input.direction(dim);
    let high: Point = low.iter().map(|x| x + input.pick(&[1.0, 0.3, 1e-3, 0.0])).collect();
    trace!("box from {low:?} to {high:?}");
    let corner = |k: usize| (0..dim).map(|a| [&low, &high][k >> a & 1][a]).collect();
    let corners: Vec<Point> = (0..1 << dim).map(corner).collect();
    Some(Case::new(Region::of_box(&low, &high), &corners))
}

#[derive(Clone, Debug)]
struct Singularity {
    point: Point,
    directions: Vec<Point>,
    beta: f64,
    in_weights: bool,
    family: i32,
    alpha: f64,
    transfer: bool,
}

impl Singularity {
    fn draw(input: &mut Input, case: &Case) -> Singularity {
        let (dim, point) = (case.dim(), input.point_near(&case.points, case.size));
        let directions: Vec<Point> = (0..input.below(dim))
            .map(|_| match input.one_in(2) {
                true => step(&input.point_near(&case.points, case.size), -1.0, &point),
                false => input.direction(dim),
            })
            .collect();
        // Few values, since each new one is slow to tabulate.
        let beta = input.pick(&[0.5, 1.0, 0.0, 1.5]);
        let (family, alpha) = (input.pick(&[0, 0, 0, 1]), input.pick(&[1.0, 1.0, 1.0, 2.0, 0.0, 1.5]));
        Singularity {
            point,
            directions,
            beta,
            in_weights: input.one_in(2),
            family,
            alpha,
            transfer: input.one_in(3),
        }
    }

    fn set(&self, options: &Options) -> Outcome {
        let (dim, set_dim) = (self.point.len() as i32, self.directions.len() as i32);
        let (point, directions) = (self.point.as_ptr(), self.directions.concat());
        let directions = if set_dim == 0 { null() } else { directions.as_ptr() };
        unsafe {
            outcome(sbc_options_set_singularity(options.0, dim, set_dim, point, directions, self.beta))?;
            outcome(sbc_options_set_kernel_in_weights(options.0, self.in_weights.into()))?;
            outcome(sbc_options_set_radial(options.0, self.family, self.alpha))?;
            outcome(sbc_options_set_transfer(options.0, self.transfer.into()))
        }
    }
}

#[derive(Clone, Debug)]
struct Settings {
    degree: usize,
    scheme: i32,
    tolerance: f64,
    on_boundary: bool,
    center: Option<Point>,
    orders: Vec<i32>,
    singularity: Option<Singularity>,
}

impl Settings {
    fn draw(input: &mut Input, case: &Case) -> Settings {
        let (mut degree, scheme) = draw_degree_and_scheme(input);
        let (tolerance, on_boundary) = (input.pick(&[1e-4, 1e-2, 1e-7]), input.one_in(4));
        let n_orders = input.pick(&[0, 0, 0, 0, 1, case.dim()]);
        let orders = (0..n_orders).map(|_| input.pick(&[3, 1, 2, 4])).collect();
        let singularity = (!input.one_in(3)).then(|| Singularity::draw(input, case));
        let center = input.one_in(3).then(|| input.point_near(&case.points, case.size));
        if singularity.is_none() && case.dim() < 4 && input.one_in(8) {
            degree = if case.dim() == 3 { 5 } else { input.pick(&[7, 12]) };
        }
        Settings { degree, scheme, tolerance, on_boundary, center, orders, singularity }
    }

    fn options(&self) -> Outcome<Options> {
        let mut options = limited_options(self.degree, self.scheme);
        options.set_tolerance(self.tolerance)?;
        options.set_orders(&self.orders)?;
        if let Some(center) = &self.center {
            options.set_center(center.len() as i32, Some(center))?;
        }
        self.singularity.iter().try_for_each(|singularity| singularity.set(&options))?;
        Ok(options)
    }
}

fn assert_callback_sees_the_rule(case: &Case, options: &Options, rule: &Rule) {
    let total = match case.region.integrate(Some(options), 1, &pointwise(|_, value| value[0] = 1.0)) {
        Err(failure) if map_gave_up(&failure) => return,
        total => total.unwrap(),
    };
    let (sums, magnitude) = case.sums(rule.all(), 0, |_| 1.0);
    assert_near(&total, &sums, (1e-10 + case.accuracy) * magnitude, "callback against rule");
}

/// The integral of a linear function, times the kernel if the weights hold it.
fn assert_adaptivity_agrees(case: &Case, settings: &Settings, options: &Options, rule: &Rule) {
    let beta = settings.singularity.as_ref().map_or(0.0, |singularity| singularity.beta);
    let has_weights = settings.singularity.as_ref().is_none_or(|singularity| singularity.in_weights);
    let (center, size) = (&case.center, case.size);
    let f = pointwise(|x, values| values.copy_from_slice(&[1.0, (x[0] - center[0]) / size]));
    let found = case.region.adaptive(Some(options), 2, Goal { budget: 50_000, ..Goal::relative(1e-6) }, &f);
    trace!("{found:?}");
    if allowed(found.outcome).is_none() || !has_weights || settings.degree == 0 || case.accuracy > 1e-9 {
        return;
    }
    let (sums, magnitude) = case.sums(rule.all(), 1, |_| 1.0);
    let slack = (settings.tolerance + 1e-4) * magnitude + kernel_round_off(case, beta);
    assert_near(&found.values, &sums[..2], slack, "adaptive integral against rule");
}

/// Round-off in the set's position changes a strong kernel's integral by far more than itself.
fn kernel_round_off(case: &Case, beta: f64) -> f64 {
    case.accuracy.sqrt() * 0.1 * case.size.powf(case.dim() as f64 - beta)
}

/// With no kernel the rule gives the moments. With one, a rule of a degree more and a finer tolerance agrees.
fn assert_kernel_integrals(case: &Case, settings: &Settings, singularity: &Singularity, rule: &Rule) {
    if singularity.beta == 0.0 {
        return case.assert_rule_gives_moments(
            rule.all(),
            settings.degree,
            settings.tolerance,
            settings.scheme,
        );
    }
    if !singularity.in_weights || case.accuracy > 1e-11 {
        return;
    }
    let (degree, tolerance) = (settings.degree + 1, 0.1 * settings.tolerance);
    let finer =
        Settings { degree, tolerance, scheme: SBC_SCHEME_DEFAULT, ..settings.clone() }.options().unwrap();
    let Some(finer) = allowed(Rule::with(|rule| rule.build(&case.region, Some(&finer)))) else { return };
    let [(got, magnitude), (expected, finer_magnitude)] =
        [rule, &finer].map(|rule| case.sums(rule.all(), settings.degree, |_| 1.0));
    let slack =
        1.1 * settings.tolerance * magnitude.max(finer_magnitude) + kernel_round_off(case, singularity.beta);
    assert_near(&got, &expected, slack, "singular rule against a finer one");
}
