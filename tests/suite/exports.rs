use rptg::Format;
use rptg::formats::{cases, values_csv};
use rptg::game::{Dwell, Role, TargetCost};
use rptg::number::Rational;
use rptg::plot::{Figure, Window, pgfplots, svg};
use rptg::syntax::print;

use crate::plots::{canvas, figure_of};
use crate::support::{Signs, any_random_game, assert_mentions, for_seeds, game, model, values};

const HOSTILE: &str = "min \"=<b>&\\\"$_{x}%\\\\N\" price 1\ntarget T\n\"=<b>&\\\"$_{x}%\\\\N\" -> T when 0 < x <= 1/2 reset x cost 2 exact";

fn warnings_in(text: &str, format: Format) -> String {
    rptg::convert(&model(text), format).diagnostics.iter().map(ToString::to_string).collect()
}

#[test]
fn a_round_trip_through_uppaal_keeps_the_values() {
    for_seeds(300, |rng| {
        let mut original = game(&any_random_game(rng, Signs::NonNegative));
        original.edges.iter_mut().for_each(|edge| edge.wraps.clear());
        for location in &mut original.locations {
            if !location.dwell.is_urgent() {
                location.dwell = Dwell::default();
            }
            if location.is_target() {
                location.role = Role::Target(TargetCost::FREE);
            }
        }
        let xml = rptg::convert(&model(&print(&original)), Format::Uppaal).text;
        assert_eq!(values(model(&xml).game()), values(&original), "{xml}");
    });
}

#[test]
fn several_clocks_go_through_uppaal() {
    let text = "clocks x, y\n\nmin A price 2 initial invariant y <= 3 at (0, 0)\ntarget T at (90, 0)\n\nA -> T when x >= 1 and y < 2 reset x, y cost -1\n";
    let xml = rptg::convert(&model(text), Format::Uppaal).text;
    assert_eq!(rptg::convert(&model(&xml), Format::Ptg).text, text);
}

#[test]
fn what_uppaal_cannot_say_gets_a_warning() {
    let text =
        "delta 1/10\nmin \"a b\" dwell [1, 2]\ntarget T cost (0, 1) (1, 0)\n\"a b\" -> T when x < 5/2 wrap x";
    assert_mentions(
        &warnings_in(text, Format::Uppaal),
        &[
            "no perturbations",
            "no dwell times",
            "no `wrap`",
            "varying cost",
            "whole numbers",
            "plain identifiers",
        ],
    );
}

