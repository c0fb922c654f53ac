//! Disjoint cells from labelled sets that overlap.

use super::{Description, Polyhedron, Union};
use crate::budget::{Limit, Meter};

/// Disjoint cells that hold the points of all the `claims`, each with the label of a claim that includes it.
/// Where claims overlap, a piece of higher dimension wins, and then the label that came first.
pub fn partition<Label: PartialEq + Clone>(
    claims: impl IntoIterator<Item = (Polyhedron, Label)>,
    meter: &mut Meter<'_>,
) -> Result<Vec<(Polyhedron, Label)>, Limit> {
    let mut claims = joined(claims, meter)?;
    claims.sort_by_cached_key(|(piece, _)| Description::of(piece).equations.len());
    let (mut cells, mut size) = (Vec::new(), 0);
    for (index, (piece, label)) in claims.iter().enumerate() {
        let mut parts = vec![piece.clone()];
        for (earlier, _) in &claims[..index] {
            let carved: Result<Vec<_>, _> =
                parts.into_iter().map(|part| part.carved(earlier, meter)).collect();
            parts = carved?.concat();
            meter.hold(size + parts.iter().map(Polyhedron::size).sum::<u64>())?;
        }
        size += parts.iter().map(Polyhedron::size).sum::<u64>();
        cells.extend(parts.into_iter().map(|part| (part, label.clone())));
    }
    joined(cells, meter)
}

/// The same points under each label, in as few pieces as joining them in pairs gives.
fn joined<Label: PartialEq + Clone>(
    claims: impl IntoIterator<Item = (Polyhedron, Label)>,
    meter: &mut Meter<'_>,
) -> Result<Vec<(Polyhedron, Label)>, Limit> {
    let mut groups: Vec<(Union, Label)> = Vec::new();
    for (piece, label) in claims {
        meter.spend(1 + groups.len() as u64 / 16)?;
        match groups.iter_mut().find(|(_, known)| *known == label) {
            Some((group, _)) => group.insert(piece, meter)?,
            None => groups.push((piece.into(), label)),
        }
    }
    let mut pieces = Vec::new();
    for (group, label) in groups {
        pieces.extend(group.merged(meter)?.into_iter().map(|piece| (piece, label.clone())));
    }
    Ok(pieces)
}
