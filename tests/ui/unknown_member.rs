use sod::prelude::*;

sod_class! {
    [nick = ent]
    class Entity: SodObject {
        int health;
        void hurt(int n);
    }
    class Hero: Entity {
        ant.health = 1;
        entity.health = 2;
        ent.helth = 3;
        hero.health = 4;
        void ent.hurts(int n) {}
    }
    instance Hero bob: ent.heath = 1, her.health = 2;
}

fn main() {}
