//! Where compiled code finds the parts of a value. `Vec` and `Arc` promise no layout, so theirs is read off samples.

use std::sync::{Arc, OnceLock};

use crate::value::{Array, Entries, Value};

pub const VALUE_BYTES: i32 = size_of::<Value>() as i32;
pub const PAYLOAD: i32 = 8;

/// The tags of [`Value`] that own nothing. Every later one is an `Arc`, whose first word is its count of owners.
pub const UNSET: i64 = 0;
pub const INT: i64 = 1;
pub const FLOAT: i64 = 2;

/// The tags of [`Entries`].
pub const BYTES: i64 = 0;
pub const INTS: i64 = 1;
pub const FLOATS: i64 = 2;
pub const MIXED: i64 = 3;

/// An entry of this storage takes `2^shift` bytes.
pub fn entry_shift(storage: i64) -> i64 {
    match storage {
        BYTES => 0,
        MIXED => 4,
        _ => 3,
    }
}

/// Offsets from the payload of an array value.
#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    pub array_tag: i64,
    pub rows: i32,
    pub cols: i32,
    pub storage: i32,
    pub data: i32,
    pub len: i32,
    pub capacity: i32,
}

impl Layout {
    pub fn get() -> Option<Layout> {
        static LAYOUT: OnceLock<Option<Layout>> = OnceLock::new();
        *LAYOUT.get_or_init(|| {
            let samples = [
                probe(BYTES, 0, Entries::Bytes)?,
                probe(INTS, 0, Entries::Ints)?,
                probe(FLOATS, 0.0, Entries::Floats)?,
                probe(MIXED, Value::Int(0), Entries::Mixed)?,
            ];
            samples.iter().all(|sample| *sample == samples[0]).then_some(samples[0])
        })
    }
}

/// The tag and the payload of a value that is set.
pub fn words(value: &Value) -> [i64; 2] {
    assert!(!matches!(value, Value::Unset));
    // SAFETY: `Value` is `repr(u64)` and 16 bytes, and every variant but `Unset` fills its payload word.
    unsafe { std::ptr::from_ref(value).cast::<[i64; 2]>().read() }
}

fn probe<T: Clone>(storage_tag: i64, item: T, wrap: fn(Vec<T>) -> Entries) -> Option<Layout> {
    if size_of::<usize>() != 8 || VALUE_BYTES != 16 || size_of::<Entries>() != 32 {
        return None;
    }
    let mut vec = Vec::with_capacity(11);
    vec.resize(6, item);
    let parts = [vec.as_ptr().addr(), vec.len(), vec.capacity()];
    let array = Arc::new(Array::new(2, 3, wrap(vec)));
    let owners = [(); 4].map(|()| Value::Array(array.clone()));
    let [array_tag, allocation] = words(&owners[0]);
    let header = Arc::as_ptr(&array).addr().checked_sub(allocation as usize).filter(|&header| header == 16)?;
    // SAFETY: the allocation starts with the two counts, and `Entries` is a tag word and a `Vec`'s three words.
    let (count, entries) = unsafe {
        (
            std::ptr::with_exposed_provenance::<usize>(allocation as usize).read(),
            std::ptr::from_ref(array.entries()).cast::<[usize; 4]>().read(),
        )
    };
    let [rows, cols, storage] = Array::FIELD_OFFSETS.map(|offset| (header + offset) as i32);
    let find = |part: usize| Some(storage + 8 * (1..4).find(|&word| entries[word] == part)? as i32);
    let layout = Layout {
        array_tag,
        rows,
        cols,
        storage,
        data: find(parts[0])?,
        len: find(parts[1])?,
        capacity: find(parts[2])?,
    };
    (count == owners.len() + 1 && entries[0] == storage_tag as usize).then_some(layout)
}
