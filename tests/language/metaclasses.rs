use crate::support::{Token, events};
use sod::MakeError;
use sod::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

mod kinds {
    const DEFAULT_LEGS: u8 = 4;

    sod::sod_class! {
        class Titled: SodObject {
            title: &'static str = "beast";
            fn title(&self) -> &str { self.titled.title }
        }

        /// On a chain of its own, and with `SodClass` not first.
        class Species: Titled, SodClass {
            legs: u8 = DEFAULT_LEGS;
            born: super::AtomicUsize;
            fn describe(&self) -> String { format!("{} the {} on {}", self.name(), self.title(), self.species.legs) }
        }

        [metaclass = Species]
        class Animal: SodObject {
            [initarg = tag] tag: Option<super::Token> = None;
            init { sod::Object::class_of(me).species.born.fetch_add(1, super::Ordering::Relaxed); }
        }

        class Bird: Animal {
            class species.legs = DEFAULT_LEGS / 2;
        }
    }
}

use kinds::{Animal, Bird, Species};

sod_class! {
    [link = SodClass] class Ranked: SodClass { int rank; }
    [link = Species] class RankedSpecies: Species, Ranked {
        ranked.rank = -1;
        fn species.describe(&self) -> String { format!("{}, rank {}", call_next_method!(), self.ranked.rank) }
    }

    [metaclass = Ranked] class Player: SodObject {}
    class Penguin: Bird { class titled.title = "swimmer"; }
    [metaclass = RankedSpecies] class Mascot: Player, Penguin {}
    class Champion: Mascot { class ranked.rank = 1; [initarg = prize] prize: u32; }
    class Counted: Animal {}
}

#[test]
fn class_slots_are_inherited_and_overridden() {
    assert_eq!(Animal::class().describe(), "Animal the beast on 4");
    assert_eq!(Penguin::class().describe(), "Penguin the swimmer on 2");
    assert_eq!(Mascot::class().describe(), "Mascot the swimmer on 2, rank -1");
    assert_eq!((Player::class().ranked.rank, Champion::class().ranked.rank), (0, 1));
}

#[test]
fn every_chain_of_an_instance_finds_its_class_object() {
    let champion = make!(Champion, prize = 3);
    assert_eq!(
        champion.upcast::<Animal>().class_of().describe(),
        "Champion the swimmer on 2, rank 1"
    );
    assert_eq!(champion.upcast::<Player>().class_of().ranked.rank, 1);
    assert_eq!(champion.class_of(), Champion::class());
    let plain: &SodClass = champion.upcast::<SodObject>().class_of();
    assert_eq!(plain.downcast::<Species>().map(|species| species.species.legs), Some(2));
}

#[test]
fn class_objects_know_their_place() {
    let penguin = Penguin::class();
    assert_eq!(
        (penguin.name(), penguin.nick(), penguin.class_of().name()),
        ("Penguin", "penguin", "Species")
    );
    assert!(
        penguin.is_subclass_of(Animal::class().upcast())
            && !penguin.is_subclass_of(Player::class())
    );
    assert_eq!(
        format!("{penguin:?} {:?}", Mascot::class().supers()),
        "class Penguin [class Player, class Penguin]"
    );
    assert_eq!(
        (SodObject::class().supers().len(), SodClass::class().class_of().name()),
        (0, "SodClass")
    );
}

#[test]
fn a_class_slot_can_hold_shared_state() {
    std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(|| drop(make!(Counted))))));
    assert_eq!(Counted::class().species.born.load(Ordering::Relaxed), 3);
}

#[test]
fn a_class_can_be_chosen_at_run_time() {
    let zoo: [&Species; 2] = [Bird::class(), Mascot::class()];
    let made = zoo.map(|species| try_make!(species => Animal, tag = Some(Token("tag"))).unwrap());
    assert_eq!(
        format!("{made:?} {:?}", made[1].animal.tag),
        r#"[Obj(Bird), Obj(Mascot)] Some(Token("tag"))"#
    );
    drop(made);
    assert_eq!(events(), "drop tag, drop tag");
    assert_eq!(try_make!(Champion::class() => Champion, prize = 2).unwrap().champion.prize, 2);
    assert_eq!(try_make!(SodObject::class() => SodObject).unwrap().class_of().name(), "SodObject");
}

#[test]
fn a_choice_that_cannot_be_made_is_an_error() {
    let error = try_make!(Champion::class() => Animal, tag = Some(Token("tag"))).unwrap_err();
    assert!(matches!(error, MakeError::MissingKeyword { keyword: "prize", .. }));
    assert_eq!(
        (error.to_string(), events()),
        ("`Champion` needs the keyword `prize`".into(), "drop tag".into())
    );
    assert_eq!(
        try_make!(Player::class() => Animal).unwrap_err().to_string(),
        "`Player` is not a subclass of `Animal`"
    );
    assert!(matches!(try_make!(Species::class() => SodObject), Err(MakeError::Metaclass { .. })));
}
