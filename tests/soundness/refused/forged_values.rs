#![forbid(unsafe_code)]
use sod::prelude::*;
use sod::__private::{Address, Context, Hidden, Next, Word, exclusive_me};

sod_class! {
    class Base: SodObject { text: String; }
}

fn main() {
    let mut base = make!(Base);
    let address = Address::of(&*base);
    let _: &mut Base = address.exclusive();
    Base::__drop_slots(address);
    exclusive_me(&mut *base);
    Next::<()>::new(Word::NULL, Hidden::NONE);
    Context::new(address.pointer(), address, &[]);
}
