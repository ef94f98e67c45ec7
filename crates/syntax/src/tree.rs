//! A term as it was read, held flat, so that dropping it does not recurse.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use wamalu_value::Number;

use crate::operators::Operators;

/// A term that was read, with the place of each node in its text.
#[derive(Clone, Debug)]
pub struct Tree {
    /// Arguments before their parent, so the root is last. Never empty once reading is done.
    nodes: Vec<Node>,
    arguments: Vec<NodeId>,
    names: String,
    variables: Vec<String>,
    pub(crate) open_comment: Option<Range<usize>>,
}

/// A node of a [`Tree`]. It means nothing to any other tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The one with this [`index`](Self::index), for a host that keeps nodes of its own past a tree's.
    #[inline]
    pub const fn new(index: u32) -> Self {
        Self(index)
    }

    /// Its place among [`Tree::nodes`], for a table that runs beside the tree.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term<'a> {
    /// A number.
    Number(&'a Number),
    /// A variable, by its index in [`Tree::variables`].
    Variable(usize),
    /// A name with its arguments, of which an atom has none. A list is made of `'.'/2` and `[]`.
    Compound(&'a str, &'a [NodeId]),
}

impl Term<'_> {
    /// The [priorities](Operators::priorities) of its functor under the default flags.
    pub fn priorities(&self) -> Option<[u16; 3]> {
        let Self::Compound(name, arguments) = self else { return None };
        Operators::DEFAULT.priorities(name, arguments.len())
    }
}

#[derive(Clone, Debug)]
struct Node {
    content: Content,
    span: Span,
}

#[derive(Clone, Debug)]
enum Content {
    Number(Number),
    Variable(u32),
    Compound { name: Span, arguments: Span },
}

/// A range in half the space. The reader refuses text too long for it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span(u32, u32);

impl Span {
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self(range.start as u32, range.end as u32)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

impl Tree {
    /// The whole term.
    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// What a node is. One that this tree lacks reads as the atom `[]`.
    #[inline]
    pub fn term(&self, node: NodeId) -> Term<'_> {
        match self.nodes.get(node.0 as usize).map(|node| &node.content) {
            Some(Content::Number(number)) => Term::Number(number),
            Some(Content::Variable(index)) => Term::Variable(*index as usize),
            Some(Content::Compound { name, arguments }) => {
                Term::Compound(&self.names[name.range()], &self.arguments[arguments.range()])
            }
            None => Term::Compound("[]", &[]),
        }
    }

    /// The bytes of the text that hold a node's own token: its literal, variable, name or operator.
    pub fn span(&self, node: NodeId) -> Range<usize> {
        self.nodes.get(node.0 as usize).map_or(0..0, |node| node.span.range())
    }

    /// Every node, each after its arguments.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// The variables' names, in order of first appearance. Each `_` is a variable of its own.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The `%` comment that follows the term where no `.` has closed it, as in `5 % 2`.
    pub fn open_comment(&self) -> Option<Range<usize>> {
        self.open_comment.clone()
    }
}

/// A tree that is being read.
pub(crate) struct Builder<'a> {
    pub(crate) tree: Tree,
    variable_indices: BTreeMap<&'a str, u32>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new() -> Self {
        let (nodes, arguments, names, variables, open_comment) = Default::default();
        let tree = Tree { nodes, arguments, names, variables, open_comment };
        Self { tree, variable_indices: BTreeMap::new() }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.tree.nodes.len()
    }

    pub(crate) fn number(&mut self, number: Number, span: Span) -> NodeId {
        self.add(Content::Number(number), span)
    }

    pub(crate) fn variable(&mut self, name: &'a str, span: Span) -> NodeId {
        let fresh = self.tree.variables.len() as u32;
        let index =
            if name == "_" { fresh } else { *self.variable_indices.entry(name).or_insert(fresh) };
        if index == fresh {
            self.tree.variables.push(name.to_owned());
        }
        self.add(Content::Variable(index), span)
    }

    pub(crate) fn compound(&mut self, name: &str, arguments: &[NodeId], span: Span) -> NodeId {
        let Tree { names, arguments: all, .. } = &mut self.tree;
        let content = Content::Compound {
            name: Span::new(names.len()..names.len() + name.len()),
            arguments: Span::new(all.len()..all.len() + arguments.len()),
        };
        names.push_str(name);
        all.extend_from_slice(arguments);
        self.add(content, span)
    }

    fn add(&mut self, content: Content, span: Span) -> NodeId {
        self.tree.nodes.push(Node { content, span });
        self.tree.root()
    }
}
