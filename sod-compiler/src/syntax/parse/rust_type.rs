//! Rust types: where one ends, and the little of its structure that Sod needs. rustc checks the rest.

use super::{Cursor, Kind, Parsed, Parser, skip_angle_brackets};
use crate::syntax::ast::{Form, RustType, Spelling, Type};
use proc_macro2::Delimiter;

impl Parser<'_> {
    pub(super) fn rust_type(&mut self, cursor: &mut Cursor) -> Parsed<Type> {
        let start = cursor.position;
        let form = self.form(cursor)?;
        let code = self.tidied(self.code_since(cursor, start))?;
        Ok(Type {
            span: code.span,
            spelling: Spelling::Rust(RustType { code, form }),
            alignments: Vec::new(),
        })
    }

    pub(super) fn form(&mut self, cursor: &mut Cursor) -> Parsed<Form> {
        self.nested(cursor.span(), |parser| parser.unchecked_form(cursor))
    }

    fn unchecked_form(&mut self, cursor: &mut Cursor) -> Parsed<Form> {
        if let Some(&Kind::Group { delimiter, .. }) = cursor.kind(0)
            && delimiter != Delimiter::Brace
        {
            let mut inside = self.enter(cursor, delimiter)?;
            return self.bracketed_form(&mut inside, delimiter);
        }
        if cursor.eat("&") {
            skip_lifetime(cursor);
            return Ok(Form::Reference {
                mutable: cursor.eat_word("mut"),
                target: Box::new(self.form(cursor)?),
            });
        } else if cursor.eat("*") {
            let mutable = cursor.eat_word("mut");
            if !mutable && !cursor.eat_word("const") {
                return Err(self.expected(cursor, "`const` or `mut`").into());
            }
            return Ok(Form::Pointer { mutable, target: Box::new(self.form(cursor)?) });
        } else if cursor.eat("!") {
            return Ok(Form::Other);
        }
        match cursor.word(0) {
            Some(word @ ("impl" | "_")) => {
                let error = self.error(
                    cursor.span(),
                    format!("`{word}` cannot stand in the type of a slot or a message"),
                );
                Err(error
                    .help("name the type, or use `dyn Trait` behind a reference or a `Box`")
                    .into())
            }
            Some("for") => {
                cursor.skip(1);
                skip_angle_brackets(cursor);
                self.form(cursor)
            }
            Some("dyn") => {
                cursor.skip(1);
                loop {
                    if !skip_lifetime(cursor) {
                        self.form(cursor)?;
                    }
                    if !cursor.eat("+") {
                        return Ok(Form::Other);
                    }
                }
            }
            Some("fn" | "unsafe" | "extern") => self.function_form(cursor),
            _ => self.path_form(cursor),
        }
    }

    fn bracketed_form(&mut self, inside: &mut Cursor, delimiter: Delimiter) -> Parsed<Form> {
        if delimiter == Delimiter::Parenthesis && inside.is_done() {
            return Ok(Form::Unit);
        }
        let mut forms = self.list(inside, Self::form)?;
        if delimiter == Delimiter::Bracket && inside.eat(";") {
            let start = inside.position;
            inside.skip(inside.tokens.len());
            return Ok(Form::Array(Box::new(forms.remove(0)), self.code_since(inside, start)));
        }
        self.finish(inside, "the end of the type")?;
        Ok(if delimiter == Delimiter::None { forms.remove(0) } else { Form::Other })
    }

    fn function_form(&mut self, cursor: &mut Cursor) -> Parsed<Form> {
        cursor.eat_word("unsafe");
        let mut is_c = cursor.eat_word("extern");
        if let Some(Kind::String(abi)) = cursor.kind(0) {
            is_c = abi == "C" || abi == "C-unwind";
            cursor.skip(1);
        }
        if !cursor.eat_word("fn") {
            return Err(self.expected(cursor, "`fn`").into());
        }
        let mut inside = self.enter(cursor, Delimiter::Parenthesis)?;
        let mut params = Vec::new();
        while !inside.is_done() {
            if inside.is_colon(1) {
                inside.skip(2);
            }
            params.push(if inside.eat("...") { Form::Other } else { self.form(&mut inside)? });
            self.parameter_separator(&mut inside, false)?;
        }
        let result = if cursor.eat("->") { self.form(cursor)? } else { Form::Unit };
        Ok(if is_c { Form::CFunction(params, Box::new(result)) } else { Form::Other })
    }

    fn path_form(&mut self, cursor: &mut Cursor) -> Parsed<Form> {
        let is_qualified = cursor.is(0, "<");
        if is_qualified {
            skip_angle_brackets(cursor);
        }
        cursor.eat("::");
        loop {
            let name = self.name(cursor, "a type")?;
            let mut arguments = Vec::new();
            if cursor.eat("<") || cursor.eat("::<") {
                while !cursor.eat(">") {
                    arguments.extend(self.type_argument(cursor)?);
                    if !cursor.is(0, ">") && !cursor.eat(",") {
                        return Err(self.expected(cursor, "`,` or `>`").into());
                    }
                }
            } else if cursor.is(0, "!") {
                cursor.skip(2);
                return Ok(Form::Other);
            } else if name.text.contains("Fn") && cursor.is_group(0, Delimiter::Parenthesis) {
                cursor.skip(1);
                if cursor.eat("->") {
                    self.form(cursor)?;
                }
            }
            if !cursor.eat("::") {
                return Ok(if is_qualified { Form::Other } else { Form::Path(name, arguments) });
            }
        }
    }

    /// Gives nothing for a lifetime or a constant.
    fn type_argument(&mut self, cursor: &mut Cursor) -> Parsed<Option<Form>> {
        cursor.eat("-");
        if skip_lifetime(cursor) {
            return Ok(None);
        } else if matches!(cursor.kind(0), Some(Kind::Number(_) | Kind::Char(_)))
            || cursor.is_group(0, Delimiter::Brace)
        {
            cursor.skip(1);
            return Ok(None);
        }
        let form = self.form(cursor)?;
        if cursor.eat("=") { self.form(cursor).map(Some) } else { Ok(Some(form)) }
    }
}

fn skip_lifetime(cursor: &mut Cursor) -> bool {
    let found = cursor.is(0, "'");
    if found {
        cursor.skip(2);
    }
    found
}
