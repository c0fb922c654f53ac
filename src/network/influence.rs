//! What can affect a play, and what only affects things that cannot.
//!
//! The graph has a node for each variable, each update and each test of a function, and an arc from each to what it can
//! affect. An update and the variables that it writes have arcs both ways, so they are kept or left out together. It
//! pays no heed to the order in which things happen, so it may find an influence too many but never one too few.

use super::{
    Address, Amount, Argument, Call, ClockChange, Condition, Expr, Network, Region, SideEffect, Statement,
    Transition,
};
use crate::game::distances;
use crate::syntax::Diagnostic;

type Node = usize;

/// Everything that a play shows: its guards, invariants, channels and goal.
const PLAY: Node = 0;

/// The variables, clocks and channels as they were declared, each with all its cells.
#[derive(Debug, Default)]
pub struct Objects {
    /// For each region, the first cell of each of its objects with that object's node.
    starts: [Vec<(usize, Node)>; 4],
    count: usize,
}

impl Objects {
    /// Adds one that starts at `first`, after all others of its region.
    pub fn add(&mut self, first: Address) {
        self.count += 1;
        self.starts[first.region as usize].push((first.index, self.count));
    }

    fn node(&self, Address { region, index }: Address) -> Node {
        let starts = &self.starts[region as usize];
        starts[starts.partition_point(|(first, _)| *first <= index) - 1].1
    }
}

/// What an update or a test belongs to.
#[derive(Clone, Copy)]
struct Context {
    /// What decides whether it is run.
    control: Option<Node>,
    /// Stands for the calls of its function. They decide whether it changes anything outside that.
    calls: Option<Node>,
}

const OUTSIDE: Context = Context { control: None, calls: None };

pub struct Influence<'a> {
    objects: &'a Objects,
    count: usize,
    arcs: Vec<(Node, Node)>,
    /// For each function that is called, the node of its calls.
    calls: Vec<Option<Node>>,
    /// For each function, the first scratch cell of its parameters.
    parameters: Vec<usize>,
    /// The updates and tests that can be left out.
    parts: Vec<(Node, &'a mut Expr)>,
    unknowns: Vec<(Node, Diagnostic)>,
    /// The clocks and references that are changed by more than adding a number, or have a rate that is no number.
    irregular: Vec<Address>,
    /// What is passed to a function that may change it.
    lent: Vec<Address>,
}

/// What a network can do without.
pub struct Verdict<'a> {
    objects: &'a Objects,
    is_dropped: Vec<bool>,
    /// One for each unknown that can affect a play.
    pub refusals: Vec<Diagnostic>,
}

impl Verdict<'_> {
    /// Whether nothing changes or reads this cell any more.
    pub fn drops(&self, cell: Address) -> bool {
        self.is_dropped[self.objects.node(cell)]
    }
}

impl<'a> Influence<'a> {
    /// That of `network`, and of `others`: updates that belong to no edge.
    pub fn of(
        network: &'a mut Network,
        others: impl Iterator<Item = &'a mut Expr>,
        objects: &'a Objects,
    ) -> Self {
        let Network { processes, objective, program, .. } = network;
        let mut this = Self {
            objects,
            count: objects.count + 1,
            arcs: Vec::new(),
            calls: vec![None; program.functions.len()],
            parameters: program.functions.iter().map(|function| function.parameters).collect(),
            parts: Vec::new(),
            unknowns: Vec::new(),
            irregular: Vec::new(),
            lent: Vec::new(),
        };
        this.condition(&objective.goal);
        this.condition(&objective.safe);
        this.amount(&objective.toll, PLAY, OUTSIDE);
        for process in processes {
            process.sites.iter().for_each(|site| this.condition(&site.invariant));
            for Transition { guard, synchronisation, updates, .. } in &mut process.transitions {
                this.condition(guard);
                synchronisation.iter().for_each(|it| this.expr(&it.channel, PLAY, OUTSIDE));
                updates.iter_mut().for_each(|update| _ = this.part(update, OUTSIDE));
            }
        }
        others.for_each(|update| _ = this.part(update, OUTSIDE));
        // A function calls only earlier ones, so all its calls have been seen by now.
        for (index, function) in program.functions.iter_mut().enumerate().rev() {
            if let calls @ Some(_) = this.calls[index] {
                this.statement(&mut function.body, Context { control: None, calls });
            }
        }
        this
    }

    /// Whether `clock` only ever grows by amounts that are known, as a cost must.
    pub fn only_accumulates(&self, clock: usize) -> bool {
        let node = self.objects.node(Address { region: Region::Clock, index: clock });
        let is_own = |address: &Address| self.objects.node(*address) == node;
        let is_set_elsewhere =
            self.lent.iter().any(is_own) && self.irregular.iter().any(|it| it.region != Region::Clock);
        let unknown = self.reached_from(self.unknowns.iter().map(|(node, _)| *node));
        !unknown[node] && !is_set_elsewhere && !self.irregular.iter().any(is_own)
    }

