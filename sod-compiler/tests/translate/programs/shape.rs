#![sod(header = "api/shape.h")]

/// A shape. */ /* ??/
///
/// It ends in a backslash \
[nick = shape]
class Shape: SodObject {
    initarg scale: i32 = 2;
    /// Its sides \
    [initarg = sides] sides: u8 = 3;
    [initarg = area] area: i32 = me.shape.sides as i32 * scale;
    [initarg = state] state: Box<State>;
    cache: Option<Box<State>>;
    visible: bool;
    init { log(scale); }
    teardown { log(0); }

    /// Draws it.
    fn draw(&self, default: u64, class: *mut FILE? width: i32 = 7) -> i32 { width }
}

code h: user { "#define SHAPE_VERSION 2" }
code c: user { "int shape_version(void) { return SHAPE_VERSION; }" }
