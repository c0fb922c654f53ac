//! Each operation on polyhedra, against what its definition says of single points.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rptg::budget::{Budget, Limit, Meter};
use rptg::number::{Extended, Rational, Scalar};
use rptg::polyhedron::{Affine, Description, HalfSpace, Polyhedron, Substitution, Sweep, Union, partition};
use rptg::surface::Surface;

use crate::support::{meter, number};

/// Two coordinates and a height.
const WIDTH: usize = 4;

type Point = Vec<Rational>;
/// Forms that must be at least 0, or above 0 if strict.
type Convex = Vec<(Affine, bool)>;

fn config() -> Config {
    Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn form() -> impl Strategy<Value = Affine> {
    // One form in ten is nudged by so little that its row leaves the machine words.
    let nudge = prop_oneof![9 => Just(Rational::ZERO), 1 => Just(number(&format!("1/1{}", "0".repeat(25))))];
    ((-4..=6_i64, -2..=2_i64, -2..=2_i64, prop_oneof![Just(0), -2..=2_i64]), nudge).prop_map(
        |((c, x, y, h), nudge)| Affine(vec![c.into(), Rational::from(x).plus(&nudge), y.into(), h.into()]),
    )
}

/// One face in five comes with its opposite, so that flat polyhedra are common.
fn convex() -> impl Strategy<Value = Convex> {
    let faces = (form(), 0..5).prop_map(|(form, kind)| match kind {
        0 => vec![(form.negated(), false), (form, false)],
        _ => vec![(form, kind > 2)],
    });
    prop::collection::vec(faces, 0..5).prop_map(|faces| faces.concat())
}

fn several() -> impl Strategy<Value = Vec<Convex>> {
    prop::collection::vec(convex(), 0..4)
}

/// No face bounds the height from above, and those that bound it from below are closed.
fn epigraph() -> impl Strategy<Value = Vec<Convex>> {
    let upwards = |(form, strict): (Affine, bool)| {
        let rise = form.0[WIDTH - 1].abs();
        (form.with(WIDTH - 1, rise.clone()), strict && rise.is_zero())
    };
    several().prop_map(move |all| all.into_iter().map(|one| one.into_iter().map(upwards).collect()).collect())
}

fn passes(value: &Rational, strict: bool) -> bool {
    value.is_positive() || (value.is_zero() && !strict)
}

fn holds(convex: &Convex, point: &[Rational]) -> bool {
    convex.iter().all(|(form, strict)| passes(&form.at(point), *strict))
}

fn any_holds(several: &[Convex], point: &[Rational]) -> bool {
    several.iter().any(|convex| holds(convex, point))
}

fn halves(convex: &Convex) -> Vec<HalfSpace> {
    convex.iter().map(|(form, strict)| HalfSpace::new(form, *strict)).collect()
}

fn built(convex: &Convex) -> Option<Polyhedron> {
    Polyhedron::everything(WIDTH).cut(halves(convex), &mut meter()).unwrap()
}

fn united(several: &[Convex]) -> Union {
    let mut union = Union::default();
    union.extend(several.iter().filter_map(built), &mut meter()).unwrap();
    union
}

/// A grid, with the vertices of `sets` and points on their edges and inside them.
fn probes(sets: &[&Union]) -> Vec<Point> {
    let grid = (0..7 * 7 * 5)
        .map(|n| vec![Rational::ratio(n % 7, 2), Rational::ratio(n / 7 % 7, 2), (n / 49 - 2).into()]);
    let own = sets.iter().flat_map(|set| set.pieces()).flat_map(|piece| {
        let corners: Vec<_> = piece.vertices().chain([piece.sample()]).collect();
        let middle = |a: &Point, b: &Point| a.iter().zip(b).map(|(a, b)| a.plus(b).over(&2.into())).collect();
        (0..corners.len())
            .flat_map(|a| (0..=a).map(move |b| (a, b)))
            .map(|(a, b)| middle(&corners[a], &corners[b]))
            .collect::<Vec<_>>()
    });
    grid.chain(own).collect()
}

/// `result` must hold just the points that `expected` accepts, and none of its pieces may be empty.
#[track_caller]
fn assert_set(result: &Union, inputs: &[&Union], expected: impl Fn(&[Rational]) -> bool) {
    for point in probes(&[inputs, &[result]].concat()) {
        assert_eq!(result.contains(&point), expected(&point), "at {point:?}");
    }
    assert!(result.pieces().iter().all(|piece| piece.contains(&piece.sample())));
}

/// Whether some `t` satisfies all of `constraints`, each of which says that `start + rate·t` passes.
fn has_solution(constraints: impl Iterator<Item = (Rational, Rational, bool)>) -> bool {
    let all: Vec<_> = constraints.collect();
    let mut roots: Vec<_> =
        all.iter().filter(|it| !it.1.is_zero()).map(|it| it.0.over(&it.1).negated()).collect();
    roots.push(Rational::ZERO);
    roots.sort();
    let between = roots.windows(2).map(|pair| pair[0].plus(&pair[1]).over(&2.into()));
    let outside = [roots[0].minus(&Rational::ONE), roots[roots.len() - 1].plus(&Rational::ONE)];
    let mut tries = between.chain(outside).chain(roots.clone());
    tries.any(|t| all.iter().all(|(start, rate, strict)| passes(&start.plus(&rate.times(&t)), *strict)))
}

/// The constraints on `t` for `point + t·direction` to lie in `convex`.
fn on_line<'a>(
    convex: &'a Convex,
    point: &'a [Rational],
    direction: &'a [Rational],
) -> impl Iterator<Item = (Rational, Rational, bool)> {
    convex.iter().map(|(form, strict)| (form.at(point), form.at(direction).minus(&form.0[0]), *strict))
}

