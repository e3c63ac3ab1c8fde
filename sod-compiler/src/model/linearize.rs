//! C3 linearization and the division into chains.

use super::{Class, ClassId, Model};

/// One step of a cycle that defeats a merge: list number `list` puts `earlier` before `later`.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Clash {
    pub list: usize,
    pub earlier: ClassId,
    pub later: ClassId,
}

impl Model {
    /// The precedence list of a class with these direct superclasses, without the class itself.
    /// The lists of a [`Clash`] are those of `supers`, and last `supers` itself.
    pub(super) fn linearize(&self, supers: &[ClassId]) -> Result<Vec<ClassId>, Vec<Clash>> {
        if let &[only] = supers {
            return Ok(self[only].cpl.clone());
        }
        let mut lists: Vec<&[ClassId]> = supers.iter().map(|&each| &*self[each].cpl).collect();
        lists.push(supers);
        // How many lists hold each class behind their first element.
        let mut blocked = vec![0_u32; self.classes.len()];
        for class in lists.iter().flat_map(|list| list.iter().skip(1)) {
            blocked[class.0] += 1;
        }
        let mut merged = Vec::new();
        while let Some(&next) =
            lists.iter().filter_map(|list| list.first()).find(|head| blocked[head.0] == 0)
        {
            merged.push(next);
            for list in lists.iter_mut().filter(|list| list.first() == Some(&next)) {
                *list = &list[1..];
                if let Some(head) = list.first() {
                    blocked[head.0] -= 1;
                }
            }
        }
        match lists.iter().find_map(|list| list.first()) {
            None => Ok(merged),
            Some(&stuck) => Err(cycle(&lists, stuck)),
        }
    }

    /// Adds a class whose `supers` and `link` are valid, given its merged precedence list.
    pub(super) fn push_class(&mut self, mut class: Class, merged: Vec<ClassId>) -> ClassId {
        let id = ClassId(self.classes.len());
        class.chain = class.link.map(|link| self[link].chain.clone()).unwrap_or_default();
        class.chain.push(id);
        let mut heads = vec![class.chain[0]];
        class.chains = vec![id];
        for &ancestor in &merged {
            if !heads.contains(&self.head(ancestor)) {
                heads.push(self.head(ancestor));
                class.chains.push(ancestor);
            }
        }
        class.cpl = [vec![id], merged].concat();
        self.classes.push(class);
        id
    }
}

/// Every first element is behind the first element of some list, so following those leads in a circle.
fn cycle(lists: &[&[ClassId]], mut later: ClassId) -> Vec<Clash> {
    let mut path: Vec<Clash> = Vec::new();
    loop {
        if let Some(start) = path.iter().position(|clash| clash.later == later) {
            return path.drain(start..).collect();
        }
        let list = lists.iter().position(|list| list.iter().skip(1).any(|&class| class == later));
        let list = list.expect("a class that cannot be taken is behind another");
        path.push(Clash { list, earlier: lists[list][0], later });
        later = lists[list][0];
    }
}
