//! A Rust class with some methods in C, and a C subclass.

use crate::trace::{Token, note};
use sod::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Point {
    pub x: f64,
    pub y: i32,
}

sod_class! {
    #![sod(header = "shape.h")]

    typename Point;
    code h: early_user { "typedef struct { double x; int32_t y; } Point;" }

    [nick = shape]
    class Shape: SodObject {
        initarg scale: i32 = 2;
        [initarg = sides] sides: u8;
        perimeter: i32 = i32::from(me.shape.sides) * scale;
        token: Box<Token> = Box::new(Token(1));

        init {
            note(format!("shape init {}", me.shape.perimeter));
            assert!(scale >= 0, "negative scale");
        }
        teardown {
            note("shape teardown");
            assert!(me.shape.sides != 13, "unlucky");
        }

        fn area(&self, unit: i32) -> i32 unsafe extern;
        fn grow(&mut self? by: u8 = 1, twice: bool) unsafe extern;
        [role = before] fn shape.shift(&self, from: Point?) unsafe extern;

        fn shift(&self, from: Point? dx: f32 = 0.5, dy: i8 = -1) -> Point {
            Point { x: from.x + f64::from(dx), y: from.y + i32::from(dy) }
        }

        fn visit(&self? with: Option<unsafe extern "C" fn(i32) -> i32>) -> i32 {
            // SAFETY: the tests pass `abs`.
            with.map_or(0, |with| unsafe { with(-self.shape.perimeter) })
        }

        fn divide(&self, by: i32) -> i32 { self.shape.perimeter / by }
    }
}

sod_class! {
    unsafe import "rust_base.sod";
}

unsafe extern "C-unwind" {
    pub safe fn use_shape(shape: Ptr<Shape>);
    pub safe fn divide_in_c(shape: Ptr<Shape>, by: i32) -> i32;
    pub safe fn make_in_c(class: Ptr<SodClass>, sides: i32) -> Ptr<SodObject>;
    pub safe fn destroy_in_c(object: Obj<SodObject>) -> i32;
}
