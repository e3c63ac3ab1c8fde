//! Links that would make instances smaller.

use super::{ClassId, Model};
use std::collections::BTreeMap;

impl Model {
    /// For each class that starts a chain and need not, a superclass to link to. Each such link
    /// saves a vtable pointer, and all of them can be added together without spoiling any class
    /// of this model.
    pub fn possible_links(&self) -> BTreeMap<ClassId, ClassId> {
        let all = || (0..self.classes.len()).map(ClassId);
        let mut possible = BTreeMap::new();
        for head in all().filter(|&class| self[class].link.is_none()) {
            let mut taken = vec![false; self.classes.len()];
            for heir in all().filter(|&class| self.inherits(class, head)) {
                for member in &self[heir].cpl {
                    if let Some(link) = self[*member].link.or(possible.get(member).copied()) {
                        taken[link.0] = true;
                    }
                }
            }
            let free = self[head].cpl[1..].iter().find(|ancestor| !taken[ancestor.0]);
            possible.extend(free.map(|&link| (head, link)));
        }
        possible
    }
}
