//! The last stage: writes the bytecode.
//!
//! | module | job |
//! |---|---|
//! | `program` | Emits the predicate and all that it calls |
//! | `call_graph` | Lists those procedures, and finds which have at most one answer, and which may give lists |
//! | `procedure` | Chains the clauses of one |
//! | `cursor` | Steps through the rows of its table |
//! | `control_flow`, `calls`, `library_calls` | Emit the statements of a clause |
//! | `unification` | Emits unifications, and builds lists |
//! | `writer` | Knows what is bound, and emits expressions |
//! | `choices` | Knows where failure goes |
//! | `assembler` | Lays out labels and locals |

mod assembler;
mod call_graph;
mod calls;
mod choices;
mod control_flow;
mod cursor;
mod library_calls;
mod procedure;
mod program;
mod unification;
mod writer;

pub(crate) use program::Answers;
