//! A guess at a table of few rules, read off the optimal costs.
//!
//! Of the moves that are best at a state, it takes one that leads nearer to a target, or else one that lets time pass.
//! Among those it takes the one that stays best the longest as the clock grows. Such rules can go round in circles, so
//! the checker decides.

use super::attempt::Task;
use super::choice::Chooser;
use super::table::{clipped, domain, merged};
use super::{Rule, Table, Wait};
use crate::budget::{Limit, Meter};
use crate::function::{Cut, Interval, Region};
use crate::game::{Action, distances};
use crate::number::{Extended, Extremum, Rational, Scalar};
use crate::solve::Update;

/// A rule whose move is best, or within the tolerance of that.
struct Offer {
    rule: Rule,
    is_best: bool,
    /// `None` for sitting still.
    destination: Option<usize>,
    lets_time_pass: bool,
}

pub fn concise_table(task: &Task<'_>, tolerance: &Rational, meter: &mut Meter<'_>) -> Result<Table, Limit> {
    let (nodes, mut offers, mut held) = (&task.arena.nodes, Vec::new(), 0);
    for node in 0..nodes.len() {
        offers.push(offers_at(task, node, tolerance, meter)?);
        held += 2 * offers[node].len() as u64;
        meter.hold(held)?;
    }
    let ours = offers
        .iter()
        .enumerate()
        .flat_map(|(node, all)| all.iter().filter_map(move |it| Some((it.destination?, node))));
    let theirs = nodes.iter().enumerate().flat_map(|(source, node)| {
        let moves = if node.aim == Some(Extremum::Max) { &node.moves } else { &node.interruptions };
        moves.iter().map(move |option| (option.destination, source))
    });
    let steps = distances(
        nodes.len(),
        ours.chain(theirs),
        (0..nodes.len()).filter(|&node| nodes[node].aim.is_none()),
    );
    let each = offers.iter().enumerate().map(|(node, offers)| {
        let rank = |offer: &Offer| {
            let is_nearer = offer.destination.is_none_or(|to| steps[to].is_some() && steps[to] < steps[node]);
            (!is_nearer && !offer.lets_time_pass, !offer.is_best, !is_nearer)
        };
        let mut ranked: Vec<_> = offers.iter().collect();
        ranked.sort_by_key(|offer| rank(offer));
        ranked.chunk_by(|one, other| rank(one) == rank(other)).fold(Vec::new(), |rules, alike| {
            let more = clipped(
                &fewest(alike.iter().map(|offer| &offer.rule).collect()),
                &domain(&rules).complement(),
            );
            merged([rules, more].concat())
        })
    });
    Ok(each.collect())
}

fn offers_at(
    task: &Task<'_>,
    index: usize,
    tolerance: &Rational,
    meter: &mut Meter<'_>,
) -> Result<Vec<Offer>, Limit> {
    let Task { arena, values, goal, .. } = task;
    let (node, value, mut offers) = (&arena.nodes[index], &values[index], Vec::new());
    if node.aim != Some(Extremum::Min) {
        return Ok(offers);
    }
    let chooser = Chooser { aim: Extremum::Min, tolerance, far: &goal.beat };
    chooser.each_way(arena, node, values, meter, |option, choice, meter| {
        let Some(states) = domain(&choice.rules).hull() else { return Ok(()) };
        let value = value.restricted(&states.into(), Extended::Infinity);
        meter.spend(2 * (value.weight() + choice.worth.weight()))?;
        let within =
            |loss: &Rational| value.finite_region().without(&value.clone().raised(loss).below(&choice.worth));
        let best = within(&Rational::ZERO);
        let near: Region = within(tolerance).without(&best);
        let shift = if option.is_some_and(|it| it.perturbed) { &arena.delta } else { &Rational::ZERO };
        let (destination, keeps_clock) =
            (option.map(|it| it.destination), option.is_some_and(|it| it.update == Update::Keep));
        for (is_best, region) in [(true, best), (false, near)] {
            for rule in clipped(&choice.rules, &region) {
                let passing = if keeps_clock { passing_time(&rule, shift) } else { Region::empty() };
                for (lets_time_pass, part) in [(false, passing.complement()), (true, passing)] {
                    let parts = clipped(std::slice::from_ref(&rule), &part).into_iter();
                    offers.extend(parts.map(|rule| Offer { rule, is_best, destination, lets_time_pass }));
                }
            }
        }
        meter.hold(2 * offers.len() as u64)
    })?;
    Ok(offers)
}

/// The clock values from which the rule's wait takes time, however early a `shift` ends it.
fn passing_time(rule: &Rule, shift: &Rational) -> Region {
    match &rule.action {
        Action::Take(_, Wait::For(delay)) if delay > shift => Region::everything(),
        Action::Take(_, Wait::Until(time)) => {
            Interval::new(Cut::before(Rational::ZERO), Some(Cut::before(time.minus(shift))))
                .into_iter()
                .collect()
        }
        _ => Region::empty(),
    }
}

/// The fewest disjoint parts of `rules` that cover what they all do.
fn fewest(mut rules: Vec<&Rule>) -> Vec<Rule> {
    rules.sort_by_key(|rule| &rule.interval.start);
    let (mut chosen, mut rest) = (Vec::<Rule>::new(), &rules[..]);
    while let Some(first) = rest.first() {
        let start = match chosen.last().map(|last| &last.interval.end) {
            Some(None) => break,
            Some(Some(end)) => end.max(&first.interval.start).clone(),
            None => first.interval.start.clone(),
        };
        let (open, later) = rest.split_at(rest.partition_point(|rule| rule.interval.start <= start));
        let longest = open
            .iter()
            .fold(*first, |best, next| if best.interval.ends_before(&next.interval) { next } else { best });
        let interval = Interval::new(start, longest.interval.end.clone());
        chosen.extend(interval.map(|interval| Rule { interval, action: longest.action.clone() }));
        rest = later;
    }
    chosen
}
