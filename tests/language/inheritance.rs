//! Across modules and invocations. `tests/crates` goes across crates.

use sod::prelude::*;

mod far {
    mod hidden {
        pub struct Secret(pub u8);

        fn seed() -> u8 {
            40
        }

        sod::sod_class! {
            class Root: SodObject {
                pub(self) secret: Secret = Secret(seed());
                [initarg = step] step: u8 = 1;

                fn reveal(&self) -> &Secret { &self.root.secret }
                fn count(&self) -> u8 { self.root.secret.0 }
            }
        }
    }

    use hidden::Root as Renamed;

    sod::sod_class! {
        [link = Root] class Left: Renamed {
            fn root.count(&self) -> u8 { call_next_method!() + self.root.step }
        }
    }

    sod::sod_class! {
        class Right: hidden::Root {
            fn root.count(&self) -> u8 { 2 * call_next_method!() }
        }
    }
}

sod_class! {
    /// Its name is also an ancestor's.
    [nick = mine, link = Left]
    class Root: far::Left, self::far::Right {
        root.step = 2;
    }

    class Plain: sod::SodObject {}
}

#[test]
fn a_subclass_needs_only_its_direct_superclasses() {
    assert_eq!(
        (make!(Root).count(), make!(Root, step = 5).count(), make!(Root).reveal().0),
        (82, 85, 40)
    );
    let names: Vec<_> = Root::class().cpl().map(SodClass::name).collect();
    assert_eq!(names, ["Root", "Left", "Right", "Root", "SodObject"]);
    assert_eq!(Plain::class().supers().collect::<Vec<_>>(), [SodObject::class()]);
}

// Two invocations that each need a class of the other.
sod_class! {
    class First: SodObject { fn trail(&self) -> String { "1".into() } }
    class Third: Second { fn first.trail(&self) -> String { call_next_method!() + "3" } }
}

sod_class! {
    class Second: First { fn first.trail(&self) -> String { call_next_method!() + "2" } }
}

#[test]
fn invocations_may_interleave() {
    assert_eq!(make!(Third).trail(), "123");
}

sod_class! {
    class Leaf;

    class Branch: SodObject {
        leaves: Vec<Obj<Leaf>>;
        Leaf *favourite;
        Root *elsewhere;
    }

    pub(self) class Leaf: SodObject {
        Branch *branch;
        next: Option<Obj<Self>>;
    }

    class Twig: Leaf {}
}

#[test]
fn classes_may_refer_to_each_other() {
    let (mut branch, mut leaf) = (make!(Branch), Obj::upcast::<Leaf>(make!(Twig)));
    assert!(branch.branch.favourite.is_null() && leaf.leaf.next.is_none());
    assert_eq!(branch.branch.elsewhere, Ptr::<Root>::null());
    leaf.leaf.branch = Ptr::from(&mut *branch);
    branch.branch.favourite = Ptr::from(&*leaf);
    branch.branch.leaves.push(leaf);
    assert_eq!(branch.branch.favourite, Ptr::from(&*branch.branch.leaves[0]));
    assert_eq!(branch.branch.leaves[0].leaf.branch, Ptr::from(&*branch));
}

use self::Branch as Bough;

sod_class! {
    [link = Bough] class Limb: Bough {}
}

#[test]
fn a_link_may_name_its_superclass_by_an_alias() {
    let limb = make!(Limb);
    assert!(std::ptr::addr_eq(&*limb, limb.upcast::<Branch>()));
}
