//! An expression tree whose operators describe themselves in a metaclass. The parser knows only a list
//! of class objects, so a new operator is one class and one entry in that list.
#![forbid(unsafe_code)]

use sod::prelude::*;
use std::error::Error;

sod_class! {
    [link = SodObject]
    class Expr: SodObject {
        fn value(&self) -> f64;
        /// With brackets, if it binds less tightly than its `context`.
        fn show(&self? context: u8 = 0) -> String;
    }

    [link = Expr]
    class Number: Expr {
        [initarg = value] value: f64;

        fn expr.value(&self) -> f64 { self.number.value }
        fn expr.show(&self?) -> String { self.number.value.to_string() }
    }

    /// What an operator's class knows before there is any instance.
    [nick = op, link = SodClass]
    class Operator: SodClass {
        symbol: &'static str;
        precedence: u8 = 1;

        fn summary(&self) -> String { format!("{} is {}", self.op.symbol, self.name()) }
    }

    [link = Expr, metaclass = Operator]
    class Binary: Expr {
        [initarg = left] left: Obj<Expr>;
        [initarg = right] right: Obj<Expr>;

        fn apply(&self, left: f64, right: f64) -> f64;

        fn expr.value(&self) -> f64 { self.apply(self.binary.left.value(), self.binary.right.value()) }

        fn expr.show(&self? context: u8) -> String {
            let op = &self.class_of().op;
            let left = send!(self.binary.left.show(context = op.precedence));
            let right = send!(self.binary.right.show(context = op.precedence + 1));
            let text = format!("{left} {} {right}", op.symbol);
            if op.precedence < context { format!("({text})") } else { text }
        }
    }

    [link = Binary]
    class Sum: Binary {
        class op.symbol = "+";
        fn binary.apply(&self, left: f64, right: f64) -> f64 { left + right }
    }

    [link = Binary]
    class Difference: Binary {
        class op.symbol = "-";
        fn binary.apply(&self, left: f64, right: f64) -> f64 { left - right }
    }

    [link = Binary]
    class Product: Binary {
        class op.symbol = "*", op.precedence = 2;
        fn binary.apply(&self, left: f64, right: f64) -> f64 { left * right }
    }

    /// Inherits its precedence.
    [link = Product]
    class Quotient: Product {
        class op.symbol = "/";
        fn binary.apply(&self, left: f64, right: f64) -> f64 { call_next_method!(left, right.recip()) }
    }
}

fn registry() -> [&'static Operator; 4] {
    [Sum::class(), Difference::class(), Product::class(), Quotient::class()]
}

/// Reads postfix notation, such as `1 2 + 3 *`.
fn parse(text: &str) -> Result<Obj<Expr>, Box<dyn Error>> {
    let mut stack = Vec::new();
    for word in text.split_whitespace() {
        let node = match registry().into_iter().find(|class| class.op.symbol == word) {
            Some(class) => {
                let (right, left) =
                    stack.pop().zip(stack.pop()).ok_or(format!("`{word}` needs two operands"))?;
                Obj::upcast(try_make!(class => Binary, left = left, right = right)?)
            }
            None => Obj::upcast(make!(Number, value = word.parse()?)),
        };
        stack.push(node);
    }
    let [tree] = stack.try_into().map_err(|_| "expected one expression")?;
    Ok(tree)
}

fn evaluate(text: &str) -> Result<String, Box<dyn Error>> {
    let tree = parse(text)?;
    Ok(format!("{} = {}", tree.show(), tree.value()))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", registry().map(Operator::summary).join(", "));
    println!("{}", evaluate(&std::env::args().nth(1).unwrap_or("1 2 + 10 4 2 / - *".into()))?);
    Ok(())
}

#[test]
fn operators_come_from_the_registry() {
    assert_eq!(Quotient::class().summary(), "/ is Quotient");
    assert_eq!(evaluate("1 2 + 10 4 2 / - *").unwrap(), "(1 + 2) * (10 - 4 / 2) = 24");
    assert_eq!(evaluate("1 +").unwrap_err().to_string(), "`+` needs two operands");
}
