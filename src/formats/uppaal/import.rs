//! Reads a model as a game, naming everything that a game cannot say.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

use super::declarations::{Declarations, Obstacle};
use super::targets::Queries;
use super::xml::{Xml, children, code};
use crate::game::{Dwell, Edge, Game, Location, LocationId, Role, TargetCost};
use crate::number::Rational;
use crate::syntax::{
    Diagnostic, Parsed, Report, Severity, SourceMap, Statement, nearest, past_limit, shortened,
};

const SUBSET: &str = "rptg reads one process with clocks, constants and one cost; take this out of the model";

/// `target` names the targets, with commas between them, in place of the model's reachability query.
pub fn import(text: &str, target: Option<&str>) -> Result<Parsed, Vec<Diagnostic>> {
    let xml = Xml::open(text).map_err(|error| vec![error])?;
    let mut importer = Importer::read(&xml).map_err(|error| vec![error])?;
    importer.mark_targets(target);
    importer.assign_owners();
    importer.say_what_differs();
    importer.report.conclude(importer.game, importer.map)
}

/// What to ask the user when no query gives the targets.
pub struct TargetChoice {
    pub reason: String,
    pub locations: Vec<String>,
}

/// The choice to offer, if the model lacks nothing but its targets.
pub fn target_choice(text: &str) -> Option<TargetChoice> {
    let xml = Xml::open(text).ok()?;
    let importer = Importer::read(&xml).ok().filter(|it| it.report.error_count() == 0)?;
    let reason = importer.queries().failure()?.message;
    let locations = importer.game.locations.into_iter().map(|location| location.name).collect();
    Some(TargetChoice { reason, locations })
}

struct Importer<'a, 'text> {
    xml: &'a Xml<'text>,
    declarations: Declarations,
    process: String,
    game: Game,
    map: SourceMap,
    report: Report,
    /// For each edge, whether it is the controller's.
    controllable: Vec<bool>,
}

impl<'a, 'text> Importer<'a, 'text> {
    fn read(xml: &'a Xml<'text>) -> Result<Self, Diagnostic> {
        let root = xml.document.root_element();
        let (declarations, game, map, report) = Default::default();
        let mut this =
            Self { xml, declarations, process: String::new(), game, map, report, controllable: Vec::new() };
        let template = this.template(root)?;
        if !this.declarations.clocks.is_empty() {
            this.game.clocks.clone_from(&this.declarations.clocks);
        }
        let ids = this.locations(template)?;
        for transition in children(template, "transition") {
            this.transition(transition, &ids);
            past_limit(&this.game, xml.place(transition, "")).map_or(Ok(()), Err)?;
        }
        Ok(this)
    }

    fn refuse(&mut self, node: Node<'_, '_>, obstacles: Vec<Obstacle<'_>>) {
        for (part, problem) in
            obstacles.into_iter().take(if self.report.is_full() { 0 } else { Report::CAPACITY + 1 })
        {
            self.report.add(Diagnostic::error(self.xml.place(node, part), problem).with_hint(SUBSET));
        }
    }

    fn declare(&mut self, parent: Node<'_, '_>, element: &'static str) {
        for node in children(parent, element) {
            let code = code(node);
            let obstacles = self.declarations.read(&code);
            self.refuse(node, obstacles);
        }
    }

