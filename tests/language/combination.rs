#![allow(deprecated, reason = "some classes lack a method on purpose")]

use crate::support::{Cloned, Token, events, log, noting, panic_message};
use sod::prelude::*;
use std::time::Duration;

sod_class! {
    class Port: SodObject {
        fn open(&mut self, level: u32) -> u32 { noting("port", level) }
        [role = around] fn port.open(&mut self, level: u32) -> u32 { log("around port"); call_next_method!() }
        [role = before] fn port.open(&mut self, _: u32) { log("before port"); }
        [role = after] fn port.open(&mut self, level: u32) { log(format!("after port {level}")); }

        fn is_last(&self) -> bool { !has_next_method!() }
        fn fall_off(&self) { call_next_method!() }
        fn shut(&self);
        [role = before] fn port.shut(&self) { log("before shut"); }

        fn store(&mut self, value: Cloned, token: Token, out: &mut String) { log(token.0); *out += value.0; }
    }

    class Valve: Port {
        bias: u32 = 100;

        unsigned port.open(unsigned level) { log("valve"); level += 1; call_next_method!() + call_next_method!(me.valve.bias) }
        [role = around] fn port.open(&mut self, level: u32) -> u32 { log("around valve"); call_next_method!(2 * level) }
        [role = before] fn port.open(&mut self, _level: u32) { log("before valve"); }
        [role = after] fn port.open(&mut self, level: u32) { log(format!("after valve {level}")); }

        fn port.is_last(&self) -> bool { !has_next_method!() }
        [role = before] fn port.store(&mut self, value: Cloned, _: Token, out: &mut String) { *out += value.0; }
        [role = after] fn port.store(&mut self, _value: Cloned, _token: Token, out: &mut String) { out.push('.'); }
    }
}

#[test]
fn the_standard_combination_runs_in_order_with_current_arguments() {
    assert_eq!(make!(Valve).open(1), 3 + 100);
    assert_eq!(
        events(),
        "around valve, around port, before valve, before port, valve, port, port, after port 2, after valve 2"
    );
}

#[test]
fn the_last_primary_method_has_no_next() {
    assert!(make!(Port).is_last() && !make!(Valve).is_last());
    assert!(
        panic_message(|| make!(Valve).fall_off())
            .starts_with("the method of `Port` on `port.fall_off` has no next method")
    );
}

#[test]
fn a_send_without_a_primary_method_panics_and_runs_nothing() {
    assert_eq!(
        panic_message(|| make!(Valve).shut()),
        "class `Valve` has no method for the message `port.shut`"
    );
    assert_eq!(events(), "");
}

#[test]
fn before_and_after_methods_get_copies_only_of_what_they_name() {
    let mut out = String::new();
    make!(Valve).store(Cloned("v"), Token("t"), &mut out);
    assert_eq!((out.as_str(), events().as_str()), ("vv.", "clone, drop v, t, drop t, drop v"));
}

