//! A segment of the sieve of Eratosthenes on the wheel of 30: a byte holds the eight numbers in thirty that are
//! coprime to 2, 3 and 5.

use std::sync::LazyLock;

/// The numbers that a word of the sieve spans.
pub const WORD_SPAN: u64 = 240;
/// A fresh segment lacks the multiples of these.
pub const PRESIEVED: [u64; 7] = [2, 3, 5, 7, 11, 13, 17];
/// The bytes after which a fresh segment repeats.
pub const PERIOD: usize = 7 * 11 * 13 * 17;

/// Two turns of the wheel.
const SPOKES: [u64; 16] = [1, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 49, 53, 59];

/// How many spokes are below each residue; for a spoke, that is its bit.
const SPOKES_BELOW: [u8; 31] = {
    let (mut table, mut n) = ([0; 31], 0);
    while n < 30 {
        table[n + 1] = table[n] + (SPOKES[table[n] as usize] == n as u64) as u8;
        n += 1;
    }
    table
};

/// The bits of a word that stand for numbers up to each offset.
static BITS_THROUGH: [u64; WORD_SPAN as usize] = {
    let (mut table, mut n) = ([0; WORD_SPAN as usize], 0);
    while n < table.len() {
        table[n] = ((1u128 << (n / 30 * 8 + SPOKES_BELOW[n % 30 + 1] as usize)) - 1) as u64;
        n += 1;
    }
    table
};

static PATTERN: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut segment = Segment { low: 0, bytes: vec![u8::MAX; PERIOD] };
    PRESIEVED[3..].iter().for_each(|&p| segment.cross_off(p, 1));
    segment.bytes
});

pub struct Segment {
    /// A multiple of [`WORD_SPAN`].
    pub low: u64,
    bytes: Vec<u8>,
}

impl Segment {
    /// The whole words that cover `first..=last`, without the multiples of [`PRESIEVED`].
    pub fn covering(first: u64, last: u64) -> Segment {
        let low = first - first % WORD_SPAN;
        let len = ((last - low) / WORD_SPAN + 1) as usize * 8;
        let (mut bytes, mut phase) = (Vec::with_capacity(len), (low / 30 % PERIOD as u64) as usize);
        while bytes.len() < len {
            bytes.extend_from_slice(&PATTERN[phase..PERIOD.min(phase + len - bytes.len())]);
            phase = 0;
        }
        Segment { low, bytes }
    }

    /// Like [`Segment::covering`], but what is left is the numbers from 7 on with no proper factor among `primes`,
    /// which are all the primes up to some bound.
    pub fn sieved(first: u64, last: u64, primes: &[u32]) -> Segment {
        let mut segment = Segment::covering(first, last);
        if segment.low == 0 {
            segment.bytes[0] = !1;
        }
        primes.iter().skip(PRESIEVED.len()).for_each(|&p| segment.cross_off(p.into(), p.into()));
        segment
    }

    /// Removes `p·m` for each `m ≥ least`.
    #[inline]
    pub fn cross_off(&mut self, p: u64, least: u64) {
        let least = least.max(self.low.div_ceil(p));
        let spoke = usize::from(SPOKES_BELOW[(least % 30) as usize]);
        let turn = (p * (least - least % 30)).wrapping_sub(self.low);
        let mut strikes = [(0, 0); 8];
        for (strike, spoke) in strikes.iter_mut().zip(&SPOKES[spoke..]) {
            let offset = turn.wrapping_add(p * spoke);
            if offset / 30 >= self.bytes.len() as u64 {
                break;
            }
            *strike = ((offset / 30) as usize, 1 << SPOKES_BELOW[(offset % 30) as usize]);
            self.bytes[strike.0] &= !strike.1;
        }
        // Each strike comes round again `p` bytes later.
        let (start, p) = (strikes[0].0, p as usize);
        let Some(rest) = self.bytes.get_mut(start + p..).filter(|_| strikes[7].1 != 0) else { return };
        let strikes = strikes.map(|(at, bit)| ((at - start).min(p - 1), !bit));
        let mut turns = rest.chunks_exact_mut(p);
        for turn in &mut turns {
            strikes.iter().for_each(|&(at, mask)| turn[at] &= mask);
        }
        let tail = turns.into_remainder();
        for (at, mask) in strikes {
            let Some(byte) = tail.get_mut(at) else { break };
            *byte &= mask;
        }
    }

    #[inline(always)]
    pub fn words(&self) -> impl ExactSizeIterator<Item = u64> {
        self.bytes.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes))
    }

    /// Visits the numbers that are left, ascending.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(u64)) {
        for (index, word) in self.words().enumerate() {
            visit_bits(self.low + index as u64 * WORD_SPAN, word, &mut visit);
        }
    }
}

#[inline(always)]
fn visit_bits(low: u64, mut word: u64, visit: &mut impl FnMut(u64)) {
    while word != 0 {
        let bit = word.trailing_zeros() as usize;
        visit(low + bit as u64 / 8 * 30 + SPOKES[bit % 8]);
        word &= word - 1;
    }
}

/// The words of a sieve, each with the count of the bits before it.
#[derive(Default)]
pub struct Ranks {
    words: Vec<(u64, u64)>,
    pub total: u64,
}

impl Ranks {
    /// Empties it, and counts on from `total`.
    pub fn restart(&mut self, total: u64) {
        self.words.clear();
        self.total = total;
    }

    #[inline(always)]
    pub fn append(&mut self, segment: &Segment) {
        let (start, mut total) = (self.words.len(), self.total);
        self.words.resize(start + segment.words().len(), (0, 0));
        for (slot, word) in self.words[start..].iter_mut().zip(segment.words()) {
            *slot = (word, total);
            total += u64::from(word.count_ones());
        }
        self.total = total;
    }

    /// How many numbers are left up to `offset`.
    #[inline(always)]
    pub fn through(&self, offset: u64) -> u64 {
        let (word, before) = self.words[(offset / WORD_SPAN) as usize];
        before + u64::from((word & BITS_THROUGH[(offset % WORD_SPAN) as usize]).count_ones())
    }

    /// Visits the offsets that are left above `after` and up to `last`.
    #[inline(always)]
    pub fn for_each(&self, after: u64, last: u64, mut visit: impl FnMut(u64)) {
        for index in after / WORD_SPAN..=last / WORD_SPAN {
            let low = index * WORD_SPAN;
            let through = |n: u64| n.checked_sub(low).map_or(0, |at| BITS_THROUGH[at.min(WORD_SPAN - 1) as usize]);
            visit_bits(low, self.words[index as usize].0 & through(last) & !through(after), &mut visit);
        }
    }
}
