use sod::prelude::*;
use std::sync::atomic::{AtomicU32, Ordering};

mod parts {
    const FULL: i32 = 100;

    sod::sod_class! {
        class Gauge: SodObject {
            int low = -5, high = FULL;
            reads: super::AtomicU32;
            name: &'static str;

            init { panic!("a static instance is never sent `init`"); }
            fn span(&self) -> i32 { self.gauge.reads.fetch_add(1, super::Ordering::Relaxed); self.gauge.high - self.gauge.low }
        }

        /// Takes its own module's initializers.
        instance Gauge PLAIN;
    }
}

sod_class! {
    #[sod(sync)]
    class Ring: SodObject { next: Option<&'static Ring>; }
    class Dial: Ring, parts::Gauge { fn gauge.span(&self) -> i32 { 2 * call_next_method!() } }

    instance parts::Gauge idle: gauge.high = 9, gauge.name = "idle";
    instance Dial NORTH: ring.next = Some(SOUTH), gauge.high = 0;
    instance Ring SOUTH: ring.next = Some(SOUTH);
    [const = false] instance Ring SCRATCH;
}

#[test]
fn a_static_instance_takes_listed_values_then_initializers_then_zero() {
    assert_eq!((parts::PLAIN.span(), parts::PLAIN.gauge.name), (105, ""));
    assert_eq!((idle.span(), idle.gauge.name, idle.class_of().name()), (14, "idle", "Gauge"));
    assert_eq!(std::thread::spawn(|| idle.gauge.reads.load(Ordering::Relaxed)).join().unwrap(), 1);
}

#[test]
fn static_instances_dispatch_and_point_at_each_other() {
    assert_eq!(NORTH.upcast::<parts::Gauge>().span(), 10);
    assert!(std::ptr::addr_eq(NORTH.ring.next.unwrap().ring.next.unwrap(), SOUTH));
    assert!(!SCRATCH.is_null() && SCRATCH != Ptr::from(SOUTH));
}
