//! The start and the end of a list that may be too long to keep.

use std::collections::VecDeque;

use super::counted;
use crate::value::exhibit::Row;

pub struct Excerpt<T> {
    head: Vec<T>,
    tail: VecDeque<T>,
    room: usize,
    count: u64,
}

impl<T> Excerpt<T> {
    /// Keeps `room` items, a quarter of them from the end.
    pub fn new(room: usize) -> Self {
        Excerpt { head: Vec::new(), tail: VecDeque::new(), room, count: 0 }
    }

    /// How many items were ever pushed, which is also the number of the next.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn push(&mut self, item: T) {
        self.count += 1;
        if self.head.len() < self.room - self.room.div_ceil(4) {
            return self.head.push(item);
        }
        if self.head.len() + self.tail.len() == self.room {
            self.tail.pop_front();
        }
        self.tail.push_back(item);
    }

    /// The item with this number, if it is still kept.
    pub fn get_mut(&mut self, number: u64) -> Option<&mut T> {
        match number.checked_sub(self.count - self.tail.len() as u64) {
            Some(at) => self.tail.get_mut(at as usize),
            None => self.head.get_mut(number as usize),
        }
    }

    /// The items kept, and in their place the number of those that were not.
    pub fn iter(&self) -> impl Iterator<Item = Result<&T, u64>> {
        let missing = self.count - (self.head.len() + self.tail.len()) as u64;
        self.head.iter().map(Ok).chain((missing > 0).then_some(Err(missing))).chain(self.tail.iter().map(Ok))
    }

    pub fn rows(&self, mut cells: impl FnMut(&T) -> Vec<String>) -> Vec<Row> {
        let gap = |missing| Row::Gap(counted(missing, "row", "rows") + " left out");
        self.iter().map(|item| item.map_or_else(gap, |item| Row::Cells(cells(item)))).collect()
    }
}
