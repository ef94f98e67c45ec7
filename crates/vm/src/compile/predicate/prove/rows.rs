//! Lays a long run of clauses out as a table, in which like clauses share one template.
//!
//! A row is its template's number, the next row that has the same keys, and those of its clause's
//! numbers that differ among the rows of the template.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use smallvec::SmallVec;
use wamalu_opcode::FieldIndex;
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::{Number, Rules};

use super::keys::Keys;
use crate::compile::predicate::clause::{Clause, Construct, Statement, Variable};
use crate::compile::predicate::definition::{Definition, Shape};
use crate::compile::predicate::library::Relation;
use crate::compile::predicate::refusal::Reason;
use crate::table::{Field, Index, Table};

/// Fewer clauses are tried one by one sooner than they are looked up.
pub(crate) const MIN_ROWS: usize = 8;

/// Fewer like clauses keep their own code, in which their numbers are constants.
const MIN_SHARING: usize = 4;

/// The fields that every row has.
pub(crate) const TEMPLATE: FieldIndex = FieldIndex(0);
pub(crate) const SUCCESSOR: FieldIndex = FieldIndex(1);
const FIXED_WORDS: usize = 2;

/// Reads a [directory](Layout::directory), which lies before the rows.
pub(crate) const DIRECTORY: FieldIndex = FieldIndex(0);

/// The clauses of a table, in groups that share their code. Each is in order, and so are their firsts.
pub(crate) struct Groups {
    pub(crate) clauses: Range<usize>,
    pub(crate) members: Vec<Vec<u32>>,
}

/// The code that a group shares: a clause, some of whose variables take their values from the row.
pub(crate) struct Template {
    pub(crate) clause: Clause,
    pub(crate) loads: Vec<(Variable, FieldIndex)>,
}

pub(crate) struct Layout {
    pub(crate) table: Table,
    pub(crate) templates: Vec<Template>,
    /// Only for speed: if the one key is an integer from a range that has few gaps, the table starts
    /// with the first row for each of these, and a search is one load.
    pub(crate) directory: Option<Range<i64>>,
}

fn tag_of(number: &Number) -> Option<Tag> {
    Inline::<i64>::of(number).map(|it| it.tag)
}

/// Whether a hole is in the head, where the search has matched it already.
fn is_matched(definition: &Definition<'_>, keys: &Keys<'_>, clause: usize, hole: usize) -> bool {
    let shape = &definition.shapes()[definition.shape_of(clause)];
    keys.columns.iter().any(|it| shape.hole_at(&shape.clause.head[it.argument]) == Some(hole))
}

/// Whether the compiler may need them to see that a branch is shut out, or is never taken.
fn needs_its_numbers(shape: &Shape) -> bool {
    shape.clause.body.iter().any(|statement| match statement {
        Statement::Fork(construct, _) => *construct == Construct::Or,
        Statement::Library(Relation::Test(_), leaves) => {
            matches!(&leaves[..], [only] if shape.hole_at(only).is_some())
        }
        _ => false,
    })
}

impl Groups {
    /// From the first clause to the last that has a key or is like others, if there are enough such.
    /// Like clauses have the same shape and the same types of number, so each field has one type.
    pub(crate) fn new(definition: &Definition<'_>, keys: &Keys<'_>) -> Option<Self> {
        let mut alike: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for clause in 0..definition.len() {
            let numbers = definition.numbers_of(clause).iter().enumerate();
            let loaded = numbers.filter(|it| !is_matched(definition, keys, clause, it.0));
            let tags: SmallVec<[_; 4]> = loaded.map(|it| tag_of(it.1).map(Tag::to_word)).collect();
            alike.entry((definition.shape_of(clause), tags)).or_default().push(clause as u32);
        }
        let mut members = Vec::new();
        for ((shape, _), clauses) in alike {
            if clauses.len() < MIN_SHARING || needs_its_numbers(&definition.shapes()[shape]) {
                members.extend(clauses.into_iter().map(|it| vec![it]));
            } else {
                members.push(clauses);
            }
        }
        let gaining = || {
            let groups = members.iter().filter(|it| it.len() > 1 || keys.has_any(it[0] as usize));
            groups.flatten().map(|&it| it as usize)
        };
        let clauses = gaining().min()?..gaining().max()? + 1;
        (gaining().count() >= MIN_ROWS).then_some(())?;
        members.retain(|it| clauses.contains(&(it[0] as usize)));
        members.sort_unstable_by_key(|it| it[0]);
        Some(Self { clauses, members })
    }

