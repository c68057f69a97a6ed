//! rustdoc's types, bounds and generics as Rust text. What the API has no example of panics, and so is never left out.

use rustdoc_types::{
    AssocItemConstraint, AssocItemConstraintKind, GenericArg, GenericArgs, GenericBound, GenericParamDef,
    GenericParamDefKind, Generics, Path, PreciseCapturingArg, Term, TraitBoundModifier, Type, WherePredicate,
};

use crate::names::Names;

#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    pub names: &'a Names<'a>,
    /// The public path of the item that is being written about.
    pub place: &'a str,
    /// What stands for `Self`.
    pub own_type: &'a str,
    /// What stands for a lifetime that is left out.
    pub elided: &'a str,
}

/// The generics of an impl, a function or both.
#[derive(Clone, Default)]
pub struct Scope {
    pub lifetimes: Vec<String>,
    /// Types and constants, with their bounds.
    pub parameters: Vec<String>,
    pub predicates: Vec<String>,
}

impl Scope {
    pub fn declaration(&self) -> String {
        angled(self.lifetimes.iter().chain(&self.parameters).cloned())
    }

    pub fn where_clause(&self) -> String {
        prefixed(" where ", self.predicates.join(", "))
    }
}

pub fn joined(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<String>>().join(separator)
}

pub fn prefixed(prefix: &str, text: String) -> String {
    if text.is_empty() { text } else { format!("{prefix}{text}") }
}

pub fn angled(parts: impl IntoIterator<Item = String>) -> String {
    let list = joined(parts, ", ");
    if list.is_empty() { list } else { format!("<{list}>") }
}

/// Whether a parameter only stands for an `impl Trait` among the arguments.
pub fn is_synthetic(parameter: &GenericParamDef) -> bool {
    matches!(parameter.kind, GenericParamDefKind::Type { is_synthetic: true, .. })
}

impl<'a> Syntax<'a> {
    pub fn new(names: &'a Names<'a>, place: &'a str) -> Self {
        Self { names, place, own_type: "Self", elided: "'_" }
    }

