//! A random hierarchy, in no particular language.

use fastrand::Rng;

/// Class 0 is the metaclass, and the rest are ordinary.
pub const CLASSES: usize = 8;

const SLOT_TYPES: [&str; 6] = ["unsigned char", "short", "int", "long", "float", "double"];

pub struct Hierarchy(pub Vec<Class>);

#[derive(Default)]
pub struct Class {
    /// None means the built-in root.
    pub supers: Vec<usize>,
    /// Without the built-in classes.
    pub cpl: Vec<usize>,
    pub link: Option<Link>,
    pub names_metaclass: bool,
    pub rank: Option<u8>,
    pub slots: Vec<Slot>,
    /// New initializers for the first slots of superclasses.
    pub overrides: Vec<(usize, u8)>,
    pub has_fragments: bool,
    /// Of its methods on both `init` and `teardown`.
    pub lifecycle_role: Option<Role>,
    pub messages: Vec<Message>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Copy)]
pub enum Link {
    Root,
    Class(usize),
}

pub struct Slot {
    pub ty: &'static str,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Literal,
    SlotInitarg,
    UserInitarg,
    /// The class's first slot, through `me`.
    Me,
}

#[derive(Clone, Copy)]
pub struct Message {
    pub combination: &'static str,
    pub tail: Tail,
    pub is_reversed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    Fixed,
    Keywords,
    Varargs,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Primary,
    Before,
    After,
    Around,
}

pub struct Method {
    /// The class that declares the message, and its position there.
    pub message: (usize, usize),
    pub role: Role,
    /// How many times it calls its next method, if it has one.
    pub next_calls: u8,
    pub value: u8,
}

const ROLES: [Role; 4] = [Role::Primary, Role::Before, Role::After, Role::Around];

impl Hierarchy {
    pub fn random(rng: &mut Rng) -> Hierarchy {
        let mut combinations =
            vec!["", "", "", "", "progn", "sum", "product", "min", "max", "and", "or", "custom"];
        rng.shuffle(&mut combinations);
        let metaclass = Class { link: rng.bool().then_some(Link::Root), ..Class::default() };
        let mut hierarchy = Hierarchy(vec![metaclass]);
        // No two classes link to one, so any of them can be combined.
        let mut linked_to = vec![];
        for id in 1..CLASSES {
            let mut class = hierarchy.placed_class(rng, id, &mut linked_to);
            let count = if id == 1 { 6 } else { combinations.len().min(3) };
            let message = |combination: &'static str| Message {
                combination,
                tail: rng.choice([Tail::Fixed, Tail::Keywords, Tail::Varargs]).unwrap(),
                is_reversed: !combination.is_empty() && rng.bool(),
            };
            class.messages = combinations.drain(..count).map(message).collect();
            hierarchy.0.push(class);
            hierarchy.add_slots(rng, id);
            hierarchy.add_methods(rng, id);
        }
        hierarchy
    }

    fn placed_class(&self, rng: &mut Rng, id: usize, linked_to: &mut Vec<usize>) -> Class {
        let (supers, cpl) = loop {
            let mut supers: Vec<usize> = (1..id).collect();
            rng.shuffle(&mut supers);
            supers.truncate(rng.usize(usize::from(id > 3)..4));
            if let Some(cpl) = self.linearize(id, &supers) {
                break (supers, cpl);
            }
        };
        // Here 0 stands for the built-in root.
        let free = cpl[1..].iter().copied().chain([0]).filter(|each| !linked_to.contains(each));
        let link = rng.choice(free.collect::<Vec<_>>()).filter(|_| rng.u8(..3) > 0);
        linked_to.extend(link);
        Class {
            link: link.map(|link| if link == 0 { Link::Root } else { Link::Class(link) }),
            names_metaclass: rng.u8(..3) == 0,
            has_fragments: rng.bool(),
            lifecycle_role: rng.choice(ROLES).filter(|_| rng.bool()),
            supers,
            cpl,
            ..Class::default()
        }
    }

    fn linearize(&self, id: usize, supers: &[usize]) -> Option<Vec<usize>> {
        let mut lists: Vec<&[usize]> = supers.iter().map(|&each| &*self.0[each].cpl).collect();
        lists.push(supers);
        let mut cpl = vec![id];
        loop {
            lists.retain(|list| !list.is_empty());
            if lists.is_empty() {
                return Some(cpl);
            }
            let is_ready = |head: &usize| lists.iter().all(|list| !list[1..].contains(head));
            let next = lists.iter().map(|list| list[0]).find(is_ready)?;
            lists.iter_mut().for_each(|list| *list = list.strip_prefix(&[next]).unwrap_or(list));
            cpl.push(next);
        }
    }

    fn add_slots(&mut self, rng: &mut Rng, id: usize) {
        let sources = [Source::Literal, Source::SlotInitarg, Source::UserInitarg, Source::Me];
        let slot = |index| Slot {
            ty: rng.choice(SLOT_TYPES).unwrap(),
            source: sources[rng.usize(..if index == 0 { 3 } else { 4 })],
        };
        let mut slots: Vec<Slot> = (0..3).map(slot).collect();
        slots.truncate(rng.usize(..4));
        let with_slots = self.0[id].cpl[1..].iter().filter(|&&each| !self.0[each].slots.is_empty());
        let overrides = with_slots
            .filter_map(|&each| Some((each, rng.u8(20..100))).filter(|(_, value)| *value < 40));
        self.0[id].overrides = overrides.collect();
        self.0[id].slots = slots;
        self.0[id].rank = (self.has_metaclass(id) && rng.bool()).then(|| rng.u8(2..));
    }

    fn add_methods(&mut self, rng: &mut Rng, id: usize) {
        for message in self.messages(id) {
            for role in ROLES {
                if rng.u8(..8) < if role == Role::Primary { 5 } else { 1 } {
                    let (next_calls, value) = (rng.choice([0, 1, 1, 1, 2]).unwrap(), rng.u8(..4));
                    self.0[id].methods.push(Method { message, role, next_calls, value });
                }
            }
        }
    }

    pub fn has_metaclass(&self, id: usize) -> bool {
        self.0[id].cpl.iter().any(|&each| self.0[each].names_metaclass)
    }

    /// All that the class understands.
    pub fn messages(&self, id: usize) -> Vec<(usize, usize)> {
        let own = |&class: &usize| (0..self.0[class].messages.len()).map(move |at| (class, at));
        self.0[id].cpl.iter().flat_map(own).collect()
    }

    pub fn message(&self, (class, index): (usize, usize)) -> Message {
        self.0[class].messages[index]
    }

    /// Whether the class or a superclass has a primary method, or the combination needs none.
    pub fn can_send(&self, id: usize, message: (usize, usize)) -> bool {
        let mut methods = self.0[id].cpl.iter().flat_map(|&each| &self.0[each].methods);
        !matches!(self.message(message).combination, "" | "min" | "max")
            || methods.any(|method| method.message == message && method.role == Role::Primary)
    }
}
