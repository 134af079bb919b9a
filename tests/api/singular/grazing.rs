//! Slivers and grazing angles, which random cases seldom reach.

use super::cases::clipped;
use super::judge::{Case, Tally};
use crate::support::*;

fn ell() -> Shape {
    shapes::lattice_polygon(&[0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2])
}

#[track_caller]
fn assert_holds(name: &str, case: Case, region: &Region) {
    let mut tally = Tally::default();
    for in_weights in [true, false] {
        tally.add(Case { in_weights, ..case.clone() }.verdict(region), ("kernel in weights", in_weights));
    }
    tally.finish(name);
}

#[test]
fn a_line_along_an_edge_of_a_cut_side() {
    let (cell, point) = (shapes::prism(&ell(), 0.0, 1.5), [1.0, 1.0, 0.75]);
    let normal = [0.09475060410974402, -0.6158486703381172, -0.782146238413004];
    let near_a_vertex = [1.9999972114066196, 0.9999992084768624, 0.8711428415901175];
    let set = Singularity::new(&near_a_vertex, &[&[0.0, -0.36059011489391146, 0.6288581988171477]], 1.1);
    let [below, _] = cell.region().split(&cut::Plane::new(&point, &normal));
    assert_holds("line, cut side", Case::new(&clipped(&cell, &point, &normal), &set, 0, 1e-7), &below);
}

#[test]
fn a_plane_that_shaves_an_edge() {
    let cell = shapes::prism(&ell(), 0.0, 1.5);
    let point = [1.999999999777858, 2.2214200079981615e-10, 1.027712806173295];
    let directions: [&[f64]; 2] =
        [&[0.0, 0.0, -1.5], &[-0.03643472356763523, 0.8960764484189784, -0.4424019772869238]];
    let case = Case::new(&cell, &Singularity::new(&point, &directions, 0.5), 4, 1e-12);
    assert_holds("plane, shaved edge", case, &cell.region());
}

#[test]
fn a_line_that_shaves_a_corner() {
    let cell = shapes::polygon(&[
        [-0.5729962221753275, -0.6686579921559171],
        [0.8032361092203503, 0.24392233273798009],
        [-0.003106824761059279, 0.9854643307829798],
    ]);
    let (point, direction) =
        ([-0.572996125488527, -0.6686581379660966], [1.3592070158187923, 0.9085519147905871]);
    let case = Case::new(&cell, &Singularity::new(&point, &[&direction], 0.5), 6, 1e-12);
    assert_holds("line, shaved corner", case, &cell.region());
}

#[test]
fn a_point_on_a_vertex_of_a_far_nonconvex_polygon() {
    let cell = shapes::polygon(&[
        [-1696.2393711182829, 2263.3541472487796],
        [-1694.2922164786714, 2263.810862487675],
        [-1694.5205740981191, 2264.784439807481],
        [-1695.494151417925, 2264.556082188033],
        [-1695.7225090373727, 2265.529659507839],
        [-1696.6960863571785, 2265.301301888391],
    ]);
    let case = Case::new(&cell, &Singularity::at(&cell.points[0], 0.5), 8, 1e-12);
    assert_holds("point, far L", case, &cell.region());
}

#[test]
fn a_point_near_a_vertex_of_a_far_nonconvex_prism() {
    let points = [
        [-1240.1694182108686, 1521.4368836046651, 3891.941626404723],
        [-1238.1029722342475, 1520.2289545341553, 3893.750136395385],
        [-1236.348573910188, 1519.6805138021396, 3891.3792084580573],
        [-1237.0373892357281, 1520.0831568256428, 3890.776371794503],
        [-1238.2069881184348, 1520.44878398032, 3892.3569904193887],
        [-1238.895803443975, 1520.8514270038233, 3891.7541537558345],
        [-1237.7262045612686, 1520.4857998491461, 3890.173535130949],
        [-1238.4150198868088, 1520.8884428726494, 3889.5706984673952],
        [-1239.7409989527887, 1522.3337993150665, 3892.051167026145],
        [-1237.6745529761677, 1521.1258702445566, 3893.859677016807],
        [-1235.920154652108, 1520.577429512541, 3891.488749079479],
        [-1236.6089699776483, 1520.9800725360442, 3890.885912415925],
        [-1237.7785688603549, 1521.3456996907214, 3892.4665310408104],
        [-1238.467384185895, 1521.7483427142247, 3891.8636943772563],
        [-1237.2977853031887, 1521.3827155595475, 3890.283075752371],
        [-1237.9866006287289, 1521.7853585830508, 3889.680239088817],
    ];
    let cell = Shape { points: points.map(Vec::from).into(), ..shapes::u_prism() };
    let set = Singularity::at(&[-1237.6779306368337, 1521.1241110798242, 3893.8575564631365], 1.7);
    assert_holds("point, far U prism", Case::new(&cell, &set, 1, 1e-10), &cell.region());
}