sod_class! {
    class Part: SodObject {
        [combination = progn] fn visit(&self, seen: &mut Vec<&'static str>);
        [combination = progn, most_specific = last] fn build(&mut self, name: String);
        [combination = sum] fn delay(&self) -> Duration;
        [combination = sum] double mass();
        [combination = product] fn scale(&self) -> f32;
        [combination = min] fn cheapest(&self) -> Price;
        [combination = max] fn dearest(&self) -> Price;
        [combination = min] fn slowest(&self) -> u8;
        [combination = max] fn newest(&self) -> Price;
        [combination = and] fn fits(&self, size: u8) -> bool;
        [combination = and] int last_word();
        [combination = or] fn find(&self, key: char) -> Option<&str>;
        [combination = or] fn any(&self) -> bool;

        [combination = custom, methty = <u8>, retvar = mask, valvar = bit, count = n,
         decls = { let mut calls = 0; }, empty = { mask = u64::MAX; }, first = { mask = 1 << bit; calls += 1; },
         each = { mask |= 1 << (bit + shift); calls += 1; }, after = { assert_eq!(calls, n); log(me.class_of().name()); }]
        fn features(&self, shift: u8) -> u64;

        [combination = custom, each = { if sod__val < 0 { return sod__val; } sod__ret = sod__val; }]
        int status();
    }

    class Wheel: Part {
        label: String = "wheel".into();

        fn part.visit(&self, seen: &mut Vec<&'static str>) { seen.push("wheel"); }
        fn part.build(&mut self, name: String) { log(name + " wheel"); }
        fn part.delay(&self) -> Duration { Duration::from_millis(5) }
        double part.mass() { 1.5 }
        fn part.scale(&self) -> f32 { 2.0 }
        fn part.cheapest(&self) -> Price { Price(1, "wheel") }
        fn part.dearest(&self) -> Price { Price(1, "wheel") }
        fn part.slowest(&self) -> u8 { 9 }
        fn part.newest(&self) -> Price { Price(3, "wheel") }
        fn part.fits(&self, size: u8) -> bool { noting("wheel", size < 9) }
        int part.last_word() { 4 }
        fn part.find(&self, key: char) -> Option<&str> { noting("wheel", key == 'w').then_some(&self.wheel.label) }
        fn part.features(&self, _: u8) -> u8 { 0 }
        int part.status() { noting("wheel", -1) }
    }

    class Motor: Part {
        fn part.visit(&self, seen: &mut Vec<&'static str>) { seen.push("motor"); }
        fn part.build(&mut self, name: String) { log(name + " motor"); }
        fn part.delay(&self) -> Duration { Duration::from_millis(7) }
        double part.mass() { 2.0 }
        fn part.scale(&self) -> f32 { 3.0 }
        fn part.cheapest(&self) -> Price { Price(1, "motor") }
        fn part.dearest(&self) -> Price { Price(2, "motor") }
        fn part.slowest(&self) -> u8 { 4 }
        fn part.newest(&self) -> Price { Price(3, "motor") }
        fn part.fits(&self, size: u8) -> bool { noting("motor", size < 5) }
        int part.last_word() { 6 }
        fn part.find(&self, key: char) -> Option<&str> { noting("motor", key == 'm').then_some("motor") }
        fn part.features(&self, _: u8) -> u8 { 2 }
        int part.status() { noting("motor", 3) }
    }

    class Cart: Wheel, Motor {
        [role = around] double part.mass() { 10.0 * call_next_method!() }
        [role = before] fn part.any(&self) { log("before any"); }
    }
}

/// Ordered by its number alone.
#[derive(Debug)]
struct Price(u8, &'static str);

impl PartialEq for Price {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl PartialOrd for Price {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        self.0.partial_cmp(&other.0)
    }
}

#[test]
fn progn_goes_in_either_direction() {
    let (mut cart, mut seen) = (make!(Cart), Vec::new());
    cart.visit(&mut seen);
    cart.build("a".into());
    assert_eq!((seen, events()), (vec!["wheel", "motor"], "a motor, a wheel".into()));
}

#[test]
fn arithmetic_combinations_work_on_rust_types() {
    let mut cart = make!(Cart);
    assert_eq!((cart.delay(), cart.mass(), cart.scale()), (Duration::from_millis(12), 35.0, 6.0));
    assert_eq!((cart.slowest(), cart.dearest().1), (4, "motor"));
    assert_eq!(
        (cart.cheapest().1, cart.newest().1),
        ("wheel", "wheel"),
        "a tie goes to the earliest"
    );
}

#[test]
fn and_and_or_stop_early() {
    let mut cart = make!(Cart);
    assert_eq!((cart.fits(9), events()), (false, "wheel".into()));
    assert_eq!((cart.fits(6), cart.fits(1), cart.last_word()), (false, true, 6));
    events();
    assert_eq!((cart.find('w'), events()), (Some("wheel"), "wheel".into()));
    assert_eq!((cart.find('m'), cart.find('x')), (Some("motor"), None));
}

#[test]
fn combinations_without_primary_methods() {
    let mut part = make!(Part);
    part.visit(&mut Vec::new());
    assert_eq!(
        (part.delay(), part.mass().to_string(), part.scale()),
        (Duration::ZERO, "0".into(), 1.0)
    );
    assert_eq!(
        (part.fits(0), part.last_word(), part.find('w'), part.features(0)),
        (true, 1, None, u64::MAX)
    );
    assert_eq!((make!(Cart).any(), events()), (false, "before any".into()));
    assert!(
        panic_message(|| part.cheapest()).contains("no method for the message `part.cheapest`")
    );
    assert!(panic_message(|| part.status()).contains("no method for the message `part.status`"));
}

#[test]
fn custom_fragments_see_the_receiver_and_parameters_and_may_return() {
    assert_eq!((make!(Cart).features(1), events()), (0b1001, "Cart".into()));
    assert_eq!((make!(Cart).status(), events()), (-1, "wheel".into()));
    assert_eq!(make!(Motor).status(), 3);
}

sod_class! {
    class Echo: SodObject {
        [combination = custom, retvar = all, valvar = n, first = { all = vec![n]; }, each = { all.push(n); }, methty = <u32>]
        fn echo(&self, n: u32) -> Vec<u32>;
        fn echo.echo(&self, n: u32) -> u32 { n }
    }
    class Loud: Echo { fn echo.echo(&self, n: u32) -> u32 { 100 * n } }
}

#[test]
fn a_value_named_like_a_parameter_is_not_passed_on() {
    assert_eq!(make!(Loud).echo(1), [100, 1]);
}
