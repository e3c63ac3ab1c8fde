use crate::support::{Token, events, log};
use sod::Weak;
use sod::prelude::*;
use std::cell::RefCell;
use std::fmt;

sod_class! {
    class Node: SodObject {
        [initarg = name] name: Token;
        parent: RefCell<Weak<Node>>;
        children: RefCell<Vec<Shared<Node>>>;

        teardown { log(format!("parent alive: {}", me.node.parent.borrow().upgrade().is_some())); }
    }
    class Marker: SodObject { marks: u8; }
    class Marked: Node, Marker {}

    #[sod(send, sync)]
    class Counter: SodObject {
        count: std::sync::atomic::AtomicU8;
        fn bump(&self) -> u8 { self.counter.count.fetch_add(1, std::sync::atomic::Ordering::Relaxed) }
    }
    class MarkedCounter: Marker, Counter {}
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.node.name.0)
    }
}

#[test]
fn an_owner_can_be_cast_and_is_given_back_on_failure() {
    let marker = Obj::upcast::<Marker>(make!(Marked, name = Token("a")));
    let marker = Obj::downcast::<Counter>(marker).unwrap_err();
    let node = Obj::downcast::<Node>(marker).unwrap();
    assert_eq!((format!("{node} {node:?}"), events()), ("a Obj(Marked)".into(), String::new()));
    drop(node);
    assert_eq!(events(), "parent alive: false, drop a");
}

#[test]
fn the_last_shared_owner_tears_down_through_any_chain() {
    let marked = make_shared!(Marked, name = Token("a"));
    let marker = Shared::upcast::<Marker>(marked.clone());
    let weak = Shared::downgrade(&marked).upcast::<Node>();
    assert!(Shared::ptr_eq(&marked, &marker));
    assert_eq!((Shared::strong_count(&marker), Shared::weak_count(&marker)), (2, 1));
    drop(marked);
    let marker = Shared::downcast::<Counter>(marker).unwrap_err();
    assert_eq!(format!("{marker:?} {weak:?} {}", events()), "Shared(Marked) Weak(Marked) ");
    drop(Shared::downcast::<Node>(marker).unwrap());
    assert_eq!(
        format!("{:?} {}", weak.clone(), events()),
        "Weak(gone) parent alive: false, drop a"
    );
}

#[test]
fn a_shared_instance_that_declines_teardown_lives_on_out_of_reach() {
    /// Keeps it from counting as a leak.
    static SURVIVOR: std::sync::atomic::AtomicPtr<std::ffi::c_void> =
        std::sync::atomic::AtomicPtr::new(std::ptr::null_mut());
    sod_class! {
        class Stubborn: SodObject {
            token: Token = Token("stubborn");
            int obj.teardown() {
                SURVIVOR.store(Ptr::from(me).as_raw(), std::sync::atomic::Ordering::Relaxed);
                log("declined");
                1
            }
        }
    }
    let weak = Shared::downgrade(&make_shared!(Stubborn));
    assert!(weak.upgrade().is_none());
    drop(weak);
    assert_eq!(events(), "declined");
    assert!(!SURVIVOR.load(std::sync::atomic::Ordering::Relaxed).is_null());
}

#[test]
fn weak_links_make_no_cycle() {
    let (parent, child) =
        (make_shared!(Node, name = Token("parent")), make_shared!(Node, name = Token("child")));
    child.node.parent.replace(Shared::downgrade(&parent));
    parent.node.children.borrow_mut().push(child);
    drop(parent);
    assert_eq!(events(), "parent alive: false, drop parent, parent alive: false, drop child");
}

#[test]
fn only_a_sole_shared_owner_may_change_the_instance() {
    let mut marker = make_shared!(Marker);
    Shared::get_mut(&mut marker).unwrap().marker.marks = 1;
    let weak = Shared::downgrade(&marker);
    assert!(Shared::get_mut(&mut marker).is_none());
    let other = weak.upgrade().unwrap();
    drop(weak);
    assert!(Shared::get_mut(&mut marker).is_none());
    assert_eq!(other.marker.marks, 1);
}

#[test]
fn instances_on_the_stack_are_torn_down_in_reverse() {
    {
        decl!(first: Marked, name = Token("first"));
        decl!(_second: Node, name = Token("second"));
        first.marker.marks += 1;
        assert_eq!(events(), "");
    }
    assert_eq!(events(), "parent alive: false, drop second, parent alive: false, drop first");
}

#[test]
fn send_and_sync_are_inherited() {
    let counter = make!(MarkedCounter);
    std::thread::scope(|scope| drop(scope.spawn(|| counter.bump())));
    assert_eq!(std::thread::spawn(move || counter.bump()).join().unwrap(), 1);
}
