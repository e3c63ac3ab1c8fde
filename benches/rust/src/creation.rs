//! Making an object from three values, reading them back, and dropping it.

use crate::driver::{Run, escape, repeat};
use sod::prelude::*;

sod_class! {
    [nick = point, link = SodObject]
    class Point: SodObject {
        [initarg = x] x: u32 = 0;
        [initarg = y] y: u32 = 0;
        [initarg = z] z: u32 = 0;
    }

    [nick = line, link = SodObject] class Line: SodObject { [initarg = x] x: u32 = 0; }
    [nick = plane] class Plane: Line { [initarg = y] y: u32 = 0; }
    [nick = space] class Space: Plane { [initarg = z] z: u32 = 0; }
}

struct Plain {
    x: u32,
    y: u32,
    z: u32,
}

#[inline(always)]
fn read_point(object: &mut Point) -> u32 {
    escape(&raw mut *object);
    object.point.x + object.point.y + object.point.z
}

#[inline(always)]
fn read_space(object: &mut Space) -> u32 {
    escape(&raw mut *object);
    object.line.x + object.plane.y + object.space.z
}

#[inline(always)]
fn read_plain(object: &mut Plain) -> u32 {
    escape(&raw mut *object);
    object.x + object.y + object.z
}

fn declare(i: u32) -> u32 {
    decl!(point: Point, x = i, y = 2, z = 3);
    read_point(point)
}

pub fn find(case: &str) -> Option<Run> {
    Some(match case {
        "make" => |n| repeat(n, |i| read_point(&mut make!(Point, x = i, y = 2, z = 3))),
        "make-chains" => |n| repeat(n, |i| read_space(&mut make!(Space, x = i, y = 2, z = 3))),
        "decl" => |n| repeat(n, declare),
        "box" => |n| repeat(n, |i| read_plain(&mut Box::new(Plain { x: i, y: 2, z: 3 }))),
        "local" => |n| repeat(n, |i| read_plain(&mut Plain { x: i, y: 2, z: 3 })),
        _ => return None,
    })
}
