//! Where a goal starts: the engine's terms as the unit sees them, and the errors that go back.

#[cfg(feature = "dashu-04")]
mod dashu_04;
mod declarations;
mod direction;
mod engine;
mod error;
mod goal;
mod list;
pub(crate) mod names;
mod postfix;
mod view;
mod walk;

pub(crate) use declarations::Declarations;
pub use declarations::DeclareError;
pub use engine::{Host, Numbers};
pub use error::{Culprit, Error, ErrorKind};
pub use goal::Goal;
pub use list::{List, ListItem, ListPart};
pub use postfix::Postfix;
pub(crate) use postfix::Tree;
pub use view::View;
pub(crate) use walk::{NodeBudget, Visitor, walk};
