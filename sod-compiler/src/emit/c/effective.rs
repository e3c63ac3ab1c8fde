//! Effective methods: the functions that call direct methods in the combination's order.

use super::direct::Caller;
use super::keywords::Keywords;
use super::lifecycle::Lifecycle;
use super::parts;
use super::signature::{self, ME, Signature};
use super::types::declare;
use super::unit::{Unit, anchor};
use crate::model::{ClassId, Combination, Effective, MessageRef, MethodRef, TEARDOWN};
use crate::symbols;

const RESULT: &str = "sod__result";

/// A generated function, and the class of its receiver.
#[derive(Clone)]
pub struct Callee {
    pub name: String,
    pub class: ClassId,
}

/// One effective method in the making.
struct Plan<'a> {
    effective: &'a Effective,
    keywords: Keywords,
    lifecycle: Lifecycle,
}

impl Plan<'_> {
    fn caller(&self, class: ClassId) -> Caller<'_> {
        Caller { class, keywords: &self.keywords }
    }
}

/// Where the result of a call goes.
fn result_of(signature: &Signature) -> &'static str {
    if signature.result.is_void() { "" } else { RESULT }
}

/// A function body in which `statements` leave the result in [`RESULT`].
fn keeping_result(signature: &Signature, statements: &str) -> String {
    if signature.result.is_void() {
        return statements.into();
    }
    format!("  {};\n\n{statements}  return {RESULT};\n", declare(&signature.result, RESULT))
}

/// `statements`, and a call of `function` if a panic unwinds out of them.
fn guarded(function: &str, argument: &str, statements: &str) -> String {
    format!("  SOD__BEGIN_GUARD({function}, {argument})\n{statements}  SOD__END_GUARD\n")
}

