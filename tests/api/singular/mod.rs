//! Point, line and plane singularities.

mod cases;
mod judge;
mod oracle;

mod adaptive;
mod boundary;
mod compressed;
mod crack_tip;
mod curved;
mod dimensions;
mod far_out;
mod flat;
mod grazing;
mod known_values;
mod meshes;
mod options;
mod paper;
mod small_features;
mod thin;