    pub fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::ResolvedPath(path) => self.path(path, Vec::new()),
            Type::Generic(name) if name == "Self" => self.own_type.into(),
            Type::Generic(name) | Type::Primitive(name) => name.clone(),
            Type::Tuple(members) if members.len() == 1 => format!("({},)", self.types(members)),
            Type::Tuple(members) => format!("({})", self.types(members)),
            Type::Slice(element) => format!("[{}]", self.ty(element)),
            Type::Array { type_, len } => format!("[{}; {len}]", self.ty(type_)),
            Type::ImplTrait(bounds) => format!("impl {}", self.bounds(bounds)),
            Type::DynTrait(object) => {
                let traits = object.traits.iter().map(|bound| self.path(&bound.trait_, Vec::new()));
                let lifetime = object.lifetime.as_deref().map(|lifetime| self.lifetime(lifetime));
                format!("dyn {}", joined(traits.chain(lifetime), " + "))
            }
            Type::BorrowedRef { lifetime, is_mutable, type_ } => {
                let lifetime = self.lifetime(lifetime.as_deref().unwrap_or("'_"));
                let lifetime = if lifetime == "'_" { String::new() } else { lifetime + " " };
                let mutability = if *is_mutable { "mut " } else { "" };
                let target = self.ty(type_);
                let is_sum = matches!(**type_, Type::ImplTrait(_) | Type::DynTrait(_)) && target.contains('+');
                if is_sum {
                    format!("&{lifetime}{mutability}({target})")
                } else {
                    format!("&{lifetime}{mutability}{target}")
                }
            }
            Type::FunctionPointer(function) => {
                let inner = Self { elided: "'_", ..*self };
                let inputs = function.sig.inputs.iter().map(|(_, input)| input);
                format!("fn({}){}", inner.types(inputs), inner.result(function.sig.output.as_ref()))
            }
            Type::QualifiedPath { name, self_type, trait_: Some(path), args: None } => {
                format!("<{} as {}>::{name}", self.ty(self_type), self.path(path, Vec::new()))
            }
            other => unimplemented!("{other:?} in {}", self.place),
        }
    }

    pub fn types<'t>(&self, types: impl IntoIterator<Item = &'t Type>) -> String {
        joined(types.into_iter().map(|ty| self.ty(ty)), ", ")
    }

    pub fn result(&self, output: Option<&Type>) -> String {
        output.map_or(String::new(), |output| format!(" -> {}", self.ty(output)))
    }

    fn lifetime(&self, name: &str) -> String {
        if name == "'_" { self.elided.into() } else { name.into() }
    }

    pub fn can_name(&self, path: &Path) -> bool {
        self.names.path(&path.id, self.place).is_some()
    }

    /// With its arguments, and then `associated`, which are like `Item = u8`.
    pub fn path(&self, path: &Path, associated: Vec<String>) -> String {
        let Some(name) = self.names.path(&path.id, self.place) else {
            panic!("{} has {}, which no user can name", self.place, path.path)
        };
        match path.args.as_deref() {
            None => name + &angled(associated),
            Some(GenericArgs::AngleBracketed { args, constraints }) => {
                let arguments = args.iter().map(|argument| self.argument(argument));
                let constraints = constraints.iter().map(|constraint| self.constraint(constraint));
                name + &angled(arguments.chain(constraints).chain(associated))
            }
            Some(GenericArgs::Parenthesized { inputs, output }) => {
                let inner = Self { elided: "'_", ..*self };
                format!("{name}({}){}", inner.types(inputs), inner.result(output.as_ref()))
            }
            Some(other) => unimplemented!("{other:?} in {}", self.place),
        }
    }

    fn argument(&self, argument: &GenericArg) -> String {
        match argument {
            GenericArg::Lifetime(name) => self.lifetime(name),
            GenericArg::Type(ty) => self.ty(ty),
            GenericArg::Const(constant) => constant.expr.clone(),
            GenericArg::Infer => "_".into(),
        }
    }

    fn constraint(&self, AssocItemConstraint { name, binding, .. }: &AssocItemConstraint) -> String {
        match binding {
            AssocItemConstraintKind::Equality(Term::Type(ty)) => format!("{name} = {}", self.ty(ty)),
            AssocItemConstraintKind::Constraint(bounds) => format!("{name}: {}", self.bounds(bounds)),
            other => unimplemented!("{other:?} in {}", self.place),
        }
    }

    pub fn bounds<'b>(&self, bounds: impl IntoIterator<Item = &'b GenericBound>) -> String {
        let captured =
            |(PreciseCapturingArg::Lifetime(name) | PreciseCapturingArg::Param(name)): &PreciseCapturingArg| {
                self.lifetime(name)
            };
        let bound = |bound: &GenericBound| match bound {
            GenericBound::TraitBound { trait_, modifier, generic_params } => {
                let binder = prefixed("for", angled(generic_params.iter().map(|lifetime| lifetime.name.clone())));
                let maybe = if *modifier == TraitBoundModifier::Maybe { "?" } else { "" };
                format!("{binder}{maybe}{}", self.path(trait_, Vec::new()))
            }
            GenericBound::Outlives(name) => self.lifetime(name),
            GenericBound::Use(names) => format!("use<{}>", joined(names.iter().map(captured), ", ")),
        };
        joined(bounds.into_iter().map(bound), " + ")
    }

    /// `outer` with these generics too.
    pub fn scope(&self, outer: &Scope, generics: &Generics) -> Scope {
        let mut scope = outer.clone();
        for GenericParamDef { name, kind } in generics.params.iter().filter(|parameter| !is_synthetic(parameter)) {
            match kind {
                GenericParamDefKind::Lifetime { outlives } => {
                    scope.lifetimes.push(format!("{name}{}", prefixed(": ", outlives.join(" + "))));
                }
                GenericParamDefKind::Type { bounds, .. } => {
                    scope.parameters.push(format!("{name}{}", prefixed(": ", self.bounds(bounds))));
                }
                GenericParamDefKind::Const { type_, .. } => {
                    scope.parameters.push(format!("const {name}: {}", self.ty(type_)));
                }
            }
        }
        for predicate in &generics.where_predicates {
            let WherePredicate::BoundPredicate { type_, bounds, .. } = predicate else {
                unimplemented!("{predicate:?} in {}", self.place)
            };
            scope.predicates.push(format!("{}: {}", self.ty(type_), self.bounds(bounds)));
        }
        scope
    }
}
