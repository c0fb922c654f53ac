//! Prints the requests and answers of the page's operations as TypeScript. `scripts/test lint` checks the page against them.

use std::collections::BTreeMap;

use rptg::RobustnessRequest;
use rptg::api::page::{
    Setting, algorithm, curve, delta, files, machine, maps, outline, overlay, pictures, pipeline, play,
    plots, settings, strategy,
};
use rptg::drawing::{Blueprint, Drawing};
use rptg::plot::{Canvas, Frame};
use ts_rs::{Config, TS, TypeVisitor};

/// The declaration of each type, by its name.
struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        if T::output_path().is_some() && self.1.insert(T::ident(&self.0), T::decl(&self.0)).is_none() {
            T::visit_dependencies(self);
        }
    }
}

fn main() {
    let mut all = Declarations(Config::new(), BTreeMap::new());
    all.visit::<(
        outline::Outline,
        Setting,
        plots::SummaryRequest,
        plots::Summary,
        plots::PlotRequest,
        plots::ProbeRequest,
        plots::Probe,
    )>();
    all.visit::<(maps::MapPlot, maps::SpotRequest, maps::Spot, overlay::Overlay, Canvas, Frame)>();
    all.visit::<(pipeline::StageRequest, pipeline::StageView, algorithm::StepsRequest, algorithm::StepView)>(
    );
    all.visit::<(strategy::StrategyView, strategy::Audit, play::PlayRequest, play::PlayView)>();
    all.visit::<(RobustnessRequest, curve::CurveView, files::Content, files::TextFile)>();
    all.visit::<(machine::MachineRequest, machine::Automaton, machine::RunView)>();
    all.visit::<(pictures::Motif, delta::Checked, pipeline::StageSize, Blueprint, Drawing)>();
    all.visit::<(settings::SettingsView, settings::Change, settings::MarkComment)>();
    all.visit::<(curve::CurveProbeRequest, curve::CurveProbe)>();
    all.1.values().for_each(|declaration| println!("export {declaration}"));
}
