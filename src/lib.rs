//! Scaled boundary cubature behind a C interface.
