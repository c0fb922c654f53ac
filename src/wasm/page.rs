//! The exports that the page uses: `call` and `callView` in its workers, and the rest on its main thread.

use std::cell::RefCell;

use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::bridge::{from_js, refusal, to_js};
use crate::api::page::{
    Session, Setting, algorithm, curve, delta, files, load_game, machine, maps, network, outline, overlay,
    pictures, pipeline, play, plots, settings, strategy,
};
use crate::plot::Window;
use crate::{Model, Refusal, drawing, formats, plot, syntax};

/// Polyhedra make many short-lived vectors, and this is quicker at those than the standard allocator.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

thread_local! {
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

#[wasm_bindgen]
extern "C" {
    /// The worker defines this, and passes on what it is given: a count of work, or a figure.
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(progress: JsValue);
}

/// It gives `undefined` if `load` has no model for the text.
fn in_session(
    (text, setting): (&str, &JsValue),
    load: impl FnOnce(&str, &Setting) -> Result<Option<Model>, Refusal>,
    run: impl FnOnce(&mut Session) -> Result<JsValue, JsValue>,
) -> Result<JsValue, JsValue> {
    SESSION.with_borrow_mut(|slot| {
        let progress = |work| report_progress((work as f64).into());
        Session::resume(slot, (text, from_js(setting)?), load, progress)?.map_or(Ok(JsValue::UNDEFINED), run)
    })
}

/// Runs one of the operations of `www/src/solver/protocol.ts` that the first screen needs. For any other, for a
/// network, for several clocks, and for a value that needs more than plain sweeps, it returns `undefined`, and the page then loads the whole module.
#[wasm_bindgen]
pub fn call(operation: &str, text: &str, setting: &JsValue, request: &JsValue) -> Result<JsValue, JsValue> {
    if operation == "arrange" {
        return arrange(request);
    }
    in_session((text, setting), load_game, |session| call_core(operation, session, request))
}

fn call_core(operation: &str, session: &mut Session, request: &JsValue) -> Result<JsValue, JsValue> {
    let is_plain = !session.is_network() && session.model.game().one_clock().is_some();
    let is_plotted = is_plain && ["summary", "plot", "probe"].contains(&operation);
    let plotted = if is_plotted { session.plotted_plainly()? } else { None };
    match (operation, plotted) {
        ("outline", _) if !session.is_network() => to_js(&outline::outline(session)),
        ("summary", Some(plotted)) => plots::plain_summary(session, &plotted, &from_js(request)?)
            .map_or(Ok(JsValue::UNDEFINED), |it| to_js(&it)),
        ("plot", Some(plotted)) => to_js(&plots::plot(session, &plotted, &from_js(request)?, Window::WHOLE)?),
        ("probe", Some(plotted)) => to_js(&plots::probe(session, &plotted, &from_js(request)?)?),
        _ => Ok(JsValue::UNDEFINED),
    }
}

/// Runs any operation. The module that the page loads first has this export cut out, with all that only
/// it calls; so it must call directly, since nothing that a table points to is cut.
#[wasm_bindgen(js_name = callView)]
pub fn call_view(
    operation: &str,
    text: &str,
    setting: &JsValue,
    request: &JsValue,
) -> Result<JsValue, JsValue> {
    match operation {
        "automaton" => to_js(&machine::automaton(&from_js(request)?)?),
        "run" => to_js(&machine::run(&from_js(request)?)?),
        "import" => to_js(&files::import(&js_sys::Uint8Array::new(request).to_vec(), text)?),
        "xml" => to_js(&files::xml(text)?),
        "tikz" => to_js(&pictures::tikz(from_js(request)?)?),
        "arrange" => arrange(request),
        "dot" => to_js(&pictures::dot(from_js(request)?)?),
        "outline" => match call(operation, text, setting, request)? {
            game if !game.is_undefined() => Ok(game),
            _ => to_js(&network::outline(text, &from_js(setting)?)?),
        },
        _ => in_session((text, setting), network::load, |session| match operation {
            "check" => to_js(&delta::check(&session.model)),
            "summary" if session.is_network() => {
                to_js(&network::summary(&session.model, &from_js(request)?)?)
            }
            "summary" if session.model.game().one_clock().is_none() => {
                to_js(&maps::summary(session, &from_js(request)?)?)
            }
            "summary" => to_js(&plots::summary(session, &from_js(request)?)?),
            "plot" => {
                let plotted = session.plotted()?;
                to_js(&plots::plot(session, &plotted, &from_js(request)?, Window::WHOLE)?)
            }
            "probe" => {
                let plotted = session.plotted()?;
                to_js(&plots::probe(session, &plotted, &from_js(request)?)?)
            }
            "initial" => to_js(&maps::initial(&session.model, &from_js(request)?)?),
            "map" => to_js(&maps::map(session, &from_js(request)?, Window::WHOLE)?),
            "spot" => to_js(&maps::spot(session, &from_js(request)?)?),
            "probeLine" => to_js(&maps::probe_line(session, &from_js(request)?)?),
            "probeGuarantee" => to_js(&overlay::probe_guarantee(session, &from_js(request)?)?),
            "overlay" => to_js(&overlay::overlaid(session, &from_js(request)?, Window::WHOLE)?),
            "sizes" => to_js(&pipeline::sizes(&session.model)?),
            "stage" => to_js(&pipeline::stage(session, &from_js(request)?)?),
            "algorithm" => to_js(&algorithm::algorithm(session, &from_js(request)?, Window::WHOLE)?),
            "strategy" => to_js(&strategy::strategy(session, &from_js(request)?)?),
            "audit" => to_js(&strategy::audit(session, &from_js(request)?)?),
            "play" => to_js(&play::play(session, &from_js(request)?, Window::WHOLE)?),
            "curves" => {
                to_js(&curve::curves(&session.model, &from_js(request)?, Window::WHOLE, &|figure| {
                    report_progress(to_js(figure).unwrap_or_default())
                })?)
            }
            "figure" => to_js(&pictures::figure(session, &from_js(request)?)?),
            "exhibit" => to_js(&pictures::exhibit(session, &from_js(request)?)?),
            "pgfplots" => to_js(&pictures::tex(session, &from_js(request)?)?),
            "export" => to_js(&files::export(session, from_js(request)?)?),
            _ => Err(refusal(format!("unknown operation `{operation}`"))),
        }),
    }
}

fn paint(
    element: HtmlCanvasElement,
    picture: &impl plot::Picture,
    canvas: &JsValue,
) -> Result<JsValue, JsValue> {
    let backend = CanvasBackend::with_canvas_object(element)
        .ok_or_else(|| refusal("the canvas cannot be drawn on".to_owned()))?;
    to_js(&plot::draw(&backend.into_drawing_area(), picture, &from_js(canvas)?).map_err(refusal)?)
}

/// Draws a figure on `element`, and returns where its axes lie.
#[wasm_bindgen]
pub fn draw(element: HtmlCanvasElement, figure: &JsValue, canvas: &JsValue) -> Result<JsValue, JsValue> {
    paint(element, &from_js::<plot::Figure>(figure)?, canvas)
}

/// The same for a map. The core lacks this and the next two.
#[wasm_bindgen(js_name = drawMap)]
pub fn draw_map(element: HtmlCanvasElement, map: &JsValue, canvas: &JsValue) -> Result<JsValue, JsValue> {
    paint(element, &from_js::<plot::CostMap>(map)?, canvas)
}

#[wasm_bindgen(js_name = drawSvg)]
pub fn draw_svg(figure: &JsValue, canvas: &JsValue) -> Result<String, JsValue> {
    plot::svg(&from_js::<plot::Figure>(figure)?, &from_js(canvas)?).map_err(refusal)
}

#[wasm_bindgen(js_name = drawMapSvg)]
pub fn draw_map_svg(map: &JsValue, canvas: &JsValue) -> Result<String, JsValue> {
    plot::svg(&from_js::<plot::CostMap>(map)?, &from_js(canvas)?).map_err(refusal)
}

/// Where each part of a blueprint goes.
#[wasm_bindgen]
pub fn arrange(blueprint: &JsValue) -> Result<JsValue, JsValue> {
    to_js(&drawing::arrange(&pictures::checked(from_js(blueprint)?)?))
}

#[wasm_bindgen]
pub fn pack(text: &str) -> String {
    formats::link::pack(text)
}

#[wasm_bindgen]
pub fn unpack(payload: &str) -> Result<String, JsValue> {
    Ok(formats::link::unpack(payload).map_err(Refusal::from)?)
}

#[wasm_bindgen(js_name = isXta)]
pub fn is_xta(text: &str) -> bool {
    formats::uppaal::is_xta(text)
}

#[wasm_bindgen]
pub fn settings(text: &str) -> Result<JsValue, JsValue> {
    to_js(&settings::settings(text))
}

#[wasm_bindgen(js_name = withoutSettings)]
pub fn without_settings(text: &str) -> String {
    settings::without_settings(text)
}

#[wasm_bindgen(js_name = setSetting)]
pub fn set_setting(text: &str, key: &str, value: &str) -> Result<JsValue, JsValue> {
    to_js(&settings::set(text, key, value))
}

#[wasm_bindgen]
pub fn choose(text: &str, ask: Option<String>, cost: Option<String>) -> Result<JsValue, JsValue> {
    to_js(&settings::choose(text, ask.as_deref(), cost.as_deref()))
}

#[wasm_bindgen(js_name = markComments)]
pub fn mark_comments(text: &str) -> Result<JsValue, JsValue> {
    to_js(&settings::mark_comments(text))
}

#[wasm_bindgen(js_name = probeCurves)]
pub fn probe_curves(request: &JsValue) -> Result<JsValue, JsValue> {
    to_js(&curve::probe(&from_js(request)?))
}

/// A name as the language spells it.
#[wasm_bindgen]
pub fn quote(name: &str) -> String {
    syntax::quoted_name(name).into_owned()
}

/// A number in lowest terms. It throws if `text` is none.
#[wasm_bindgen]
pub fn number(text: &str) -> Result<String, JsValue> {
    text.parse::<crate::Rational>()
        .map(|number| number.to_string())
        .map_err(|error| refusal(error.to_string()))
}

#[wasm_bindgen]
pub fn family(name: &str, size: usize) -> Option<String> {
    crate::families::generate(name, size)
}
