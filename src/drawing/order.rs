//! Sorting by a float.

/// `items` in rising order of `key`; equal ones keep their order.
pub fn sorted_by<T: Clone>(items: &[T], key: impl Fn(&T) -> f64) -> Vec<T> {
    let keys: Vec<f64> = items.iter().map(key).collect();
    ranking(&keys).into_iter().map(|index| items[index].clone()).collect()
}

/// Candidates with their costs, the cheapest first.
pub fn by_cost<T: Clone>(candidates: &[(f64, T)]) -> Vec<(f64, T)> {
    sorted_by(candidates, |(cost, _)| *cost)
}

/// It is not generic, because each copy of the standard sort adds kilobytes to the page's first screen.
fn ranking(keys: &[f64]) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..keys.len());
    indices.sort_by(|&left, &right| keys[left].total_cmp(&keys[right]));
    indices
}
