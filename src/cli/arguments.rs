//! The flags, and their help.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{ArgAction, ArgGroup, Args, Parser, Subcommand, ValueEnum};

use crate::compose::{Assumptions, Technique};
use crate::engine::Engine;
use crate::rewrite::{Mode, Rewriting};

/// Checks whether the LTL guarantees of asynchronous components imply a property of the whole.
#[derive(Parser)]
#[command(
    name = "altl",
    version,
    after_help = "\
Examples:
  altl check sender.altl                       Prove or refute every guarantee
  altl check sender.altl --mode trr+f --json   The same if no component stops, for a script
  altl cuts sender.altl                        Whose stopping breaks it?
  altl check door.oss --async                  Which OCRA contracts survive asynchrony?
  echo 'G (p -> X !p) & G F p' | altl sat -    Find a trace for one formula
  altl compare 'G F p' 'F G p'                 Which is stronger, and on which trace?
  altl simulate sender.altl --steps 20         Take some random steps
  altl states mutex.smv --svg states.svg       Count the states, and draw them
  altl grade week1.altl *.json --csv           Mark a class's answers
  altl export sender.altl --to smv -o out.smv  Hand the problem to NuSMV or nuXmv

Exit status: 0 valid or answered, 1 invalid, 2 bad input, 3 undecided, 4 a reservation under --strict."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Logs what the engines do to standard error. Give it twice or three times for more.
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 100)]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub enum Command {
    /// Proves or refutes each guarantee and contract, and each assumption of a component.
    #[command(after_help = "\
Examples:
  altl check sender.altl
  altl check sender.altl --mode trr+f --guarantee delivered --timeout 10 --json
  altl check sender.altl --explain
  altl check sender-simplified.altl --svg trace.svg
  altl check sender-simplified.altl --engine bmc --bound 20")]
    Check {
        /// A model, a formula, an OCRA or an SMV file, or - for standard input.
        #[arg(required_unless_present_any = ["svg", "tikz", "diagram"])]
        file: Option<PathBuf>,
        #[command(flatten)]
        answer: AnswerFlags,
        /// Says of each valid result which premises it needs and which triggers never occur, and shows an example run.
        #[arg(long)]
        explain: bool,
        #[command(flatten)]
        pictures: PictureFlags,
        #[command(flatten)]
        semantics: SemanticsFlags,
        #[command(flatten)]
        scope: GoalFlags,
        /// How to search.
        #[arg(long, value_enum, default_value_t)]
        engine: Engine,
        /// The longest counterexample that bounded search looks for [default for bmc: 30].
        #[arg(long, value_name = "STEPS", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
        bound: Option<usize>,
        /// How implementations are checked on finite traces.
        #[arg(long, value_enum, default_value_t)]
        technique: Technique,
        #[command(flatten)]
        time: TimeFlags,
    },
    /// Names the smallest sets of components whose stopping breaks a guarantee.
    #[command(
        after_help = "Examples:\n  altl cuts wheel-brake.altl\n  altl cuts crossing.altl --guarantee served --json"
    )]
    Cuts {
        #[command(flatten)]
        source: FileFlags,
        /// Only this result of the top level.
        #[arg(long, value_name = "NAME")]
        guarantee: Option<String>,
        /// Uses the implementations of the components, and not their guarantees.
        #[arg(long)]
        flat: bool,
        #[command(flatten)]
        reading: ReadingFlags,
        #[command(flatten)]
        time: TimeFlags,
    },
    /// Decides whether a formula on its own holds on some infinite trace.
    #[command(
        after_help = "Examples:\n  echo 'G (p & q) & !(p W r)' | altl sat -\n  altl sat lift.pltl --timeout 5 --json"
    )]
    Sat {
        #[command(flatten)]
        source: FileFlags,
        /// Which formula, if the file has several.
        #[arg(long, value_name = "NAME")]
        guarantee: Option<String>,
        #[command(flatten)]
        time: TimeFlags,
    },
    /// Says whether one formula is equivalent to another, stronger or weaker, with a trace for each difference.
    #[command(
        after_help = "Examples:\n  altl compare 'G F p' 'F G p'\n  altl compare 'input n: 0..7; G n > 3' 'G n >= 4' --json"
    )]
    Compare {
        /// A formula. Declarations may come before it, and hold for both.
        first: String,
        /// Another.
        second: String,
        /// Compares weak truth on finite traces too.
        #[arg(long)]
        finite: bool,
        #[command(flatten)]
        answer: AnswerFlags,
        #[command(flatten)]
        time: TimeFlags,
    },
    /// Runs a model: some given steps, then random ones, then the shortest way to a formula.
    #[command(after_help = "Examples:\n  altl simulate sender.altl --steps 20 --seed 7\n  \
                            altl simulate sender.altl --from run.json --json\n  \
                            altl simulate mutex.smv --until 'p1.state = critical'")]
    Simulate(SimulateFlags),
    /// Counts the reachable states of an SMV file or of implementations, and names dead ends and unused lines.
    #[command(after_help = "Examples:\n  altl states mutex.smv --json\n  altl states peterson.altl --svg states.svg")]
    States(StatesFlags),
    /// Grades students' answers to the tasks of an exercise.
    #[command(after_help = "Examples:\n  altl grade week1.altl handed-in/*.json --csv > marks.csv\n  \
                            altl grade week1.altl moodle-download --excel -o marks.csv\n  \
                            altl grade week1.altl 'https://example.org/altl/index.html#v1=…'")]
    Grade(GradeFlags),
    /// Shows each local guarantee beside its global form.
    #[command(
        after_help = "Examples:\n  altl rewrite sender.altl --rewriting base\n  echo 'input i: bool; G (i -> X o)' | altl rewrite -"
    )]
    Rewrite {
        #[command(flatten)]
        source: FileFlags,
        #[command(flatten)]
        semantics: SemanticsFlags,
    },
    /// Writes one guarantee's problem for another tool.
    #[command(
        after_help = "Examples:\n  altl export sender.altl --to smv -o sender.smv\n  altl export sensor.altl --to aiger --guarantee within10 -o sensor.aig"
    )]
    Export {
        /// A model, a formula or an OCRA file, or - for standard input.
        file: PathBuf,
        /// The format.
        #[arg(long, value_enum)]
        to: Format,
        /// Writes to this file, and not to standard output.
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        semantics: SemanticsFlags,
        #[command(flatten)]
        scope: GoalFlags,
    },
    /// Prints an OCRA file in altl's own language.
    #[command(after_help = "Examples:\n  altl convert door.oss > door.altl\n  altl check door.altl --mode trr+f")]
    Convert {
        /// An OCRA file, or - for standard input.
        file: PathBuf,
        /// Leaves out the schedule that runs every component at every step.
        #[arg(long = "async")]
        asynchronous: bool,
    },
}

