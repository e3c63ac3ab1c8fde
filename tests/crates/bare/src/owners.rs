//! Rust alone. None of this may need C.

use crate::machine::blocks_in_use;
use sod::prelude::*;

#[derive(Clone, Default)]
#[repr(align(128))]
pub struct Aligned;

sod_class! {
    #[derive(Clone)]
    class Gauge: SodObject {
        [initarg = level] level: i32;
        fn read(&self? offset: i32 = 0) -> i32 { self.gauge.level + offset }
    }

    class Tripled: Gauge {
        fn gauge.read(&self?) -> i32 { 3 * call_next_method!() }
    }

    class Padded: Gauge {
        padding: Aligned;
    }

    class Whole: Tripled, Padded {}

    #[sod(send, sync)]
    class Signal: SodObject {}
}

pub fn check() {
    let gauge = Obj::upcast::<Gauge>(make!(Whole, level = 4));
    assert_eq!((send!(gauge.read(offset = 1)), blocks_in_use()), (15, 1));
    assert!(gauge.is::<Padded>() && gauge.is::<SodObject>() && !gauge.is::<SodClass>());
    assert_eq!((gauge.clone().read(), blocks_in_use()), (12, 2));

    assert_eq!(try_make!(Padded::class() => Gauge, level = 5).unwrap().read(), 5);
    assert_eq!(make_shared!(Tripled, level = 6).read(), 18);
    let signal = make_shared!(Signal);
    assert_eq!(Shared::strong_count(&signal.clone()), 2);
    assert_eq!(Shared::strong_count(&signal), 1);
    decl!(local: Whole, level = 7);
    assert_eq!(local.read(), 21);

    assert_eq!(make!(SodObject).class_of().name(), "SodObject");
    assert!(try_make!(SodObject::class() => SodObject).unwrap().class_of().is::<SodClass>());
}