#[test]
fn names_stay_text_in_every_format() {
    let (model, game) = (model(HOSTILE), game(HOSTILE));
    let (name, values) = (&game.locations[0].name, values(&game));
    let in_tex = r"=\ensuremath{<}b\ensuremath{>}\&\texttt{\char34}\$\_\{x\}\%\textbackslash{}N";
    assert_mentions(
        &rptg::convert(&model, Format::Tikz).text,
        &[in_tex, r"$0 < x \le{} 1/2$\\$x := 0, +2$", "dashed"],
    );
    assert_mentions(
        &cases(&game, &values),
        &[in_tex, r"2 & \text{if } 0 \le x \le \frac{1}{2} \\", r"+\infty & \text{if } x > \frac{1}{2}"],
    );
    assert_mentions(
        &pgfplots(&Figure { title: name.clone(), ..figure_of(&values[0], Window::WHOLE) }).text,
        &[in_tex, "coordinates {(0,2) (1/2,2)}"],
    );
    assert_mentions(&rptg::convert(&model, Format::Dot).text, &[r#"xlabel="=<b>&amp;\"$_{x}%\\N""#]);
    assert_mentions(
        &values_csv(&game, &values),
        &["\"'=<b>&\"\"$_{x}%\\N\",0,true,+1/2,true,0,2,0,excess\r\n"],
    );
    assert_mentions(&rptg::convert(&model, Format::Uppaal).text, &[">__b______x___N</name>"]);
    let picture = svg(&Figure::new("x", &Rational::ONE, Window::WHOLE), &canvas(name)).unwrap();
    let document = roxmltree::Document::parse(&picture).unwrap();
    assert!(
        document.descendants().any(|node| node.text().is_some_and(|text| text.trim() == name)),
        "{picture}"
    );
}

#[test]
fn names_get_subscripts_and_symbols_in_tex() {
    let text =
        "clocks t_1, τ\nmin ℓ_1\nmin q_2\nmin q_init\nmin wait_here\ntarget Ω\nℓ_1 -> q_2 when t_1 - τ <= 1";
    let answer = rptg::convert(&model(text), Format::Tikz);
    let names =
        [r"{$\ell_{1}$}", "{$q_{2}$}", r"{$q_{\textit{init}}$}", r"{wait\_here}", r"{\ensuremath{\Omega}}"];
    assert_mentions(&answer.text, &names);
    assert_mentions(&answer.text, &[r"$t_{1} - \tau{} \le{} 1$"]);
    assert!(answer.text.is_ascii() && !warnings_in(text, Format::Tikz).contains("pdfLaTeX"));
}

#[test]
fn letters_that_pdflatex_lacks_get_a_warning() {
    let text = "min Дом price 1\ntarget B\nДом -> B when x = 2";
    assert_mentions(&warnings_in(text, Format::Tikz), &["pdfLaTeX lacks", "`Д`"]);
    let figure = figure_of(&values(&game(text))[0], Window::WHOLE);
    assert_eq!(
        ["Дом", "Café"]
            .map(|name| pgfplots(&Figure { title: name.to_owned(), ..figure.clone() }).warnings.len()),
        [1, 0]
    );
}

#[test]
fn uppaal_gets_no_keyword_as_a_name_and_no_integer_that_it_cannot_read() {
    let keywords = "clock log\nmin X price 1\ntarget floor\nX -> floor when log >= 1";
    assert_mentions(
        &rptg::convert(&model(keywords), Format::Uppaal).text,
        &[">_X<", "Process._floor", "clock _log;"],
    );
    assert_mentions(&warnings_in(keywords, Format::Uppaal), &["none of its keywords"]);
    let large = "min A price 3000000000\ntarget B\nA -> B when x >= 1";
    let xml = rptg::convert(&model(large), Format::Uppaal).text;
    assert_mentions(&xml, &["cost' == 3000000000.0"]);
    assert_eq!(values(model(&xml).game()), values(&game(large)));
    for text in [large, "min A\ntarget B\nA -> B when x >= 2000000000"] {
        assert_mentions(&warnings_in(text, Format::Uppaal), &["too large for UPPAAL"]);
    }
    let strict = "min A price 1 invariant x < 2\ntarget B\nA -> B when x >= 1";
    assert_mentions(&warnings_in(strict, Format::Xta), &["line 1", "Tiga refuses"]);
    assert_eq!(warnings_in(&strict.replace('<', "<="), Format::Xta), "");
}

#[test]
fn a_table_says_which_delta_and_semantics_it_is_for() {
    let game = game("delta 1/10\nsemantics conservative\nmin A price 1\ntarget T\nA -> T when x <= 2");
    let values = values(&game);
    assert_mentions(&cases(&game, &values), &[r"\ensuremath{\delta} = 1/10, under conservative semantics"]);
    let csv = values_csv(&game, &values);
    assert!(csv.lines().next().unwrap().ends_with(",delta,semantics"));
    assert!(csv.lines().skip(1).all(|row| row.ends_with(",+1/10,conservative")), "{csv}");
}

#[test]
fn a_long_function_becomes_a_list_with_every_row() {
    let game = game(&rptg::families::generate("doubling", 6).unwrap());
    let values = values(&game);
    let text = cases(&game, &values);
    let rows: usize = values.iter().map(|value| value.stretches().count()).sum();
    let [listed, in_cases] = [r"\item[", r"\text{if }"].map(|mark| text.matches(mark).count());
    assert!(listed > 100 && in_cases > 0);
    assert_eq!(listed + in_cases, rows);
}

#[test]
fn a_long_number_keeps_its_digits_and_can_be_broken() {
    let digits = "1234567891".repeat(9);
    let game = game(&format!("min A price {digits}/2\ntarget T\nA -> T when x = 1"));
    let text = cases(&game, &values(&game));
    assert_mentions(&text, &[r"\begin{list}"]);
    assert_mentions(&text.replace(r"\allowbreak{}", ""), &[&format!("$({digits}/2) - ({digits}/2)x$")]);
}

#[test]
fn a_picture_that_must_shrink_a_lot_gets_a_warning() {
    let apart = |pixels| format!("min A at (0, 0)\ntarget T at ({pixels}, 0)\nA -> T");
    assert_mentions(&warnings_in(&apart(2000), Format::Tikz), &["shrunk to fit a page"]);
    assert_eq!(warnings_in(&apart(400), Format::Tikz), "");
}