    pub(crate) fn lay_out(
        &self,
        (definition, keys): (&Definition<'_>, &Keys<'_>),
        mut indexes: Vec<Index>,
        rules: &Rules,
    ) -> Result<Layout, Reason> {
        let integer = |offset| Field { offset, tag: Some(Tag::INTEGER) };
        let mut fields = vec![integer(TEMPLATE.0), integer(SUCCESSOR.0)];
        let (templates, holes): (Vec<_>, Vec<_>) =
            self.members.iter().map(|it| template(definition, keys, it, &mut fields)).unzip();

        let place = |clause: u32| clause as usize - self.clauses.start;
        let mut template_of = vec![0; self.clauses.len()];
        for (template, members) in (0_u32..).zip(&self.members) {
            members.iter().for_each(|&clause| template_of[place(clause)] = template);
        }
        let directory = dense_keys(&indexes).filter(|_| rules.admit_every_word(i64::BITS));
        let mut words = vec![Table::NO_ROW; directory.clone().map_or(0, Iterator::count)];
        let (mut rows, mut boxed) = (Vec::with_capacity(template_of.len()), Vec::new());
        for (clause, template) in self.clauses.clone().zip(template_of) {
            rows.push(u32::try_from(words.len()).map_err(|_| Reason::TooLarge)?);
            words.extend([template.into(), Table::NO_ROW]);
            for number in
                holes[template as usize].iter().map(|&it| &definition.numbers_of(clause)[it])
            {
                words.push(Inline::of(number).map_or(boxed.len() as i64, |it| it.bits));
                boxed.extend(tag_of(number).is_none().then(|| number.clone()));
            }
        }

        indexes.iter_mut().for_each(|index| index.renumber(|clause| rows[place(clause)]));
        for (keys, rows) in indexes.iter().flat_map(Index::groups) {
            for pair in rows.windows(2) {
                words[(pair[0] + SUCCESSOR.0) as usize] = pair[1].into();
            }
            if let Some(directory) = &directory
                && let Some(key) = keys[0].as_i64()
            {
                words[(key - directory.start) as usize] = rows[0].into();
            }
        }
        // Nothing searches a table that has a directory.
        indexes.retain(|_| directory.is_none());
        let (words, boxed, fields) = (words.into(), boxed.into(), fields.into());
        let table = Table { words, boxed, fields, indexes: indexes.into(), flags: rules.flags };
        Ok(Layout { table, templates, directory })
    }
}

/// That of a group, and the holes whose numbers its rows hold. It adds their fields to these.
fn template(
    definition: &Definition<'_>,
    keys: &Keys<'_>,
    members: &[u32],
    fields: &mut Vec<Field>,
) -> (Template, Vec<usize>) {
    let first = members[0] as usize;
    let (shape, numbers) =
        (&definition.shapes()[definition.shape_of(first)], definition.numbers_of(first));
    let is_constant = |hole: usize| {
        members.iter().all(|&it| definition.numbers_of(it as usize)[hole] == numbers[hole])
    };
    let clause = shape.filled(|hole| is_constant(hole).then(|| &numbers[hole]));
    let is_loaded =
        |&hole: &usize| !is_constant(hole) && !is_matched(definition, keys, first, hole);
    let holes: Vec<_> = (0..numbers.len()).filter(is_loaded).collect();
    let load = |(offset, &hole): (u32, &usize)| {
        fields.push(Field { offset, tag: tag_of(&numbers[hole]) });
        (shape.variable_of(hole), FieldIndex(fields.len() as u32 - 1))
    };
    (Template { clause, loads: (FIXED_WORDS as u32..).zip(&holes).map(load).collect() }, holes)
}

/// The range of the keys, if every row has just one, and they are integers that fill a quarter of it.
fn dense_keys(indexes: &[Index]) -> Option<Range<i64>> {
    let [index] = indexes else { return None };
    let (mut least, mut greatest) = (i64::MAX, i64::MIN);
    for (keys, _) in index.groups() {
        let [key] = keys else { return None };
        (least, greatest) = (least.min(key.as_i64()?), greatest.max(key.as_i64()?));
    }
    let is_dense = greatest.abs_diff(least) / 4 < index.groups().len() as u64;
    is_dense.then_some(least..greatest.checked_add(1)?)
}