fn least_height(epigraph: &[Convex], point: &[Rational]) -> Extended {
    let each = epigraph.iter().filter_map(|convex| {
        let (floors, upright): (Convex, Convex) =
            convex.iter().cloned().partition(|(form, _)| form.0[WIDTH - 1].is_positive());
        let heights = floors.iter().map(|(form, _)| form.at(point).over(&form.0[WIDTH - 1]).negated());
        holds(&upright, point).then(|| heights.max().map_or(Extended::MinusInfinity, Extended::Finite))
    });
    each.min().unwrap_or(Extended::Infinity)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn cuts_and_unions(sets in several()) {
        assert_set(&united(&sets), &[], |point| any_holds(&sets, point));
    }

    #[test]
    fn intersection_and_difference(left in several(), right in several()) {
        let (a, b) = (united(&left), united(&right));
        let both = a.intersection(&b, &mut meter()).unwrap();
        assert_set(&both, &[&a, &b], |point| any_holds(&left, point) && any_holds(&right, point));
        assert_eq!(a.meeting(&b, &mut meter()).unwrap().is_none(), both.is_empty());
        let rest = a.clone().without(&b, &mut meter()).unwrap();
        assert_set(&rest, &[&a, &b], |point| any_holds(&left, point) && !any_holds(&right, point));
        assert_eq!(b.includes(&a, &mut meter()).unwrap(), rest.is_empty());
    }

    #[test]
    fn a_set_that_was_cut_up_is_still_covered_and_tidying_keeps_its_points(left in several(), right in several()) {
        let (a, b) = (united(&left), united(&right));
        let mut parts = a.clone().without(&b, &mut meter()).unwrap();
        parts.extend(a.intersection(&b, &mut meter()).unwrap(), &mut meter()).unwrap();
        assert!(parts.includes(&a, &mut meter()).unwrap());
        for tidy in [Union::irredundant, Union::merged] {
            assert_set(&tidy(parts.clone(), &mut meter()).unwrap(), &[&parts], |point| any_holds(&left, point));
        }
    }

    #[test]
    fn preimages(sets in several(), reset in 0..3_i64, height in form()) {
        let map = Substitution(vec![(1, Affine::constant(WIDTH, reset.into())), (WIDTH - 1, height.clone())]);
        let result = united(&sets).preimage(&map, &Polyhedron::everything(WIDTH).into(), &mut meter()).unwrap();
        assert_set(&result, &[], |point| any_holds(&sets, &[reset.into(), point[1].clone(), height.at(point)]));
    }

    #[test]
    fn sweeps(sets in several(), within in convex(), price in -3..=3_i64, least in prop::option::of(form()), most in prop::option::of(form())) {
        let direction = [Rational::ONE, Rational::ONE, Rational::ratio(price, 2)];
        let sweep = Sweep::new(&[&[Rational::ZERO], &direction[..]].concat());
        let sweep = most.iter().fold(least.iter().fold(sweep, Sweep::at_least), Sweep::at_most);
        let (targets, Some(start)) = (united(&sets), built(&within)) else { return Ok(()) };
        assert_set(&targets.before(&sweep, &start, &mut meter()).unwrap(), &[&targets], |point| {
            let from = least.iter().map(|least| least.at(point)).chain([Rational::ZERO]);
            let bounds = from.map(|least| (least.negated(), Rational::ONE, false));
            let bounds = bounds.chain(most.iter().map(|most| (most.at(point), (-1).into(), false)));
            holds(&within, point) && sets.iter().any(|convex| has_solution(on_line(convex, point, &direction).chain(bounds.clone())))
        });
    }

    #[test]
    fn shadows_and_rises(sets in several()) {
        let (union, up) = (united(&sets), [0, 0, 1].map(Rational::from));
        assert_set(&union.shadow(&mut meter()).unwrap(), &[&union], |point| {
            sets.iter().any(|convex| has_solution(on_line(convex, point, &up)))
        });
        assert_set(&union.raised(&Rational::ONE, &mut meter()).unwrap(), &[&union], |point| {
            any_holds(&sets, &[point[0].clone(), point[1].clone(), point[2].minus(&Rational::ONE)])
        });
    }

    #[test]
    fn descriptions(convex in convex()) {
        let Some(piece) = built(&convex) else { return Ok(()) };
        let Description { equations, inequalities } = Description::of(&piece);
        assert_set(&piece.into(), &[], |point| {
            equations.iter().all(|(_, form)| form.at(point).is_zero()) && inequalities.iter().all(|half| half.contains(point))
        });
    }

    #[test]
    fn partitions(sets in several()) {
        let claims = sets.iter().enumerate().filter_map(|(label, convex)| Some((built(convex)?, label)));
        let cells = partition(claims, &mut meter()).unwrap();
        for point in probes(&[&united(&sets)]) {
            let labels: Vec<_> = cells.iter().filter(|(cell, _)| cell.contains(&point)).map(|(_, label)| *label).collect();
            assert_eq!(labels.len(), usize::from(any_holds(&sets, &point)));
            assert!(labels.iter().all(|&label| holds(&sets[label], &point)));
        }
    }

    #[test]
    fn surfaces(sets in epigraph()) {
        let union = united(&sets);
        let surface = Surface::of(&union);
        let (patches, cells) = (surface.patches().collect::<Vec<_>>(), surface.cells(&mut meter()).unwrap());
        let line = surface.along(&[number("-1/2"), Rational::ONE], &[true, false]);
        for point in probes(&[&union]) {
            let (state, expected) = (&point[..2], least_height(&sets, &point[..2]));
            let heights = |tiles: &[rptg::surface::Patch]| -> Vec<_> {
                let over = tiles.iter().filter(|(tile, _)| tile.contains(&point));
                over.map(|(_, value)| value.as_ref().map_or(Extended::MinusInfinity, |value| Extended::Finite(value.at(state)))).collect()
            };
            assert_eq!(surface.at(state), expected);
            assert_eq!(heights(&patches).into_iter().min().unwrap_or(Extended::Infinity), expected);
            assert_eq!(heights(&cells), Vec::from_iter(Some(expected).filter(|it| *it != Extended::Infinity)));
            assert_eq!(line.at(&point[0].plus(&number("1/2"))), least_height(&sets, &[point[0].clone(), Rational::ONE]));
        }
        assert_eq!(line.at_zero(), &Extended::Infinity);
    }
}