#[derive(Args)]
pub struct FileFlags {
    /// A model, a formula or an OCRA file, or - for standard input.
    pub file: PathBuf,
    #[command(flatten)]
    pub answer: AnswerFlags,
}

#[derive(Args, Clone, Copy, Default)]
pub struct AnswerFlags {
    /// Prints JSON.
    #[arg(long)]
    pub json: bool,
    /// Exits with 4 in place of 0 if a result is vacuous, there is a warning, or there is nothing to check.
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
#[command(group = ArgGroup::new("table").multiple(true).args(["json", "csv", "excel"]))]
pub struct GradeFlags {
    /// Your own copy of the exercise, as a file or a link from Share. No submission can change it.
    pub exercise: PathBuf,
    /// Each a JSON file of answers, a link that the page wrote, a file that holds links, a folder of such files, or -
    /// for standard input.
    #[arg(required = true)]
    pub submissions: Vec<OsString>,
    /// Prints JSON, with the evidence.
    #[arg(long)]
    pub json: bool,
    /// Prints a row for each submission, for a spreadsheet.
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// As --csv, with the byte-order mark that Excel needs for names beyond ASCII.
    #[arg(long, conflicts_with = "json")]
    pub excel: bool,
    /// Writes the JSON or the rows to this file, and not to standard output.
    #[arg(short, long, value_name = "FILE", requires = "table")]
    pub output: Option<PathBuf>,
    /// The time allowed for each answer.
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    pub timeout: Duration,
}

#[derive(Args)]
pub struct SimulateFlags {
    /// A model, an OCRA or an SMV file, or - for standard input.
    pub file: PathBuf,
    /// The first steps, as a trace in JSON whose steps may leave signals out.
    #[arg(long, value_name = "RUN.json")]
    pub from: Option<PathBuf>,
    /// How many random steps follow [default: 10, or none with --from or --until].
    #[arg(long, value_name = "N")]
    pub steps: Option<usize>,
    /// One seed gives one run.
    #[arg(long, value_name = "S", default_value_t)]
    pub seed: u64,
    /// Goes on by a shortest way to a step at which this holds.
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    pub until: Option<String>,
    /// Whether components may stop [default: trr].
    #[arg(long, value_enum)]
    pub mode: Option<Mode>,
    /// Uses the implementations of the components, and not their guarantees.
    #[arg(long)]
    pub flat: bool,
    #[command(flatten)]
    pub reading: ReadingFlags,
    /// Prints JSON.
    #[arg(long)]
    pub json: bool,
    /// The time allowed [default: no limit].
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub struct StatesFlags {
    /// An SMV file, a model whose components all have implementations, or - for standard input.
    pub file: PathBuf,
    /// Prints JSON.
    #[arg(long)]
    pub json: bool,
    /// Draws the graph as SVG. With -, to standard output.
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    /// Writes the graph for Graphviz.
    #[arg(long, value_name = "OUT")]
    pub dot: Option<PathBuf>,
    /// The time allowed [default: no limit].
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub struct PictureFlags {
    /// Draws the first counterexample, or else an example run, as SVG [default: to standard output].
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-")]
    pub svg: Option<PathBuf>,
    /// Draws the same trace as TikZ.
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-")]
    pub tikz: Option<PathBuf>,
    /// Draws the components and wires as SVG.
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-")]
    pub diagram: Option<PathBuf>,
}

#[derive(Args)]
pub struct SemanticsFlags {
    /// Whether components may stop [default: trr].
    #[arg(long, value_enum)]
    pub mode: Option<Mode>,
    /// How local formulas are made global.
    #[arg(long, value_enum, default_value_t)]
    pub rewriting: Rewriting,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

#[derive(Args, Clone, Copy)]
pub struct ReadingFlags {
    /// How an assumption is read on the trace of a component that stops.
    #[arg(long, value_enum, default_value_t)]
    pub assumptions: Assumptions,
    /// Lets the components of an OCRA file run at their own pace. `cuts` and `rewrite` always do.
    #[arg(long = "async")]
    pub asynchronous: bool,
}

#[derive(Args)]
pub struct GoalFlags {
    /// Only this result: a guarantee, a contract, or a check such as filter.assume, by its path.
    #[arg(long, value_name = "NAME")]
    pub guarantee: Option<String>,
    /// Checks the top level on finite traces too (mode trr only). This is not LTLf: a finite trace counts as cut
    /// short, so what is still owed at its end, as by `X p` or `F p`, holds.
    #[arg(long)]
    pub finite: bool,
    /// Checks the top level against the implementations, in place of their guarantees.
    #[arg(long)]
    pub flat: bool,
}

#[derive(Args)]
pub struct TimeFlags {
    /// The time allowed for each guarantee [default: no limit].
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// For NuSMV and nuXmv: one LTLSPEC, true exactly when the guarantee is valid.
    Smv,
    /// For ABC and other hardware checkers: one output, reachable exactly when it is invalid.
    Aiger,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 10 or 0.5")
}
