//! The commands and their flags.

use std::path::{Path, PathBuf};

use clap::{Parser, Subcommand};
use rptg::formats::uppaal::Shell;
use rptg::{Format, Options, Rational, Semantics, Stage};

/// Solves robust priced timed games exactly.
#[derive(Parser)]
#[command(
    name = "rptg",
    version,
    after_help = "FILE is a .ptg game, an UPPAAL model (XML or XTA), or a file of Parreaux's or Dehouck's solver; - is standard input.\nExit codes: 0 done, 1 input refused, 2 wrong usage, 3 unresolved."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print JSON instead of tables or text
    #[arg(long, global = true)]
    pub json: bool,
    /// How far the environment may shift a delay, in place of the file's delta
    #[arg(long, global = true, value_name = "D", value_parser = at_least_zero, allow_hyphen_values = true)]
    delta: Option<Rational>,
    /// excess or conservative, in place of the file's semantics
    #[arg(long, global = true, value_name = "S")]
    semantics: Option<Semantics>,
    /// A constant's value, in place of the file's; may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = constant_value)]
    set: Vec<(String, Rational)>,
    /// The query to answer for an UPPAAL model, or its number among the model's, from 1
    #[arg(long, global = true, value_name = "TEXT|N")]
    query: Option<String>,
    /// A target of an UPPAAL model, in place of a query; may be repeated
    #[arg(long, global = true, value_name = "NAME", conflicts_with = "query")]
    target: Vec<String>,
    /// What to minimise in an UPPAAL model; `time` is the time that has passed
    #[arg(long, global = true, value_name = "NAME")]
    cost: Option<String>,
    /// In an UPPAAL model, make the environment move wherever only it can
    #[arg(long, global = true)]
    turn_based: bool,
    /// The most affine pieces to process before giving up [default: 50000000]
    #[arg(long, global = true, value_name = "N")]
    max_work: Option<u64>,
    /// The most affine pieces to hold at once [default: 5000000]
    #[arg(long, global = true, value_name = "N")]
    max_pieces: Option<u64>,
}

#[derive(Subcommand)]
pub enum Command {
    /// The optimal cost of every location, as a function of the clocks
    Solve {
        file: PathBuf,
        /// Also say whether the optimal cost is at most K, at each initial state
        #[arg(long, value_name = "K", allow_hyphen_values = true)]
        bound: Option<Rational>,
        /// Only the cost at the initial states, which with several clocks can be much quicker
        #[arg(long)]
        initial_only: bool,
        /// If unresolved, show the upper bound that was found for every state, however long
        #[arg(long, conflicts_with = "initial_only")]
        full_bounds: bool,
    },
    /// Only the errors and warnings
    Check { file: PathBuf },
    /// A checked strategy that is within epsilon of optimal
    Strategy {
        file: PathBuf,
        /// How much more than the optimal cost it may cost
        #[arg(long, value_name = "E", value_parser = above_zero, allow_hyphen_values = true)]
        epsilon: Rational,
        /// The cost to stay below where the optimal cost is -inf [default: -100]
        #[arg(long, value_name = "K", allow_hyphen_values = true)]
        beat: Option<Rational>,
        /// Build it on a transformed game and carry it back: dwell, bands, reset-free or split
        #[arg(long, value_name = "STAGE")]
        via: Option<Stage>,
    },
    /// What a strategy guarantees from every state
    Verify {
        file: PathBuf,
        /// The strategy, as JSON
        strategy: PathBuf,
        /// Count illegal moves as inf and list them, instead of refusing the strategy
        #[arg(long)]
        allow_illegal: bool,
    },
    /// The game after a stage of the paper's pipeline, as .ptg text
    Transform {
        /// dwell, bands, reset-free or split; each runs those before it
        stage: Stage,
        file: PathBuf,
    },
    /// The optimal cost of one state as a function of delta
    Robustness {
        file: PathBuf,
        /// The end of the range of delta
        #[arg(long, value_name = "D", value_parser = at_least_zero, allow_hyphen_values = true)]
        up_to: Rational,
        /// Also find the largest delta that keeps the cost within K
        #[arg(long, value_name = "K", allow_hyphen_values = true)]
        budget: Option<Rational>,
        /// The state's location [default: the first initial one]
        #[arg(long, value_name = "NAME")]
        location: Option<String>,
        /// The state's value of each clock that --clocks does not name
        #[arg(long, value_name = "X", default_value = "0", value_parser = at_least_zero)]
        clock: Rational,
        /// The state's values of clocks, such as x=1,y=3/2
        #[arg(long, value_name = "NAME=X", value_delimiter = ',', value_parser = clock_value)]
        clocks: Vec<(String, Rational)>,
    },
    /// The game in another format
    Convert {
        file: PathBuf,
        /// ptg, uppaal, xta, tikz or dot
        #[arg(long, value_name = "FORMAT")]
        to: Format,
    },
    /// The five-clock automaton of a two-counter machine, as .ptg text
    Reduce { machine: PathBuf },
    /// The #v1=… fragment that opens the game in the page
    Link { file: PathBuf },
}

fn at_least_zero(text: &str) -> Result<Rational, String> {
    let number = text.parse::<Rational>().map_err(|error| error.to_string())?;
    if number.is_negative() { Err("it cannot be negative".into()) } else { Ok(number) }
}

fn clock_value(text: &str) -> Result<(String, Rational), String> {
    let (name, value) = text.split_once('=').ok_or("expected a clock and its value, such as x=1")?;
    Ok((name.trim().to_owned(), at_least_zero(value.trim())?))
}

fn constant_value(text: &str) -> Result<(String, Rational), String> {
    let (name, value) =
        text.split_once('=').ok_or("expected a constant and its value, such as deadline=60")?;
    Ok((name.trim().to_owned(), value.trim().parse::<Rational>().map_err(|error| error.to_string())?))
}

fn above_zero(text: &str) -> Result<Rational, String> {
    at_least_zero(text)
        .and_then(|number| if number.is_zero() { Err("it must be above 0".into()) } else { Ok(number) })
}

impl Command {
    pub fn file(&self) -> &Path {
        match self {
            Self::Solve { file, .. }
            | Self::Check { file }
            | Self::Strategy { file, .. }
            | Self::Verify { file, .. }
            | Self::Transform { file, .. }
            | Self::Robustness { file, .. }
            | Self::Convert { file, .. }
            | Self::Reduce { machine: file }
            | Self::Link { file } => file,
        }
    }
}

impl Arguments {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.delta, options.semantics) = (self.delta.clone(), self.semantics);
        (options.max_work, options.max_pieces) = (self.max_work, self.max_pieces);
        options.target = (!self.target.is_empty()).then(|| self.target.join(","));
        (options.query, options.cost) = (self.query.clone(), self.cost.clone());
        (options.set, options.turn_based) = (self.set.iter().cloned().collect(), self.turn_based);
        options.shell = Shell::CommandLine;
        options
    }
}
