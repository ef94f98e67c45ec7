//! The lists that the unit gives. A tree cannot grow, so they are nodes past its last.

use wamalu::text::{NodeId, Term, Tree};
use wamalu::{ListItem, ListPart, Number};

enum Node {
    Number(Number),
    Empty,
    Cell([NodeId; 2]),
}

pub struct Built {
    first: usize,
    nodes: Vec<Node>,
}

impl Built {
    pub fn after(tree: &Tree) -> Self {
        Self { first: tree.nodes().len(), nodes: Vec::new() }
    }

    /// `None` for a node of the tree.
    pub fn term(&self, node: NodeId) -> Option<Term<'_>> {
        Some(match self.nodes.get(node.index().checked_sub(self.first)?)? {
            Node::Number(number) => Term::Number(number),
            Node::Empty => Term::Compound("[]", &[]),
            Node::Cell(parts) => Term::Compound(".", parts),
        })
    }

    pub fn list(&mut self, items: &[ListItem]) -> Option<NodeId> {
        ListItem::build(items, |part| {
            self.nodes.push(match part {
                ListPart::Number(number) => Node::Number(number.clone()),
                ListPart::Empty => Node::Empty,
                ListPart::Cell { head, tail } => Node::Cell([head, tail]),
            });
            NodeId::new((self.first + self.nodes.len() - 1) as u32)
        })
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.nodes.truncate(length);
    }
}
