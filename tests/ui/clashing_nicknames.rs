use sod::prelude::*;

sod_class! {
    [nick = s] class Swimmer: SodObject {}
    [nick = s] class Singer: SodObject {}
    class Swan: Swimmer, Singer {}
    [nick = s] class Seal: Swimmer {}
}

fn main() {}