    /// Reads all declarations, and finds the template of the one process.
    fn template(&mut self, root: Node<'a, 'text>) -> Result<Node<'a, 'text>, Diagnostic> {
        ["declaration", "instantiation", "system"]
            .into_iter()
            .for_each(|element| self.declare(root, element));
        let name_of =
            |template: Node<'_, '_>| children(template, "name").next().map(code).unwrap_or_default();
        let first =
            children(root, "template").next().filter(|_| root.has_tag_name("nta")).ok_or_else(|| {
                Diagnostic::error(self.xml.place(root, ""), "this XML is not an UPPAAL model")
                    .with_hint("expected <nta> with a <template>")
            })?;
        let system = children(root, "system").next().unwrap_or(root);
        let Declarations { processes, instances, .. } = &self.declarations;
        self.process = processes.first().cloned().unwrap_or_else(|| name_of(first));
        let wanted = instances
            .iter()
            .find(|(process, _)| *process == self.process)
            .map_or(&self.process, |(_, template)| template)
            .clone();
        if processes.len() > 1 {
            let problem =
                format!("the system has {} processes: {}", processes.len(), shortened(&processes.join(", ")));
            self.refuse(system, vec![("system ", problem)]);
        }
        let template =
            children(root, "template").find(|template| name_of(*template) == wanted).unwrap_or_else(|| {
                self.refuse(
                    system,
                    vec![(&wanted, format!("there is no template `{}`", shortened(&wanted)))],
                );
                first
            });
        for unused in children(root, "template")
            .filter(|other| *other != template && self.declarations.processes.len() <= 1)
        {
            let message = format!(
                "the template `{}` is not in the system, so it is left out",
                shortened(&name_of(unused))
            );
            self.report.add(
                Diagnostic::warning(self.xml.place(unused, ""), message)
                    .with_hint("only the system's process is read"),
            );
        }
        for parameters in children(template, "parameter").filter(|node| !code(*node).is_empty()) {
            self.refuse(
                parameters,
                vec![("", format!("the template has parameters: `{}`", shortened(&code(parameters))))],
            );
        }
        for branchpoint in children(template, "branchpoint") {
            self.refuse(branchpoint, vec![("", "a branch point makes a probabilistic choice".into())]);
        }
        self.declare(template, "declaration");
        Ok(template)
    }

