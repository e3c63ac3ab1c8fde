use sod::prelude::*;

#[derive(Default)]
#[repr(C)]
pub struct Holder(Box<u8>);

sod_class! {
    #![sod(header = "unfit.h")]
    typename Holder;

    class Unfit: SodObject {
        errno: i32;
        wide: Box<[u8]>;
        fine: Holder;
        [initarg = copied] copied: Holder;
        fn take(&self, holder: Holder);
    }
}

fn main() {}
