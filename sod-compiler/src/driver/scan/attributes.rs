//! The attributes that decide whether an item exists, and in which file.

use super::cfg::{Cfg, Condition};
use super::tree::Doubt;
use crate::source::{FileId, Span};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, ExprLit, Lit, Meta, Token};

#[derive(Default)]
pub(super) struct Effect {
    pub is_off: bool,
    /// It may be off.
    pub doubt: Option<Doubt>,
    /// Each `#[path]` that applies or may apply.
    pub paths: Vec<(String, Option<Doubt>)>,
}

pub(super) fn effect(
    cfg: &Cfg,
    file: Option<FileId>,
    attributes: &[Attribute],
) -> syn::Result<Effect> {
    let mut effect = Effect::default();
    for attribute in attributes {
        effect.add(cfg, file, &attribute.meta, None)?;
    }
    Ok(effect)
}

impl Effect {
    /// `doubt` is about whether `meta` applies at all.
    fn add(
        &mut self,
        cfg: &Cfg,
        file: Option<FileId>,
        meta: &Meta,
        doubt: Option<Doubt>,
    ) -> syn::Result<()> {
        let Some(name) = meta.path().get_ident() else { return Ok(()) };
        let about = |setting| Doubt {
            span: Span::Tokens { file, first: name.span(), last: name.span() },
            setting,
        };
        match meta {
            Meta::List(list) if name == "cfg" => match cfg.decide_tokens(list.tokens.clone())? {
                Ok(true) => {}
                Ok(false) if doubt.is_none() => self.is_off = true,
                verdict => self.doubt = self.doubt.take().or(doubt).or(verdict.err().map(about)),
            },
            Meta::List(list) if name == "cfg_attr" => {
                let (condition, inner) = list.parse_args_with(|input: ParseStream| {
                    let condition = Condition::parse(input)?;
                    input.parse::<Token![,]>()?;
                    Ok((condition, input.parse_terminated(Meta::parse, Token![,])?))
                })?;
                let verdict = cfg.decide(&condition);
                if verdict != Ok(false) {
                    let doubt = doubt.or(verdict.err().map(about));
                    inner.iter().try_for_each(|meta| self.add(cfg, file, meta, doubt.clone()))?;
                }
            }
            Meta::NameValue(pair) if name == "path" => {
                if let Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) = &pair.value {
                    self.paths.push((path.value(), doubt));
                }
            }
            _ => {}
        }
        Ok(())
    }
}
