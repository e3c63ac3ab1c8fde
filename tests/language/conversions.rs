use sod::prelude::*;

sod_class! {
    [link = SodObject] class Shape: SodObject { sides: u8 = 3; fn id(&self) -> &'static str { "shape" } }
    [link = Shape] class Filled: Shape { colour: u16 = 7; fn weight(&self) -> u8 { 1 } }
    class Outlined: Shape { width: u64 = 2; dash: u8; fn weight(&self) -> u8 { 2 } fn widen(&mut self) { self.outlined.width += 1; } }
    class Named: SodObject { fn id(&self) -> &'static str { "named" } fn greet(&mut self? loud: bool = false) -> &str { if loud { "HI" } else { "hi" } } }
    [link = Filled] class Badge: Filled, Outlined, Named { #[sod(hides)] fn id(&self) -> &'static str { "badge" } }
    [link = Outlined] class Stamp: Filled, Outlined {}
}

#[test]
fn every_superclass_sees_the_same_slots() {
    let mut badge = make!(Badge);
    badge.shape.sides = 4;
    badge.outlined.width = 9;
    badge.widen();
    let outlined = badge.upcast_mut::<Outlined>();
    outlined.shape.sides += 1;
    assert_eq!(outlined.outlined.width, 10);
    assert_eq!(
        outlined.downcast::<Filled>().map(|filled| (filled.shape.sides, filled.filled.colour)),
        Some((5, 7))
    );
    outlined.downcast_mut::<Badge>().unwrap().filled.colour = 8;
    assert_eq!(badge.upcast::<Badge>().filled.colour, 8);
}

#[test]
fn a_link_need_not_be_the_first_superclass() {
    let mut stamp = make!(Stamp);
    stamp.widen();
    let filled: &Filled = &stamp;
    assert_eq!((stamp.outlined.width, filled.filled.colour, filled.shape.sides), (3, 7, 3));
}

#[test]
fn references_coerce_along_first_superclasses() {
    let badge = make!(Badge);
    let (shape, object): (&Shape, &SodObject) = (&badge, &badge);
    assert_eq!((shape.class_of().name(), object.class_of().name()), ("Badge", "Badge"));
    assert!(
        object.is::<Named>()
            && object.is::<SodObject>()
            && !object.is::<Stamp>()
            && !object.is::<SodClass>()
    );
}

#[test]
fn slots_borrow_separately() {
    let mut badge = make!(Badge);
    let badge = &mut *badge;
    let (sides, colour) = (&mut badge.shape.sides, &mut badge.filled.colour);
    *colour += u16::from(*sides);
    let outlined = &mut *badge.outlined;
    let (width, dash) = (&mut outlined.width, &mut outlined.dash);
    *dash = 1;
    *width += u64::from(*dash);
    assert_eq!((badge.filled.colour, badge.outlined.width), (10, 3));
}

#[test]
fn nicknames_tell_like_named_messages_apart() {
    let mut badge = make!(Badge);
    assert_eq!(
        (badge.id(), send!(badge.shape.id()), send!(badge.named.id())),
        ("badge", "shape", "named")
    );
    assert_eq!((send!(badge.filled.weight()), send!(badge.outlined.weight())), (1, 2));
    send!(badge.outlined.widen());
    assert_eq!(send!(badge.named.greet(loud = true)), "HI");
    assert_eq!(
        (send!(make!(Named).greet(loud = true)), send!(make!(Badge).named.id())),
        ("HI", "named")
    );
    let borrowed: &mut Badge = &mut badge;
    assert_eq!(send!(borrowed.named.greet(loud = false)), "hi");
}

#[test]
fn generic_code_can_ask_for_a_subclass() {
    fn sides<T: Object + SubclassOf<Shape> + ?Sized>(shape: &T) -> u8 {
        shape.upcast::<Shape>().shape.sides
    }
    assert_eq!(sides(&*make!(Stamp)) + sides(&*make!(Outlined)), 6);
}

#[test]
fn an_instance_is_one_word_for_each_chain_and_its_slots() {
    assert_eq!(size_of_val(&*make!(Filled)), 2 * size_of::<usize>());
    assert_eq!(
        size_of::<(Option<Obj<Badge>>, Option<Shared<Badge>>, sod::Weak<Badge>, Ptr<Badge>)>(),
        4 * size_of::<usize>()
    );
}

// These two nicknames hash almost alike, which takes a table of casts with more than 256 places.
sod_class! {
    class Nabo: SodObject { n: u8 = 1; }
    class Sumor: SodObject { n: u8 = 2; }
    class Crowded: Nabo, Sumor {}
}

#[test]
fn casts_work_through_a_large_table() {
    let object = Obj::upcast::<SodObject>(make!(Crowded));
    let (nabo, sumor) = (object.downcast::<Nabo>().unwrap(), object.downcast::<Sumor>().unwrap());
    assert_eq!((nabo.nabo.n, sumor.sumor.n, object.is::<Crowded>()), (1, 2, true));
}
