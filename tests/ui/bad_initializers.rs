use sod::prelude::*;

sod_class! {
    class Meta: SodClass { int legs; int wings; int eyes; }
    [metaclass = Meta]
    class A: SodObject {
        int x = 1;
        int y;
        a.x = 2;
        a.y;
        class meta.legs;
        [initarg = wings] class meta.wings = 2;
        class meta.eyes = 1;
        class meta.eyes = 2;
        class cls.name = "B";
    }
}

fn main() {}
