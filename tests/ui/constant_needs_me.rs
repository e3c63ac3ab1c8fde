use sod::prelude::*;

sod_class! {
    class A: SodObject { x: i32 = 1; y: i32 = me.a.x; }
    instance A inherited;

    class Meta: SodClass { legs: i32; feet: i32 = me.meta.legs; }
    [metaclass = Meta]
    class B: SodObject {}
    class C: B {}
}

fn main() {}
