//! C methods and C subclasses for a Rust class, and a Rust subclass of those.

use crate::panic_message;
use sod::prelude::*;
use sod_test_mixed::rust_base::*;
use sod_test_mixed::trace::{Token, events, note};

sod_class! {
    /// Not exported.
    [nick = mosaic, link = Tile]
    class Mosaic: Tile {
        pieces: Vec<Token> = vec![Token(2)];
        tile.depth = 6;
        teardown { note("mosaic teardown"); }
        fn shape.area(&self, unit: i32) -> i32 { 1000 + call_next_method!() }
    }
}

#[test]
fn extern_methods_are_written_in_c() {
    let mut shape = make!(Shape, sides = 3);
    shape.grow();
    send!(shape.grow(by = 5, twice = true));
    assert_eq!((shape.shape.sides, shape.area(10)), (14, 60));
    assert_eq!(send!(shape.shift(Point { x: 1.0, y: 6 }, dy = -7)), Point { x: 1.5, y: -1 });
    assert_eq!(events(), "shape init 6, supplied 0, supplied 11, from 20");
}

#[test]
fn c_uses_every_subclass_alike() {
    let shapes: [(Obj<Shape>, _, _); 3] = [
        (make!(Shape, sides = 3), 60, 0),
        (Obj::upcast(make!(Tile, sides = 3)), 65, 1),
        (Obj::upcast(make!(Mosaic, sides = 3)), 1066, 1),
    ];
    for (mut shape, area, is_tile) in shapes {
        events();
        use_shape(Ptr::from(&mut *shape));
        let expected =
            format!("from 13, to 307, supplied 1, area {area}, visit 6, is a tile {is_tile}");
        assert_eq!((events(), shape.shape.sides), (expected, 5));
    }
}

#[test]
fn rust_makes_a_c_class_in_every_way() {
    const LIFE: &str = "shape init 12, tile init 27, tile teardown 2, shape teardown, drop 1";
    drop(make!(Tile, sides = 4, scale = 3, depth = 2));
    assert_eq!(events(), LIFE);
    {
        decl!(tile: Tile, sides = 4, scale = 3, depth = 2);
        assert_eq!(tile.area(1), 14);
    }
    assert_eq!(events(), LIFE);
    let shared = make_shared!(Tile, sides = 4, scale = 3, depth = 2);
    let (weak, shape) = (Shared::downgrade(&shared), Shared::upcast::<Shape>(shared));
    assert_eq!(shape.downcast::<Tile>().unwrap().tile.volume, 27);
    drop(shape);
    assert_eq!((events().as_str(), weak.upgrade().is_none()), (LIFE, true));
    drop(try_make!(Tile::class() => Tile, sides = 4, scale = 3, depth = 2).unwrap());
    assert_eq!(events(), LIFE);
    assert_eq!(try_make!(Tile::class() => Shape, sides = 4).unwrap().area(1), 13);
}

#[test]
fn either_side_destroys_what_the_other_made() {
    let lives = [
        (Shape::class(), "shape init 8, shape teardown, drop 1"),
        (Tile::class(), "shape init 8, tile init 42, tile teardown 5, shape teardown, drop 1"),
        (
            Mosaic::class(),
            "shape init 8, tile init 50, mosaic teardown, tile teardown 6, shape teardown, drop 2, drop 1",
        ),
    ];
    for (class, life) in lives {
        // SAFETY: it comes from `sod_make`.
        drop(unsafe { Obj::from_raw(make_in_c(Ptr::from(class), 4)) });
        assert_eq!(events(), life);
        let made = try_make!(class => Shape, sides = 4).unwrap();
        assert_eq!((destroy_in_c(Obj::upcast(made)), events().as_str()), (0, life));
    }
}

#[test]
fn a_keyword_of_a_c_type_that_c_leaves_out_is_zero() {
    for class in [Shape::class(), Tile::class(), Mosaic::class()] {
        // SAFETY: it comes from `sod_make`.
        let object = unsafe { Obj::from_raw(make_in_c(Ptr::from(class), 0)) };
        assert_eq!(object.downcast::<Shape>().unwrap().shape.sides, 0);
    }
}

#[test]
fn slots_outlive_a_teardown_that_c_refuses() {
    let pointer = Obj::into_raw(make!(Sticky, sides = 1));
    for expected in ["shape init 2", "shape teardown, drop 1"] {
        // SAFETY: the first teardown leaves it alive.
        drop(unsafe { Obj::from_raw(pointer) });
        assert_eq!(events(), expected);
    }
}

#[test]
fn a_panic_unwinds_through_c_frames() {
    let mut tile = make!(Tile, sides = 3);
    let shape = Ptr::from(tile.upcast_mut::<Shape>());
    assert_eq!(panic_message(|| divide_in_c(shape, 0)), "attempt to divide by zero");
    assert_eq!(divide_in_c(shape, 2), 3);
    assert_eq!(
        events(),
        "shape init 6, tile init 32, entering 0, entering 2, leaving 3, returned 3"
    );
}

#[test]
fn a_panic_in_the_life_of_a_c_class_drops_its_rust_slots() {
    assert_eq!(panic_message(|| make!(Tile, sides = 1, scale = -1)), "negative scale");
    assert_eq!(events(), "shape init -1, drop 1");
    assert_eq!(panic_message(|| drop(make!(Tile, sides = 13))), "unlucky");
    assert_eq!(events(), "shape init 26, tile init 132, tile teardown 5, shape teardown, drop 1");
}