    /// Leaves out all that depends on an unknown, or on one of `optional` that cannot affect a play. `vital` are cells
    /// that count as part of the play.
    pub fn prune(self, vital: &[Address], optional: &[Address]) -> Verdict<'a> {
        let sinks = vital.iter().map(|&cell| self.objects.node(cell)).chain([PLAY]);
        let way_to_play = distances(self.count, self.arcs.iter().map(|&(from, to)| (to, from)), sinks);
        let matters = |node: Node| way_to_play[node].is_some();
        let unknowns = self.unknowns.iter().map(|(node, _)| *node);
        let idle =
            unknowns.chain(optional.iter().map(|&cell| self.objects.node(cell))).filter(|&it| !matters(it));
        let is_dropped = self.reached_from(idle);
        for (node, part) in self.parts {
            if is_dropped[node] {
                *part = Expr::Number(0);
            }
        }
        let refusals =
            self.unknowns.into_iter().filter(|(node, _)| matters(*node)).map(|(_, refusal)| refusal);
        Verdict { objects: self.objects, is_dropped, refusals: refusals.collect() }
    }

    fn reached_from(&self, sources: impl Iterator<Item = Node>) -> Vec<bool> {
        distances(self.count, self.arcs.iter().copied(), sources).iter().map(Option::is_some).collect()
    }

    /// A new node, which `causes` affect.
    fn node(&mut self, causes: impl IntoIterator<Item = Node>) -> Node {
        let node = self.count;
        self.count += 1;
        self.arcs.extend(causes.into_iter().map(|cause| (cause, node)));
        node
    }

    fn condition(&mut self, condition: &Condition) {
        condition.for_each_atom(&mut |atom| match atom {
            Condition::Test(test) => self.expr(test, PLAY, OUTSIDE),
            Condition::Bound(bound) => {
                for (clock, _) in bound.minus.iter().chain([&bound.clock]) {
                    self.expr(clock, PLAY, OUTSIDE);
                }
                self.amount(&bound.bound, PLAY, OUTSIDE);
            }
            Condition::Rate(rate) => {
                let (clock, _) = &rate.clock;
                self.expr(clock, PLAY, OUTSIDE);
                let Ok(amount) = &rate.rate else { return self.irregular.extend(roots(clock)) };
                // A rate is evaluated only if its clock is a cost.
                let node = self.node([]);
                self.amount(amount, node, OUTSIDE);
                self.arcs.extend(roots(clock).map(|root| (node, self.objects.node(root))));
            }
            Condition::All(_) | Condition::Any(..) => {}
        });
    }

    /// The node of an update or a test.
    fn part(&mut self, part: &'a mut Expr, context: Context) -> Node {
        let node = self.node(context.control);
        self.expr(part, node, context);
        self.parts.push((node, part));
        node
    }

    /// Returns what decides whether `statement` jumps past those that follow it, if it can.
    fn statement(&mut self, statement: &'a mut Statement, mut context: Context) -> Option<Node> {
        let mut jumps = Vec::new();
        match statement {
            Statement::Do(Expr::Sequence(parts)) => {
                parts.iter_mut().for_each(|part| _ = self.part(part, context))
            }
            Statement::Do(part) => _ = self.part(part, context),
            Statement::Block(statements) => return self.block(statements.iter_mut(), context),
            Statement::Cases(cases) => {
                for (test, then) in cases {
                    context.control = Some(self.part(test, context));
                    jumps.extend(self.statement(then, context));
                }
            }
            Statement::Switch(subject, arms) => {
                let choice = self.part(subject, context);
                context.control = Some(choice);
                let mut bodies = Vec::new();
                for (label, body) in arms {
                    if let Some(label) = label {
                        context.control = Some(self.part(label, context));
                    }
                    bodies.push(body);
                }
                return self.block(bodies.into_iter(), context);
            }
            Statement::Loop { test, body, step, .. } => {
                let laps = self.part(test, context);
                context.control = Some(laps);
                self.part(step, context);
                jumps.extend(self.statement(body, context));
                self.arcs.extend(jumps.iter().map(|&jump| (jump, laps)));
            }
            Statement::Each(_, body) => {
                let laps = self.node(context.control);
                jumps.extend(self.statement(body, Context { control: Some(laps), ..context }));
                self.arcs.extend(jumps.iter().map(|&jump| (jump, laps)));
            }
            Statement::Return | Statement::Break | Statement::Continue => {
                return Some(self.node(context.control));
            }
        }
        (!jumps.is_empty()).then(|| self.node(jumps))
    }

    fn block(
        &mut self,
        statements: impl Iterator<Item = &'a mut Statement>,
        mut context: Context,
    ) -> Option<Node> {
        let mut jumps = None;
        for statement in statements {
            if let Some(jump) = self.statement(statement, context) {
                jumps = Some(self.node(context.control.into_iter().chain([jump])));
                context.control = jumps;
            }
        }
        jumps
    }

    /// Adds the arcs of `expr`, which is within the update or the test `node`.
    fn expr(&mut self, expr: &Expr, node: Node, context: Context) {
        match expr {
            Expr::Number(_) | Expr::Fail(_) => {}
            Expr::Read(address) => self.read(address, node, context),
            Expr::Chain(first, steps) => {
                self.expr(first, node, context);
                steps.iter().for_each(|step| self.expr(&step.operand, node, context));
            }
            Expr::Choice(parts) => parts.iter().for_each(|part| self.expr(part, node, context)),
            Expr::Sequence(parts) => parts.iter().for_each(|part| self.expr(part, node, context)),
            Expr::Index(index) => {
                self.expr(&index.base, node, context);
                self.expr(&index.index, node, context);
            }
            Expr::Compare(_, sides) => sides.iter().for_each(|side| self.amount(side, node, context)),
            Expr::Whole(amount, _) => self.amount(amount, node, context),
            Expr::Assign(assignment) => {
                self.write(&assignment.address, node, context);
                self.expr(&assignment.value, node, context);
            }
            Expr::Copy(block) => {
                self.write(&block.addresses[0], node, context);
                self.read(&block.addresses[1], node, context);
            }
            Expr::Same(block) => block.addresses.iter().for_each(|address| self.read(address, node, context)),
            Expr::Call(call) => self.call(call, node, context),
            Expr::Clock(update) => {
                self.write(&update.clock, node, context);
                self.clock_change(&update.clock, &update.change, node, context);
            }
            Expr::Unknown(unknown) => {
                self.unknowns.push((node, unknown.refusal.clone()));
                unknown.effects.iter().for_each(|&effect| self.side_effect(effect, node, context));
            }
        }
    }

    fn amount(&mut self, amount: &Amount, node: Node, context: Context) {
        match amount {
            Amount::Constant(_) => {}
            Amount::Integer(expr) | Amount::Listed(expr) => self.expr(expr, node, context),
            Amount::Chain(first, steps) => {
                self.amount(first, node, context);
                steps.iter().for_each(|step| self.amount(&step.operand, node, context));
            }
            Amount::Choice(choice) => {
                self.expr(&choice.0, node, context);
                choice.1.iter().for_each(|side| self.amount(side, node, context));
            }
        }
    }

    /// The caller's update stands for all that the function does through a reference.
    fn call(&mut self, Call { function, arguments, .. }: &Call, node: Node, context: Context) {
        self.side_effect(SideEffect::Call(*function), node, context);
        let mut index = self.parameters[*function];
        for argument in arguments {
            match argument {
                Argument::Value(value) => self.expr(value, node, context),
                Argument::View(address) | Argument::Cells(address, _) => self.read(address, node, context),
                Argument::Reference(address) => {
                    self.write(address, node, context);
                    self.arcs.push((self.objects.node(Address { region: Region::Scratch, index }), node));
                    self.lent.extend(roots(address));
                }
            }
            index += if let Argument::Cells(_, length) = argument { *length } else { 1 };
        }
    }

    fn clock_change(&mut self, clock: &Expr, change: &ClockChange, node: Node, context: Context) {
        if let ClockChange::Set(amount) | ClockChange::Add(amount, _) = change {
            self.amount(amount, node, context);
        }
        let adds = match change {
            ClockChange::Add(_, None) => true,
            ClockChange::Add(_, Some(base)) => {
                self.read(base, node, context);
                base.roots() == clock.roots()
            }
            ClockChange::Set(_) | ClockChange::Other(_) => false,
        };
        if !adds {
            self.irregular.extend(roots(clock));
        }
    }

    fn read(&mut self, address: &Expr, node: Node, context: Context) {
        self.expr(address, node, context);
        self.arcs.extend(roots(address).map(|root| (self.objects.node(root), node)));
    }

    fn write(&mut self, address: &Expr, node: Node, context: Context) {
        self.expr(address, node, context);
        address.roots().into_iter().for_each(|root| self.side_effect(SideEffect::Write(root), node, context));
    }

    fn side_effect(&mut self, effect: SideEffect, node: Node, context: Context) {
        match effect {
            SideEffect::Write(root) => {
                let root = Address::of(root);
                let object = self.objects.node(root);
                self.arcs.extend([(node, object), (object, node)]);
                if root.region != Region::Scratch {
                    self.arcs.extend(context.calls.map(|calls| (calls, node)));
                }
            }
            SideEffect::Spawn => {
                self.arcs.push((node, PLAY));
                self.arcs.extend(context.calls.map(|calls| (calls, node)));
            }
            SideEffect::Call(function) => {
                let callee = self.calls[function].unwrap_or_else(|| self.node([]));
                self.calls[function] = Some(callee);
                self.arcs.push((node, callee));
                self.arcs.extend(context.calls.map(|calls| (calls, callee)));
            }
        }
    }
}

fn roots(address: &Expr) -> impl Iterator<Item = Address> + use<> {
    address.roots().into_iter().map(Address::of)
}
