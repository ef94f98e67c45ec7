//! What the fuzz targets share: a model of goals, generators for it, an oracle, and the checks.

pub mod check;
pub mod generate;
pub mod model;
pub mod oracle;
pub mod product;
pub mod sweep;
