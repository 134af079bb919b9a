//! Rules for elements with crack-tip enrichment.

mod cells;
mod elements;
mod family;
mod meshes;
mod oracle;
mod placement;
mod refusals;
mod rules;