    /// Reads the locations, and returns them by their XML ids.
    fn locations(&mut self, template: Node<'a, 'text>) -> Result<HashMap<&'a str, LocationId>, Diagnostic> {
        let given_name = |node| children(node, "name").next().map(code).filter(|name| !name.is_empty());
        let given: HashSet<String> = children(template, "location").filter_map(given_name).collect();
        let initial = children(template, "init").next().and_then(|init| init.attribute("ref"));
        let (mut ids, mut taken) = (HashMap::new(), HashSet::new());
        for node in children(template, "location") {
            let id = node.attribute("id").unwrap_or_default();
            let name = given_name(node).unwrap_or_else(|| {
                std::iter::successors(Some(id.to_owned()), |name| Some(format!("{name}_")))
                    .find(|name| !given.contains(name))
                    .unwrap_or_default()
            });
            let span = self.xml.place(node, "");
            if !taken.insert(name.clone()) || ids.contains_key(id) {
                self.report.add(
                    Diagnostic::error(span, format!("`{}` is declared twice", shortened(&name)))
                        .with_hint("rename one"),
                );
            }
            let location = self.location(node, name, initial == Some(id));
            ids.insert(id, self.game.add_location(location));
            self.map.locations.push(Statement::whole(span));
            past_limit(&self.game, span).map_or(Ok(()), Err)?;
        }
        Ok(ids)
    }

    fn location(&mut self, node: Node<'_, '_>, name: String, initial: bool) -> Location {
        let coordinate = |axis: &str| node.attribute(axis)?.parse::<Rational>().ok();
        let is_urgent = children(node, "urgent").chain(children(node, "committed")).next().is_some();
        let mut location = Location {
            // A clock that is given no rate runs at 1, even one that measures cost.
            price: if self.declarations.cost_clock.is_some() { Rational::ONE } else { Rational::ZERO },
            dwell: if is_urgent { Dwell::URGENT } else { Dwell::default() },
            position: coordinate("x").zip(coordinate("y")),
            initial,
            ..Location::new(name, Role::Controller)
        };
        self.each_label(node, |declarations, kind, code| {
            (kind == "invariant")
                .then(|| declarations.conjunction(code, &mut location.invariant, Some(&mut location.price)))
        });
        location
    }

    /// Passes each label's kind and text to `read`, which returns `None` for a kind that it does not know.
    fn each_label(
        &mut self,
        node: Node<'_, '_>,
        mut read: impl for<'c> FnMut(&Declarations, &str, &'c str) -> Option<Vec<Obstacle<'c>>>,
    ) {
        for label in children(node, "label") {
            let (kind, code) = (label.attribute("kind").unwrap_or_default(), code(label));
            match read(&self.declarations, kind, &code) {
                _ if code.is_empty() || kind == "comments" => {}
                Some(obstacles) => self.refuse(label, obstacles),
                None if matches!(kind, "exponentialrate" | "testcode" | "testcodeEnter" | "testcodeExit") => {
                    let ignored = Diagnostic::warning(
                        self.xml.place(label, ""),
                        format!("this {kind} label is left out"),
                    );
                    self.report.add(ignored.with_hint("it does not change which plays are possible"));
                }
                None => self.refuse(
                    label,
                    vec![(&code, format!("`{}` is a {} label", shortened(&code), shortened(kind)))],
                ),
            }
        }
    }

    fn transition(&mut self, node: Node<'_, '_>, ids: &HashMap<&str, LocationId>) {
        let end = |name| ids.get(children(node, name).next()?.attribute("ref")?).copied();
        let ends = end("source").zip(end("target"));
        let (source, destination) = ends.unwrap_or((LocationId(0), LocationId(0)));
        let mut edge = Edge::new(source, destination);
        self.each_label(node, |declarations, kind, code| match kind {
            "guard" => Some(declarations.conjunction(code, &mut edge.guard, None)),
            "assignment" => Some(declarations.assignments(code, &mut edge)),
            _ => None,
        });
        if ends.is_none() {
            return self.refuse(node, vec![("", "this edge does not join two locations".into())]);
        }
        self.game.edges.push(edge);
        self.map.edges.push(Statement::whole(self.xml.place(node, "")));
        self.controllable.push(
            !node.attribute("controllable").is_some_and(|flag| flag.trim().eq_ignore_ascii_case("false")),
        );
    }

    fn queries(&self) -> Queries {
        Queries::read(self.xml, &self.process, self.declarations.cost())
    }

    fn mark_targets(&mut self, chosen: Option<&str>) {
        let queries = self.queries();
        let indices: HashMap<_, _> =
            self.game.locations.iter().map(|location| location.name.clone()).zip(0..).collect();
        let all = || {
            shortened(
                &self
                    .game
                    .locations
                    .iter()
                    .map(|location| location.name.as_str())
                    .collect::<Vec<_>>()
                    .join(", "),
            )
        };
        let found = match chosen {
            Some(chosen) => {
                queries.overrule(&mut self.report);
                Ok((None, chosen.split(',').map(|name| name.trim().to_owned()).collect()))
            }
            None => queries.targets(self.controllable.contains(&false), &mut self.report),
        };
        let found = found.map_err(|failure| {
            failure.with_hint(format!(
                "choose a location to reach with `--target NAME`; the locations are {}",
                all()
            ))
        });
        let Some((span, names)) = self.report.keep(found) else { return };
        for name in names.iter().take(Report::CAPACITY) {
            if !indices.contains_key(name) {
                let guess = nearest(
                    name,
                    self.game.locations.iter().map(|location| location.name.as_str()).take(1000),
                );
                let hint = guess.map_or_else(
                    || format!("the locations are {}", all()),
                    |guess| format!("did you mean `{guess}`?"),
                );
                let message = format!("the target `{}` is not a location", shortened(name));
                self.report.add(Diagnostic::new(Severity::Error, span, message).with_hint(hint));
            }
        }
        for &index in names.iter().filter_map(|name| indices.get(name)) {
            let location: &mut Location = &mut self.game.locations[index];
            (location.role, location.price, location.dwell) =
                (Role::Target(TargetCost::FREE), Rational::ZERO, Dwell::default());
        }
    }

    fn assign_owners(&mut self) {
        for (index, edges) in self.game.outgoing().into_iter().enumerate() {
            let has = |controllable: bool| edges.iter().any(|edge| self.controllable[edge.0] == controllable);
            let location = &mut self.game.locations[index];
            if has(false) && has(true) {
                let message = format!("`{}` has edges of both players", shortened(&location.name));
                let hint = "rptg's games are turn-based: give each location one owner";
                self.report.add(Diagnostic::error(self.map.locations[index].span, message).with_hint(hint));
            } else if has(false) {
                location.role = Role::Environment;
            }
        }
    }

    fn say_what_differs(&mut self) {
        if self.controllable.contains(&false) {
            let message = "unlike in UPPAAL, the environment must move when it can";
            let hint =
                "it cannot let time pass for ever in its own location; where it has no move, the cost is inf";
            self.report.add(Diagnostic::new(Severity::Warning, None, message).with_hint(hint));
        }
    }
}
