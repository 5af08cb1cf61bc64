//! The options of the page's panel: what each does, and the models that it applies to.

use crate::check::options::Options;
use crate::compose::{Assumptions, Technique};
use crate::engine::Engine;
use crate::model::Model;
use crate::rewrite::{Mode, Rewriting};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PanelOption {
    TimeLimit,
    Search,
    Bound,
    Flat,
    Finite,
    Assumptions,
    Rewriting,
    FairRewriting,
    Technique,
}

impl PanelOption {
    const ALL: [Self; 9] = [
        Self::TimeLimit,
        Self::Search,
        Self::Bound,
        Self::Flat,
        Self::Finite,
        Self::Assumptions,
        Self::Rewriting,
        Self::FairRewriting,
        Self::Technique,
    ];

    /// The options that can change something for this model. An option that is set is offered too, so the user can unset it.
    pub fn offered(model: Option<&Model>, options: &Options) -> Vec<Self> {
        let applies = |option: Self| model.is_some_and(|model| option.applies_to(model, options));
        Self::ALL.into_iter().filter(|&option| option.is_always_offered(options) || applies(option)).collect()
    }

    fn is_always_offered(self, options: &Options) -> bool {
        match self {
            Self::TimeLimit | Self::Search => true,
            Self::Bound => options.bound.is_some() || options.engine == Engine::Bounded,
            Self::Flat => options.flat,
            Self::Finite => options.finite,
            Self::Assumptions => options.assumptions != Assumptions::default(),
            Self::Rewriting => options.rewriting != Rewriting::default(),
            Self::FairRewriting => options.mode == Mode::FairRewriting,
            Self::Technique => options.technique != Technique::default(),
        }
    }

    fn applies_to(self, model: &Model, options: &Options) -> bool {
        let semantics = options.semantics();
        let is_rewritten = model.has_interfaces() && !semantics.is_synchronous(model);
        let may_end = semantics.may_stop(model) && !model.conventions.is_one_program;
        let has_implementations =
            model.has_interfaces() && model.blocks[1..].iter().any(|block| block.implementation.is_some());
        match self {
            Self::TimeLimit | Self::Search | Self::Bound => false,
            Self::Flat => {
                let is_flat_anyway = !model.shared.is_empty() || model.has_only_implementations();
                model.has_interfaces() && !is_flat_anyway && model.blocks[1..].iter().any(|block| block.has_insides())
            }
            Self::Finite => may_end,
            Self::Assumptions => options.finite && model.promises().any(|id| model.promise(id).assumption.is_some()),
            Self::Rewriting => is_rewritten,
            Self::FairRewriting => is_rewritten && options.mode != Mode::MayStop,
            Self::Technique => may_end && has_implementations,
        }
    }

    /// What it does, and the heading of its section in the guide.
    pub fn help(self) -> (&'static str, &'static str) {
        match self {
            Self::TimeLimit => ("A check that takes longer ends as unknown.", "time-limit"),
            Self::Search => ("A search for counterexamples alone never says valid.", "search"),
            Self::Bound => ("The longest counterexample that bounded search tries.", "bound"),
            Self::Flat => ("Checks the system on what its components do, not on what they promise.", "flat"),
            Self::Finite => {
                ("Counts traces that end. They are read as cut short, and not as in LTLf.", "finite-traces")
            }
            Self::Assumptions => ("Says when an assumption counts on a trace that ends.", "assumptions"),
            Self::Rewriting => ("Chooses how guarantees are made global. No verdict depends on it.", "rewriting"),
            Self::FairRewriting => {
                ("Makes shorter formulas, since no component stops. No verdict depends on it.", "fair-rewriting")
            }
            Self::Technique => ("Chooses how finite traces are searched. No verdict depends on it.", "technique"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::PanelOption::{Finite, Flat, Search, TimeLimit};
    use super::*;
    use crate::present::gallery::Selection;

    fn offered(example: &str, options: &Options) -> Vec<PanelOption> {
        let model = Model::parse(&Selection::named(example, None).unwrap().text()).unwrap();
        PanelOption::offered(Some(&model), options)
    }

    #[test]
    fn an_option_is_offered_where_it_applies_or_is_set() {
        let usual = &Options::default();
        assert_eq!(offered("mutex", usual), [TimeLimit, Search]);
        assert_eq!(offered("tank", usual), [TimeLimit, Search]);
        assert_eq!(offered("compare", usual), [TimeLimit, Search, Finite]);
        assert_eq!(
            offered("weak-guarantee", usual)[2..],
            [Flat, Finite, PanelOption::Rewriting, PanelOption::Technique]
        );
        let fair = &Options { mode: Mode::Fair, ..Options::default() };
        assert_eq!(offered("sender", fair)[2..], [PanelOption::Rewriting, PanelOption::FairRewriting]);
        assert_eq!(offered("mutex", &Options { finite: true, ..Options::default() })[2..], [Finite]);
    }

    #[test]
    fn the_guide_has_a_section_for_each_option() {
        let page = include_str!("../../docs/reference/options.md").to_lowercase();
        for option in PanelOption::ALL {
            assert!(page.contains(&format!("\n## {}\n", option.help().1.replace('-', " "))), "{option:?}");
        }
    }
}
