//! *STEP, and the analysis that each holds.

use super::assembly::Assembly;
use super::cards::Card;
use super::keywords::Scoped;
use super::loading::{Loading, massless};
use crate::diagnostic::{Place, Result};
use bladeframe_fem::{Loads, Term};

const MAX_STEPS: usize = 1000;
const MAX_MODES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Procedure {
    Linear,
    Nonlinear,
    /// How many modes, and the lowest and highest frequency.
    Frequency(usize, [f64; 2]),
    Buckle(usize),
}

impl Procedure {
    /// How many modes it seeks.
    pub fn modes(self) -> usize {
        if let Self::Frequency(count, _) | Self::Buckle(count) = self { count } else { 0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub place: Place,
    pub procedure: Procedure,
    pub supports: Vec<(Vec<Term>, f64)>,
    pub loads: Loads,
    /// The earlier static step whose state it builds on. Both have the same supports.
    pub base: Option<usize>,
    /// The nodes whose results go in a table.
    pub printed: Vec<usize>,
}

pub(super) fn read(assembly: &Assembly, cards: &[Scoped]) -> Result<Vec<Step>> {
    let (mut loading, mut steps, mut printed) =
        (Loading::new(assembly), Vec::<Step>::new(), Vec::new());
    let (mut rest, mut is_nonlinear, mut last_static) = (cards, false, None);
    while let Some(&(scope, card)) = rest.first() {
        if card.keyword != "STEP" {
            if ["CLOAD", "DLOAD", "DSLOAD", "TEMPERATURE", "STATIC", "FREQUENCY", "BUCKLE"]
                .contains(&&*card.keyword)
            {
                return Err(card.place.error(
                    format!("{} stands outside a step", card.title()),
                    "put it between *STEP and *END STEP",
                ));
            }
            loading.read(assembly, scope, card)?;
            rest = &rest[1..];
            continue;
        }
        let end = rest[1..]
            .iter()
            .position(|entry| ["STEP", "ENDSTEP"].contains(&&*entry.1.keyword))
            .map_or(rest.len(), |end| end + 1);
        let body;
        (body, rest) = rest.split_at(end);
        is_nonlinear = card.get("NLGEOM").map_or(is_nonlinear, |_| card.is_on("NLGEOM"));
        let is_flagged = card.is_on("PERTURBATION");
        let procedure = procedure(assembly, body, is_nonlinear && !is_flagged)?;
        let is_perturbation = matches!(procedure, Procedure::Buckle(_))
            || (is_flagged && procedure == Procedure::Linear);
        // Abaqus goes back to the loads before a perturbation, and CalculiX goes on from its own.
        let before = ((is_perturbation || matches!(procedure, Procedure::Frequency(..)))
            && assembly.library.is_abaqus)
            .then(|| loading.clone());
        loading.begin_step(procedure, is_flagged, assembly.library.is_abaqus);
        for &(scope, card) in body {
            if [
                "EQUATION",
                "TIE",
                "RIGIDBODY",
                "COUPLING",
                "NODE",
                "ELEMENT",
                "TRANSFORM",
                "INITIALCONDITIONS",
            ]
            .contains(&&*card.keyword)
            {
                return Err(card.place.error(
                    format!("{} within a step is not supported", card.title()),
                    "move it before the first *STEP",
                ));
            }
            loading.read(assembly, scope, card)?;
        }
        if loading.is_in_doubt() && !matches!(procedure, Procedure::Frequency(..)) {
            let cause = "CalculiX and its manual differ on which distributed loads and prescribed motions outlast a perturbation";
            return Err(card
                .place
                .error(cause, "state them again in this step, or clear them with OP=NEW"));
        }
        printed = printed_nodes(assembly, body)?.unwrap_or(printed);
        let builds_on = if assembly.library.is_abaqus {
            is_nonlinear && procedure != Procedure::Nonlinear
        } else {
            is_flagged
        };
        let step = Step {
            place: card.place.clone(),
            procedure,
            supports: loading.supports(assembly),
            loads: loading.loads(assembly),
            base: last_static.filter(|_| builds_on),
            printed: printed.clone(),
        };
        step.base.map_or(Ok(()), |base: usize| check_base(&step, &steps[base]))?;
        if matches!(procedure, Procedure::Linear | Procedure::Nonlinear) && !is_perturbation {
            last_static = Some(steps.len());
        }
        if steps.len() == MAX_STEPS {
            return Err(card
                .place
                .error(format!("the deck has more than {MAX_STEPS} steps"), "split it"));
        }
        steps.push(step);
        loading = before.unwrap_or(loading);
    }
    Ok(steps)
}

fn procedure(assembly: &Assembly, body: &[Scoped], is_nonlinear: bool) -> Result<Procedure> {
    let named: Vec<&Card> = body
        .iter()
        .map(|entry| entry.1)
        .filter(|card| ["STATIC", "FREQUENCY", "BUCKLE"].contains(&&*card.keyword))
        .collect();
    let [card] = named[..] else {
        return Err(body[0].1.place.error(
            "the step does not have one analysis",
            "give it one of *STATIC, *FREQUENCY and *BUCKLE",
        ));
    };
    if card.keyword == "STATIC" {
        return Ok(if is_nonlinear { Procedure::Nonlinear } else { Procedure::Linear });
    }
    let row = card.row(0)?;
    let count = row.text(0).parse().ok().filter(|count| (1..=MAX_MODES).contains(count));
    let count = count.ok_or_else(|| {
        row.0.error(
            "the number of modes is missing or out of range",
            format!("ask for 1 to {MAX_MODES}"),
        )
    })?;
    if card.keyword == "BUCKLE" {
        return Ok(Procedure::Buckle(count));
    }
    if let Some(name) = massless(assembly.model.elements().iter()) {
        return Err(card.place.error(
            format!("frequencies need the density of material `{name}`"),
            "give it a *DENSITY",
        ));
    }
    Ok(Procedure::Frequency(
        count,
        [
            row.optional(1)?.unwrap_or(0.0),
            row.optional(2)?.filter(|&highest| highest > 0.0).unwrap_or(f64::INFINITY),
        ],
    ))
}

/// `None` if the step keeps the request of the one before.
fn printed_nodes(assembly: &Assembly, body: &[Scoped]) -> Result<Option<Vec<usize>>> {
    let mut printed: Option<Vec<usize>> = None;
    for &(scope, card) in body.iter().filter(|entry| entry.1.keyword == "NODEPRINT") {
        let named = card
            .get("NSET")
            .filter(|_| card.word("FREQUENCY") != "0")
            .map(|name| assembly.catalogue.nodes(scope, name, &card.place))
            .transpose()?;
        let nodes = printed.get_or_insert_default();
        nodes.extend(named.into_iter().flatten().filter_map(|node| assembly.cells.node_of[node]));
        nodes.sort_unstable();
        nodes.dedup();
    }
    Ok(printed)
}

fn check_base(step: &Step, base: &Step) -> Result<()> {
    let cause = match (step.procedure, base.procedure) {
        _ if step.supports != base.supports => {
            "a perturbation with other supports than its static step is not supported"
        }
        (Procedure::Frequency(..), _) => return Ok(()),
        (_, Procedure::Nonlinear) => {
            "a static or buckle perturbation of an NLGEOM step is not supported"
        }
        _ if step.supports.iter().any(|support| support.1 != 0.0) => {
            "a static or buckle perturbation with prescribed motions is not supported"
        }
        _ => return Ok(()),
    };
    Err(step.place.error(cause, "change the step, or remove its PERTURBATION"))
}
