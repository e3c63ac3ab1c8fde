use crate::support::{Cloned, Token, events, log, noting, panic_message};
use sod::prelude::*;
use std::fmt::Write;

sod_class! {
    class Pen: SodObject {
        ink: u32 = 5;

        fn draw(&self, shape: &str? width: u32 = 1, label: &str = "none", dashed: bool) -> String {
            format!("{shape} {width} {label} {dashed} {}", suppliedp.width)
        }
        int refill(int base? int extra = 2) { me.pen.ink += (base + extra) as u32; me.pen.ink as i32 }
        fn keep(&mut self? token: Option<Token> = None, value: Cloned) { log(format!("keep {} {}", token.is_some(), value.0)); }
        fn ignore(&self? token: Option<Token>) {}
        fn report(&self? out: Option<&mut String>, hook: Box<dyn Fn(u32) -> u32> = Box::new(|ink| ink)) {
            if let Some(out) = out { write!(out, "{}", hook(self.pen.ink)).unwrap(); }
        }
    }

    class Shaded: Pen {
        fn pen.draw(&self, shape: &str? shade: u8 = 50, width: u32 = 9) -> String { format!("{} shade {shade} {width}", call_next_method!()) }
        [role = before] fn pen.keep(&mut self? value: Cloned) { log(format!("saw {}", value.0)); }
    }

    class Tilted: Pen {
        fn pen.draw(&self, shape: &str? angle: f32, label: &str) -> String { format!("{} tilt {angle} {label}", call_next_method!()) }
    }

    class Fancy: Shaded, Tilted {}
    class Fancier: Fancy {}

    class Stutter: Pen {
        fn pen.keep(&mut self?) { call_next_method!(); call_next_method!(); }
    }
}

#[test]
fn keywords_take_defaults_and_report_being_supplied() {
    decl!(pen: Pen);
    assert_eq!(pen.draw("a"), "a 1 none false false");
    assert_eq!(send!(pen.draw("a", dashed = true, width = 1,)), "a 1 none true true");
    assert_eq!(send!(pen.draw("a", label = &String::from("b"))), "a 1 b false false");
    assert_eq!(
        (pen.refill(1), send!(pen.refill(pen.pen.ink as i32, extra = pen.pen.ink as i32))),
        (8, 24)
    );
}

#[test]
fn each_method_has_its_own_defaults_and_may_add_keywords() {
    let pen = make!(Fancier);
    assert_eq!(pen.draw("a"), "a 1 none false false tilt 0 none shade 50 9");
    assert_eq!(
        send!(pen.draw("a", angle = 1.5, shade = 3, width = 2)),
        "a 2 none false true tilt 1.5 none shade 3 2"
    );
    let tilted = pen.upcast::<Tilted>();
    assert_eq!(send!(tilted.draw("a", angle = 2.0)), "a 1 none false false tilt 2 none shade 50 9");
}

#[test]
fn everything_is_evaluated_once_in_the_order_written() {
    let pen = make!(Pen);
    send!(noting("receiver", &pen).draw(
        noting("shape", "a"),
        dashed = noting("dashed", true),
        width = noting("width", 2)
    ));
    assert_eq!(events(), "receiver, shape, dashed, width");
}

#[test]
fn a_sole_reader_gets_the_value_itself() {
    send!(make!(Pen).keep(token = Some(Token("t")), value = Cloned("v")));
    assert_eq!(events(), "keep true v, drop v, drop t");
}

#[test]
fn a_value_that_nobody_reads_is_dropped_by_the_sender() {
    send!(make!(Pen).ignore(token = Some(Token("t"))));
    assert_eq!(events(), "drop t");
}

#[test]
fn several_readers_get_clones() {
    send!(make!(Shaded).keep(value = Cloned("v")));
    assert_eq!(events(), "clone, saw v, drop v, clone, keep false v, drop v, drop v");
}

#[test]
fn a_value_that_cannot_be_cloned_is_not_given_out_twice() {
    let message = panic_message(|| send!(make!(Stutter).keep(token = Some(Token("t")))));
    assert_eq!(message, "the value of the keyword `token` is wanted twice, and is not `Clone`");
    assert_eq!(events(), "keep true , drop , drop t");
}

#[test]
fn earlier_values_are_dropped_if_a_later_one_panics() {
    let mut pen = make!(Pen);
    let fail = || -> Cloned { panic!("no value") };
    panic_message(|| send!(pen.keep(token = Some(Token("t")), value = fail())));
    assert_eq!(events(), "drop t");
}

#[test]
fn values_are_coerced_as_arguments_are() {
    let (pen, mut out, factor) = (make!(Pen), String::new(), 3);
    send!(pen.report(out = Some(&mut out)));
    send!(pen.report(hook = Box::new(move |ink| ink.pow(2) * factor), out = Some(&mut out)));
    assert_eq!(out, "575");
}

#[test]
fn a_receiver_may_be_a_field_or_a_nickname() {
    struct Desk {
        pen: Obj<Pen>,
        notes: String,
    }
    let mut desk = Desk { pen: make!(Pen), notes: String::new() };
    let notes = &mut desk.notes;
    assert_eq!(send!(desk.pen.refill(0, extra = 5)), 10);
    send!(desk.pen.report(out = Some(notes)));
    let (desk, shared) = (&desk, make_shared!(Fancy));
    assert_eq!(send!(desk.pen.draw(&desk.notes, width = 2)), "10 2 none false true");
    assert_eq!(
        send!(shared.pen.draw("a", width = 2)),
        "a 2 none false true tilt 0 none shade 50 2"
    );
    assert_eq!(send!((desk.pen).draw("a")), "a 1 none false false");
}