impl Unit<'_> {
    /// Defines a function with the type of [`signature::entry`] that does all that the message calls for.
    pub fn effective_method(&mut self, effective: &Effective) -> Callee {
        let (model, message) = (self.model, effective.message);
        let keywords = self.keywords(effective);
        let lifecycle = self.lifecycle(message, &keywords);
        let methods = [&effective.around, &effective.before, &effective.primary, &effective.after];
        let classes = methods
            .into_iter()
            .filter_map(|methods| methods.iter().map(|method| method.class).max());
        let class = anchor(classes.chain([message.class, lifecycle.anchor]));
        let plan = Plan { effective, keywords, lifecycle };

        let signature = signature::entry(model, &model[class].name.text, message);
        let mut statements = self.around(&plan, class, result_of(&signature));
        if let Some(drops) = &plan.lifecycle.drop_slots {
            let slots = self.convert(class, drops.class);
            statements = guarded(&drops.name, &slots, &statements);
            if message == TEARDOWN {
                put!(statements, "  if (!{RESULT}) {}({slots});", drops.name);
            }
        }
        if model[message].signature.takes_keywords() {
            statements = self.parsing_keywords(&plan, class, &statements);
        }
        let body = keeping_result(&signature, &statements);
        Callee {
            name: self.private_function(self.private_name("emethod", message), &signature, &body),
            class,
        }
    }

    fn parsing_keywords(&mut self, plan: &Plan<'_>, class: ClassId, statements: &str) -> String {
        let parser = self.keyword_parser(plan.effective.message, &plan.keywords);
        let mut text = String::from("  {\n");
        let parsed = if let Some(tag) = &plan.keywords.tag {
            put!(text, "  struct {tag} sod__parsed;");
            "&sod__parsed"
        } else {
            "0"
        };
        put!(text, "  const void *sod__keys = {parsed};\n  va_list sod__tail;\n");
        if plan.keywords.tag.is_some() {
            put!(text, "  memset(&sod__parsed, 0, sizeof(sod__parsed));");
        }
        put!(text, "  SOD__VA_COPY(sod__tail, sod__ap);");
        put!(text, "  {parser}({parsed}, {ME}, &sod__tail, 0, 0);");
        put!(text, "  va_end(sod__tail);\n  SOD__IGNORE(sod__keys);");
        text.push_str(&plan.lifecycle.defaults);
        let mut statements = String::from(statements);
        if let Some(first) = &plan.lifecycle.first {
            let receiver = self.convert(class, first.class);
            statements = format!("  {}({receiver}, sod__keys);\n{statements}", first.name);
        }
        if let Some(release) = self.release_function(plan.effective, &plan.keywords) {
            statements = guarded(&release, parsed, &statements);
            put!(statements, "  {release}({parsed});");
        }
        format!("{text}{statements}  }}\n")
    }

    /// Statements that run the around methods, and so everything else.
    fn around(&mut self, plan: &Plan<'_>, class: ClassId, result: &str) -> String {
        let methods = &plan.effective.around;
        let Some(last) = methods.last() else { return self.inner(plan, class, result) };
        let statements = self.inner(plan, last.class, result);
        let next = self.next_method(plan, *last, &statements);
        self.delegating(plan, class, methods, next, result)
    }

    /// Statements that run the before, primary and after methods.
    fn inner(&mut self, plan: &Plan<'_>, class: ClassId, result: &str) -> String {
        let (effective, caller) = (plan.effective, plan.caller(class));
        let mut text = String::new();
        for &method in &effective.before {
            text.push_str(&self.call(caller, method, None, ""));
        }
        text.push_str(&match &self.model[effective.message].combination {
            Combination::Standard => self.standard(plan, class, result),
            Combination::Custom(_) => self.custom(plan, class, result),
            _ => self.aggregate(plan, class),
        });
        for &method in effective.after.iter().rev() {
            text.push_str(&self.call(caller, method, None, ""));
        }
        text
    }

    fn standard(&mut self, plan: &Plan<'_>, class: ClassId, result: &str) -> String {
        let methods = &plan.effective.primary;
        let Some(&last) = methods.last() else { return self.built_in(plan, class, result) };
        let next = if plan.lifecycle.applies {
            let statements = self.built_in(plan, last.class, result);
            self.next_method(plan, last, &statements)
        } else {
            "0".into()
        };
        self.delegating(plan, class, methods, next, result)
    }

    fn built_in(&self, plan: &Plan<'_>, class: ClassId, result: &str) -> String {
        let mut text = String::new();
        if let Some(callee) = &plan.lifecycle.built_in {
            let keys = if result.is_empty() { ", sod__keys" } else { "" };
            put!(text, "  {}({}{keys});", callee.name, self.convert(class, callee.class));
        }
        if !result.is_empty() {
            put!(text, "  {result} = 0;");
        }
        text
    }

    /// A statement that calls the first of `methods`. Each has the following one as its next method,
    /// and the last has `next`.
    fn delegating(
        &mut self,
        plan: &Plan<'_>,
        class: ClassId,
        methods: &[MethodRef],
        mut next: String,
        result: &str,
    ) -> String {
        for pair in methods.windows(2).rev() {
            let statement = self.call(plan.caller(pair[0].class), pair[1], Some(&next), result);
            next = self.next_method(plan, pair[0], &statement);
        }
        self.call(plan.caller(class), methods[0], Some(&next), result)
    }

    fn next_method(&mut self, plan: &Plan<'_>, of: MethodRef, statements: &str) -> String {
        let signature = signature::next_method(self.model, of.class, plan.effective.message);
        let name = self.method_helper_name("next", plan.effective.message, of);
        self.private_function(name, &signature, &keeping_result(&signature, statements))
    }

    fn method_helper_name(&self, kind: &str, message: MessageRef, method: MethodRef) -> String {
        let (nick, role) = (&self.model[method.class].nick, self.model[method].role.name());
        format!("{}__{role}_{nick}", self.private_name(kind, message))
    }

    fn aggregate(&mut self, plan: &Plan<'_>, class: ClassId) -> String {
        const VALUE: &str = "sod__value";
        let (model, caller) = (self.model, plan.caller(class));
        let message = &model[plan.effective.message];
        let methods = plan.effective.primary_in_order(model);
        let ty = super::types::value_type(&message.signature.result);
        let is_bool = ty == crate::syntax::CType::basic("_Bool");
        let (identity, stop, merge) = match message.combination {
            Combination::Sum => ("0", None, "sod__result += sod__value;"),
            Combination::Product if is_bool => ("1", None, "sod__result &= sod__value;"),
            Combination::Product => ("1", None, "sod__result *= sod__value;"),
            Combination::Min => {
                ("0", None, "if (sod__value < sod__result) sod__result = sod__value;")
            }
            Combination::Max => {
                ("0", None, "if (sod__value > sod__result) sod__result = sod__value;")
            }
            Combination::And => ("1", Some("!sod__result"), ""),
            Combination::Or => ("0", Some(RESULT), ""),
            _ => {
                return methods
                    .into_iter()
                    .map(|method| self.call(caller, method, None, ""))
                    .collect();
            }
        };
        let Some((&first, rest)) = methods.split_first() else {
            return format!("  {RESULT} = ({}){identity};\n", declare(&ty, ""));
        };
        let mut text = self.call(caller, first, None, RESULT);
        if rest.is_empty() {
            return text;
        }
        match stop {
            Some(_) => put!(text, "  do {{"),
            None => put!(text, "  {{\n  {};", declare(&ty, VALUE)),
        }
        for &method in rest {
            match stop {
                Some(stop) => put!(
                    text,
                    "  if ({stop}) break;\n{}",
                    self.call(caller, method, None, RESULT).trim_end()
                ),
                None => put!(text, "{}  {merge}", self.call(caller, method, None, VALUE)),
            }
        }
        text + if stop.is_some() { "  } while (0);\n" } else { "  }\n" }
    }

    /// The fragments are compiled once, in the message's part, which is given the methods to call.
    fn custom(&mut self, plan: &Plan<'_>, class: ClassId, result: &str) -> String {
        let (model, message) = (self.model, plan.effective.message);
        let signature = signature::combined_method(model, message);
        let mut adapters = Vec::new();
        for method in plan.effective.primary_in_order(model) {
            let call = self.call(plan.caller(message.class), method, None, result_of(&signature));
            let name = self.method_helper_name("each", message, method);
            adapters.push(self.private_function(
                name,
                &signature,
                &keeping_result(&signature, &call),
            ));
        }
        let array = if adapters.is_empty() {
            "0".into()
        } else {
            let declaration =
                signature.declare_type(&format!("(*const {}[])", super::unit::OWN_NAME));
            let definition =
                format!("static {declaration} = {{\n  {}\n}};\n", adapters.join(",\n  "));
            self.share(self.private_name("methods", message), definition)
        };
        let part = symbols::combine(model, message);
        self.declare(&part, &parts::combine_signature(model, message, false));
        let first = format!("{}, {array}, {}", self.convert(class, message.class), adapters.len());
        let assign = if result.is_empty() { "" } else { " = " };
        format!("  {result}{assign}{part}({});\n", signature.forward(&first))
    }

    /// The body of a variadic entry, which passes its tail to the `__v` entry of `receiver`.
    pub fn variadic_body(&self, message: MessageRef, receiver: &str) -> String {
        let model = self.model;
        let fixed = signature::begin(model, "", message).with_positional(model, message);
        let (nick, name) = (&model[message.class].nick, &model[message].name);
        let last = &fixed.params[fixed.params.len() - 1].0;
        let assign = if fixed.result.is_void() { "" } else { "sod__result = " };
        let statements = format!(
            "  va_start(sod__ap, {last});\n  {assign}{receiver}->_vt->{nick}.{name}__v({}, sod__ap);\n  va_end(sod__ap);\n",
            fixed.forward(receiver)
        );
        format!("  va_list sod__ap;\n{}", keeping_result(&fixed, &statements))
    }

    /// Whether compilers would warn of `va_start` on the last parameter, which the ABI dictates.
    pub fn starts_at_narrow_parameter(&self, message: MessageRef) -> bool {
        use super::types::{Promotion, promotion, value_type};
        let last = self.model[message].signature.params.last();
        last.is_some_and(|param| !matches!(promotion(&value_type(&param.ty)), Promotion::Unchanged))
    }
}