/// The points above `count` tangents of a parabola, and below a lid.
fn bowl(count: i64) -> Convex {
    let tangent = |at: i64| (Affine([at * at, -2 * at, 0, 1].map(Rational::from).to_vec()), at % 2 == 0);
    (0..count)
        .map(tangent)
        .chain([(Affine([count * count, 0, -1, -1].map(Rational::from).to_vec()), false)])
        .collect()
}

#[test]
fn a_polyhedron_can_have_more_faces_than_a_word_has_bits() {
    let (convex, half) = (bowl(70), vec![(Affine([40, -1, 0, 0].map(Rational::from).to_vec()), true)]);
    let whole = Union::from(built(&convex));
    assert_eq!(whole.pieces()[0].faces().len(), 71);
    let rest = whole.clone().without(&built(&half).into(), &mut meter()).unwrap();
    assert_set(&rest, &[&whole], |point| holds(&convex, point) && !holds(&half, point));
}

#[test]
fn a_long_difference_stops_soon_after_its_budget() {
    let (hole, mut meter) =
        (Union::from(built(&bowl(200))), Meter::new(Budget { work: 1000, ..Budget::default() }));
    let rest = Union::from(Polyhedron::everything(WIDTH)).without(&hole, &mut meter);
    assert_eq!(rest.map(drop), Err(Limit::Work));
    assert!(meter.work() < 1500, "{}", meter.work());
}

#[test]
fn an_open_piece_joins_the_closed_one_that_it_touches() {
    let form = Affine([-1, 1, 0, 0].map(Rational::from).to_vec());
    let halves = united(&[vec![(form.negated(), false)], vec![(form, true)]]);
    assert_eq!(halves.merged(&mut meter()).unwrap().pieces().len(), 1);
}
