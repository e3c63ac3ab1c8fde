//! Says what to write in place of a [`Slip`].

use super::Checker;
use crate::diagnostics::Reported;
use crate::model::{Method, heads};
use crate::syntax::{Code, Slip};

impl Checker<'_> {
    /// For an initializer or a fragment. `may_fail` if an `error` option would let it use `?`.
    pub(super) fn check_part(&mut self, code: &Code, may_fail: bool) -> Result<(), Reported> {
        self.refuse(code, Slip::Receiver, "there is no `self` here", "write `me`")?;
        if !may_fail || self.own().qualities.error.is_some() || self.own().incomplete {
            return Ok(());
        }
        let problem = format!("making a `{}` cannot fail", self.own().name);
        self.refuse(code, Slip::Question, &problem, "put `#[sod(error = Type)]` on the class")
    }

    pub(super) fn check_body(&mut self, method: &Method) -> Result<(), Reported> {
        let Some(code) = &method.body else { return Ok(()) };
        let help = "to run the method that this one overrides, write `call_next_method!()`";
        self.refuse(code, Slip::Super, "`super` is not a value", help)?;
        if !(method.may_call_next() && method.usage.has_other_macros) {
            return Ok(());
        }
        let params = &method.signature.params;
        // An assignment is a value of type `()`, which an unknown name may stand for.
        let is_not_unit = |text: &str| text != "()" && heads::is_known(text);
        if params.iter().all(|param| param.ty.rust_text().is_some_and(is_not_unit)) {
            let help =
                "it gets the sender's keywords; to change one, make it a positional parameter";
            self.refuse(code, Slip::NamedArgument, "`call_next_method!` takes no keywords", help)?;
        }
        let problem = format!(
            "`{}` has {} positional parameter{}",
            self.model.message_name(method.message),
            params.len(),
            if params.len() == 1 { "" } else { "s" }
        );
        let help = "give one argument for each, or none to pass them on as they are";
        self.refuse(code, Slip::ArgumentCount(params.len()), &problem, help)
    }

    fn refuse(
        &mut self,
        code: &Code,
        slip: Slip,
        problem: &str,
        help: &str,
    ) -> Result<(), Reported> {
        code.find(slip)
            .map_or(Ok(()), |span| Err(self.error(code.span.at(span), problem).help(help).into()))
    }
}
