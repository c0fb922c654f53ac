//! What the fuzzers do with their bytes. Each function tells whether they were accepted.

use rptg::formats::decode;
use rptg::game::Game;
use rptg::{Format, Options, SolveRequest, VerifyRequest};

/// The game that fuzzed strategies are for.
const GAME: &str = "delta 1/10\nmin A price 1\nmax B\ntarget T\nA -> B when x <= 2 wrap x\nA -> T exact\nB -> A when x <= 1 cost -2\nB -> T when x < 1 cost -3";

fn small_budget() -> Options {
    let mut options = Options::default();
    (options.max_work, options.max_pieces) = (Some(3000), Some(3000));
    options
}

/// A game in any format. One that is accepted must print as text that reads back the same.
pub fn game(bytes: &[u8]) -> bool {
    let Some(model) = decode(bytes).ok().and_then(|decoded| rptg::load(&decoded.text, &small_budget()).ok())
    else {
        return false;
    };
    let printed = rptg::convert(&model, Format::Ptg).text;
    match rptg::load(&printed, &small_budget()) {
        Ok(reread) => {
            assert_eq!(*reread.game(), Game { move_names: Vec::new(), ..model.game().clone() }, "{printed}")
        }
        // A long decimal becomes a longer fraction.
        Err(refusal) => assert!(refusal.to_string().contains("1,000 digits"), "{refusal} in {printed}"),
    }
    for format in [Format::Uppaal, Format::Xta, Format::Tikz, Format::Dot] {
        assert!(!rptg::convert(&model, format).text.is_empty());
    }
    assert!(rptg::link(&model).starts_with("#v1="));
    for initial_only in [false, true] {
        let mut request = SolveRequest::default();
        request.initial_only = initial_only;
        assert!(rptg::solve(&model, &request).is_ok());
    }
    true
}

pub fn machine(bytes: &[u8]) -> bool {
    let Ok(automaton) = rptg::reduce(&String::from_utf8_lossy(bytes), &Options::default()) else {
        return false;
    };
    assert!(rptg::syntax::parse(&automaton.text).is_ok());
    true
}

/// A strategy for [`GAME`], or for the same with a second clock.
pub fn strategy(bytes: &[u8]) -> bool {
    [GAME.to_owned(), format!("clocks x, y\n{GAME}")].iter().any(|game| {
        let model = rptg::load(game, &small_budget());
        model
            .and_then(|model| {
                rptg::verify(&model, &String::from_utf8_lossy(bytes), &VerifyRequest::default())
            })
            .is_ok()
    })
}

pub fn link(bytes: &[u8]) -> bool {
    rptg::formats::link::unpack(&String::from_utf8_lossy(bytes)).is_ok()
}
