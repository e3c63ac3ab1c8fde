use sod::prelude::*;

sod_class! {
    load "hooks.lisp";
    lisp (print 1);
    [nick = ?(gensym)]
    class A: SodObject {
        [slot_class = fancy] int x;
    }
}

fn main() {}
