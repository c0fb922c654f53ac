//! Small sets of indices, which need no allocation below 64.

#[derive(Debug, Clone, Default)]
pub(super) struct Bits {
    first: u64,
    rest: Vec<u64>,
}

impl Bits {
    #[inline]
    pub fn insert(&mut self, index: usize) {
        let Some(word) = (index / 64).checked_sub(1) else { return self.first |= 1 << index };
        self.rest.resize(self.rest.len().max(word + 1), 0);
        self.rest[word] |= 1 << (index % 64);
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        let word = (index / 64).checked_sub(1).map_or(self.first, |word| self.later_word(word));
        word >> (index % 64) & 1 == 1
    }

    fn later_word(&self, word: usize) -> u64 {
        self.rest.get(word).copied().unwrap_or(0)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.rest.iter().fold(self.first.count_ones(), |count, word| count + word.count_ones()) as usize
    }

    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        let rest = if self.rest.is_empty() {
            Vec::new()
        } else {
            self.rest.iter().zip(&other.rest).map(|(a, b)| a & b).collect()
        };
        Self { first: self.first & other.first, rest }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.first & other.first != 0 || self.rest.iter().zip(&other.rest).any(|(a, b)| a & b != 0)
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.first & !other.first == 0
            && self.rest.iter().enumerate().all(|(word, own)| own & !other.later_word(word) == 0)
    }

    /// The same without `index`, and with each greater member lowered by one.
    pub fn closing_gap(&self, index: usize) -> Self {
        let mut bits = Self::default();
        self.for_each(|member| {
            if member != index {
                bits.insert(member - usize::from(member > index));
            }
        });
        bits
    }

    /// Calls `visit` with each member.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (word, mut remaining) in std::iter::once(self.first).chain(self.rest.iter().copied()).enumerate()
        {
            while remaining != 0 {
                visit(64 * word + remaining.trailing_zeros() as usize);
                remaining &= remaining - 1;
            }
        }
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        let mut bits = Self::default();
        indices.into_iter().for_each(|index| bits.insert(index));
        bits
    }
}
