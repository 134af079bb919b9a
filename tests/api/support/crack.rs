//! The three rules of a cracked cell.

use sbc::*;

use super::handles::{LevelSet, Options, Outcome, Region, Rule, outcome};

#[derive(Debug)]
pub struct Cracked {
    pub volume: Rule,
    pub surface: Rule,
    pub front: Rule,
}

impl Cracked {
    pub fn new() -> Cracked {
        Cracked { volume: Rule::new(), surface: Rule::new(), front: Rule::new() }
    }

    pub fn build(&mut self, region: &Region, [phi, psi]: &[LevelSet; 2], options: &Options) -> Outcome {
        let Cracked { volume, surface, front } = self;
        outcome(unsafe {
            sbc_rule_build_crack(volume.0, surface.0, front.0, region.0, phi.0, psi.0, options.0)
        })
    }

    pub fn of(region: &Region, level_sets: &[LevelSet; 2], options: &Options) -> Outcome<Cracked> {
        let mut rules = Cracked::new();
        rules.build(region, level_sets, options).map(|()| rules)
    }
}
