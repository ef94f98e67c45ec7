//! Copies a host's list onto the heap, and a list on the heap out for a host.

use alloc::vec::Vec;

use wamalu_value::{Flags, Kind, Rules, inline};

use super::word::HeapWord;
use super::{Contents, Heap, POLL_INTERVAL, Poll};
use crate::host::{ErrorKind, Host, List, ListItem};

fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), ErrorKind> {
    items.try_reserve(1).map(|()| items.push(item)).map_err(|_| ErrorKind::Stack)
}

/// Brent's test for a cycle: a cell is kept, and if the walk meets it again before it has left it,
/// the cell contains itself.
struct CycleTest<T> {
    /// With the number of lists that were open there.
    kept: Option<(T, usize)>,
    cells: usize,
}

impl<T: Clone> CycleTest<T> {
    fn meets_again(&mut self, host: &impl Host<Term = T>, cell: &T, depth: usize) -> bool {
        self.cells += 1;
        if self.kept.as_ref().is_some_and(|it| host.is_same(&it.0, cell)) {
            return true;
        }
        if self.kept.is_none() || self.cells.is_power_of_two() {
            self.kept = Some((cell.clone(), depth));
        }
        false
    }

    fn leave(&mut self, depth: usize) {
        self.kept.take_if(|it| it.1 >= depth);
    }
}

impl Heap {
    /// `None` if the term is not a proper list of numbers and such lists. With it comes whether any
    /// of those is a float.
    pub(crate) fn import<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        rules: &Rules,
    ) -> Result<Option<(HeapWord, bool)>, ErrorKind> {
        // For each list that is open, where its elements start, and what follows it in the one outside.
        let (mut elements, mut open) = (Vec::new(), Vec::<(usize, H::Term)>::new());
        let (mut rest, mut test) = (term.clone(), CycleTest { kept: None, cells: 0 });
        let mut has_floats = false;
        loop {
            let word = match host.as_list(&rest) {
                None => return Ok(None),
                Some(List::Empty) => {
                    test.leave(open.len());
                    let (start, outside) = open.pop().map_or((0, None), |it| (it.0, Some(it.1)));
                    let list = self.list_of(host, &elements[start..])?;
                    elements.truncate(start);
                    let Some(outside) = outside else { return Ok(Some((list, has_floats))) };
                    rest = outside;
                    list
                }
                Some(List::Cell { .. }) if test.meets_again(host, &rest, open.len()) => {
                    return Ok(None);
                }
                Some(List::Cell { head, tail }) => {
                    let waiting = size_of_val(&open[..]) + 2 * size_of_val(&elements[..]);
                    if self.bytes() + waiting as u64 > rules.limits.max_stack() {
                        return Err(ErrorKind::Stack);
                    } else if test.cells.is_multiple_of(POLL_INTERVAL) && host.is_interrupted() {
                        return Err(ErrorKind::Interrupted);
                    }
                    let number = host.with_view(&head, |view| view.admitted(rules));
                    let Some(number) = number else {
                        push(&mut open, (elements.len(), tail))?;
                        rest = head;
                        continue;
                    };
                    (rest, has_floats) = (tail, has_floats || number.kind() == Kind::Float);
                    self.wrap(number)?
                }
            };
            push(&mut elements, word)?;
        }
    }

    fn list_of(
        &mut self,
        host: &mut impl Host,
        elements: &[HeapWord],
    ) -> Result<HeapWord, ErrorKind> {
        let mut poll = Poll::new(|| host.is_interrupted());
        elements.iter().try_rfold(HeapWord::EMPTY, |tail, &head| {
            poll.step().and_then(|()| self.cons(head, tail))
        })
    }

    /// A value as it would be written. `None` if some list in it does not end in `[]`. Shared parts
    /// are written each time, and all may take no more than this many bytes.
    pub(crate) fn export(
        &self,
        value: HeapWord,
        (flags, max_bytes): (&Flags, u64),
        poll: &mut Poll<impl FnMut() -> bool>,
    ) -> Result<Option<Vec<ListItem>>, ErrorKind> {
        // What is left of each list that is open.
        let (mut items, mut rests, mut next) = (Vec::new(), Vec::new(), Some(value));
        let mut digit_bytes = 0;
        loop {
            poll.step()?;
            if size_of_val(&items[..]) as u64 + digit_bytes > max_bytes {
                return Err(ErrorKind::Stack);
            }
            let item = match (next.take(), rests.last_mut()) {
                (Some(element), _) if let Contents::Number(it) = self.read(element, flags) => {
                    digit_bytes += inline::heap_bytes(&it);
                    ListItem::Number(it)
                }
                (Some(list), _) => push(&mut rests, list).map(|()| ListItem::Open)?,
                (None, None) => return Ok(Some(items)),
                (None, Some(rest)) => match self.read(*rest, flags) {
                    Contents::Number(_) => return Ok(None),
                    Contents::Cell { head, tail } => {
                        (next, *rest) = (Some(head), tail);
                        continue;
                    }
                    Contents::Empty => {
                        rests.pop();
                        ListItem::Close
                    }
                },
            };
            push(&mut items, item)?;
        }
    }
}
