//! The npm package's exports and the canvas backend, in a real browser.

#![cfg(all(target_arch = "wasm32", not(feature = "page")))]
// Panicking is how a test fails.
#![allow(clippy::unwrap_used)]

use include_dir::{Dir, include_dir};
use js_sys::{JSON, Reflect};
use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use rptg::number::Scalar;
use rptg::plot::{Canvas, Emphasis, Figure, Palette, Window, draw};
use rptg::wasm::package;
use rptg::{Extended, Function, Rational};
use serde_json::{Value, json};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

wasm_bindgen_test_configure!(run_in_browser);

/// Compiled in, since a browser has no files.
static CASES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/tests/cases");

fn as_json(value: &JsValue) -> Value {
    serde_json::from_str(&String::from(JSON::stringify(value).unwrap())).unwrap()
}

fn solve(text: &str, options: Value) -> Result<Value, JsValue> {
    package::solve(&text.into(), &JSON::parse(&options.to_string())?).map(|answer| as_json(&answer))
}

#[wasm_bindgen_test]
fn every_case_has_exactly_its_values() {
    let files = CASES.dirs().flat_map(Dir::files);
    let games: Vec<_> = files.filter(|file| file.path().extension().unwrap() == "ptg").collect();
    assert!(games.len() >= 105);
    for file in games {
        let (game, json) =
            (file.contents_utf8().unwrap(), CASES.get_file(file.path().with_extension("json")));
        let expected: Value = serde_json::from_slice(json.unwrap().contents()).unwrap();
        let answer = solve(game, json!({})).unwrap();
        let Some(points) = expected["points"].as_array() else {
            assert_eq!(answer["values"], expected["values"], "{game}");
            continue;
        };
        for (location, values) in expected["values"].as_object().unwrap() {
            let each =
                points.iter().map(|point| value_at(&answer, location, point.as_str().unwrap()).to_string());
            assert_eq!(&each.collect::<Vec<_>>().join(" "), values, "{location} in {game}");
        }
    }
}

fn number(value: &Value) -> Rational {
    value.as_str().unwrap().parse().unwrap()
}

/// The value at a point, read from the JSON as the manual says.
fn value_at(answer: &Value, location: &str, point: &str) -> Extended {
    let point: Vec<Rational> = point.split(' ').map(|clock| clock.parse().unwrap()).collect();
    let extended = |value: &Value| serde_json::from_value::<Extended>(value.clone()).unwrap();
    let Some(clocks) = answer["clocks"].as_array() else {
        let last = answer["values"][location]
            .as_array()
            .unwrap()
            .iter()
            .rfind(|at| number(&at["x"]) <= point[0])
            .unwrap();
        return match &last["after"] {
            _ if number(&last["x"]) == point[0] => extended(&last["value"]),
            line if line.is_object() => {
                extended(&line["intercept"]).plus(&number(&line["slope"]).times(&point[0]))
            }
            infinity => extended(infinity),
        };
    };
    let sum = |terms: &Value| {
        let each = clocks
            .iter()
            .zip(&point)
            .filter_map(|(name, value)| Some(number(terms.get(name.as_str()?)?).times(value)));
        each.fold(Rational::ZERO, |sum, term| sum.plus(&term))
    };
    let holds = |condition: &Value| {
        let sign = ["<", "=", ">"]
            [(sum(&condition["terms"]).cmp(&number(&condition["bound"])) as isize + 1) as usize];
        condition["op"].as_str().unwrap().contains(sign)
    };
    let pieces = answer["surfaces"][location].as_array().unwrap().iter();
    let values =
        pieces.filter(|piece| piece["where"].as_array().unwrap().iter().all(holds)).map(
            |piece| match &piece["value"] {
                formula if formula.is_object() => {
                    extended(&formula["constant"]).plus(&sum(&formula["terms"]))
                }
                infinity => extended(infinity),
            },
        );
    values.min().unwrap_or(Extended::Infinity)
}

/// WebAssembly multiplies words by a route of its own.
#[wasm_bindgen_test]
fn products_at_the_edge_of_a_machine_word_are_exact() {
    for price in [(1_i128 << 31) - 1, 1 << 31, (1 << 32) - 1, 3_037_000_500, -(1 << 32), (1 << 62) + 1] {
        for time in [(1_i128 << 31) - 1, 1 << 31, (1 << 32) - 1, 3_037_000_500, 2] {
            let answer =
                solve(&format!("min A price {price}\ntarget T\nA -> T when x = {time}"), json!({})).unwrap();
            assert_eq!(answer["initial"][0]["value"], (price * time).to_string());
        }
    }
}

#[wasm_bindgen_test]
fn refused_input_throws_an_error_with_diagnostics() {
    let error = solve("min A\nA -> B", json!({})).unwrap_err();
    assert!(error.is_instance_of::<js_sys::Error>());
    let diagnostics = as_json(&Reflect::get(&error, &"diagnostics".into()).unwrap());
    assert_eq!((&diagnostics[0]["line"], &diagnostics[0]["column"]), (&json!(2), &json!(6)));
}

#[wasm_bindgen_test]
fn plotters_draws_on_a_canvas() {
    let document = web_sys::window().unwrap().document().unwrap();
    let element: HtmlCanvasElement = document.create_element("canvas").unwrap().unchecked_into();
    element.set_width(400);
    element.set_height(200);
    let mut figure = Figure::new("x", &Rational::ONE, Window::WHOLE);
    figure.add("f", 0, Emphasis::Solid, &Function::through(&[(0.into(), 0.into()), (1.into(), 1.into())]));
    let palette = Palette { background: [255; 3], ink: [0; 3], series: [[0, 0, 255]; 6] };
    let canvas = Canvas { width: 200.0, height: 100.0, scale: 2.0, palette, title: None };
    let frame = draw(
        &CanvasBackend::with_canvas_object(element.clone()).unwrap().into_drawing_area(),
        &figure,
        &canvas,
    )
    .unwrap();

    let context: CanvasRenderingContext2d = element.get_context("2d").unwrap().unwrap().unchecked_into();
    let pixel = |x: f64, y: f64| context.get_image_data(x, y, 1.0, 1.0).unwrap().data().0;
    assert_eq!(pixel(frame.left + frame.right, frame.top + frame.bottom), [0, 0, 255, 255]);
    assert_eq!(pixel(2.0 * frame.left + 20.0, 2.0 * frame.top + 2.0), [255; 4]);
}
