//! The flags, and their help.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum};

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
  altl export sender.altl --to smv > out.smv   Hand the problem to NuSMV or nuXmv

Exit status: 0 valid or answered, 1 invalid, 2 bad input, 3 undecided."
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
  altl check sender-simplified.altl --engine bmc --bound 20")]
    Check {
        #[command(flatten)]
        source: FileFlags,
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
        after_help = "Examples:\n  altl export sender.altl --to smv > sender.smv\n  altl export sensor.altl --to aiger --guarantee within10 > sensor.aig"
    )]
    Export {
        /// A model, a formula or an OCRA file, or - for standard input.
        file: PathBuf,
        /// The format.
        #[arg(long, value_enum)]
        to: Format,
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
    /// Prints JSON.
    #[arg(long)]
    pub json: bool,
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

#[derive(Args)]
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
