//! For each item, code that compiles only while the item can be used in every way that it can now.

use std::collections::{BTreeMap, HashMap};

use rustdoc_types::{
    Attribute, Crate, Enum, Function, GenericBound, GenericParamDefKind, Generics, Id, Impl, Item, ItemEnum, Struct,
    StructKind, Trait, Type, VariantKind,
};

use crate::{
    names::{Export, Names, name_of},
    syntax::{Scope, Syntax, angled, is_synthetic, joined, prefixed},
};

const PREAMBLE: &str = "// Written by .ci/api/record. An error here is a change that breaks a user's program.

/// A method can be called by its path and with a dot, and neither way proves the other.
macro_rules! method {
    ($path:expr, $name:ident, $it:ident $(, $argument:ident)*) => {
        if true { $path($it $(, $argument)*) } else { $it.$name($($argument),*) }
    };
}

/// A user's types, which implement nothing by themselves. One leaves out a trait's provided methods, and one has them.
struct Minimal<T>(T);
struct Complete<T>(T);
";

/// rustdoc lists these, and stable Rust cannot name them.
const UNSTABLE_TRAITS: [&str; 4] = ["Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"];

pub fn program(docs: &Crate) -> String {
    let names = Names::new(docs);
    let mut program = String::from(PREAMBLE);
    for path in &names.foreign {
        program += &format!("use {path} as _;\n");
    }
    for export in &names.exports {
        program += &block(&names, export);
    }
    program
}

/// A block is a namespace for the functions in it.
fn block(names: &Names, Export { path, item }: &Export) -> String {
    let mut uses = Uses { syntax: Syntax::new(names, path), lines: Vec::new(), name_counts: HashMap::new() };
    match &item.inner {
        ItemEnum::Module(_) => return format!("\nuse {path} as _;\n"),
        ItemEnum::Function(function) => uses.call(uses.syntax, &Scope::default(), path, item, function),
        ItemEnum::Constant { type_, .. } => uses.lines.push(format!("const _: {} = {path};", uses.syntax.ty(type_))),
        ItemEnum::TypeAlias(alias) => {
            let scope = uses.syntax.scope(&Scope::default(), &alias.generics);
            let parameter = format!("it: *mut {}", applied(path, &alias.generics));
            uses.function("is", &scope, &parameter, &format!("*mut ({})", uses.syntax.ty(&alias.type_)), "it");
        }
        ItemEnum::Struct(structure) => uses.structure(item, structure),
        ItemEnum::Enum(enumeration) => uses.enumeration(item, enumeration),
        ItemEnum::Trait(definition) => uses.trait_definition(definition),
        other => unimplemented!("{path} is {other:?}"),
    }
    format!("\n// {path}\nconst _: () = {{\n    {}\n}};\n", uses.lines.join("\n    "))
}

/// A generic type with its own parameters as arguments.
fn applied(path: &str, generics: &Generics) -> String {
    format!("{path}{}", angled(generics.params.iter().map(|parameter| parameter.name.clone())))
}

fn is_exhaustive(item: &Item) -> bool {
    !item.attrs.contains(&Attribute::NonExhaustive)
}

/// The public fields of a struct or a variant.
struct Fields<'a> {
    form: Form,
    named_types: Vec<(&'a str, &'a Type)>,
    /// Whether a user can construct it, and match it without `..`.
    are_all: bool,
}

enum Form {
    Unit,
    Tuple,
    Braced,
}

impl<'a> Fields<'a> {
    fn new(names: &Names<'a>, owner: &Item, form: Form, ids: &[Id], has_private: bool) -> Self {
        let named_type = |id: &Id| match names.item(id) {
            field @ Item { inner: ItemEnum::StructField(ty), .. } => (name_of(field), ty),
            other => unreachable!("{other:?} is no field"),
        };
        Self { form, named_types: ids.iter().map(named_type).collect(), are_all: is_exhaustive(owner) && !has_private }
    }

    fn of_tuple(names: &Names<'a>, owner: &Item, ids: &[Option<Id>]) -> Self {
        let public: Vec<Id> = ids.iter().flatten().copied().collect();
        Self::new(names, owner, Form::Tuple, &public, public.len() < ids.len())
    }
}

struct Uses<'a> {
    syntax: Syntax<'a>,
    lines: Vec<String>,
    name_counts: HashMap<String, u32>,
}

impl<'a> Uses<'a> {
    fn unique(&mut self, name: &str) -> String {
        let count = self.name_counts.entry(name.into()).or_default();
        *count += 1;
        if *count == 1 { name.into() } else { format!("{name}_{count}") }
    }

    fn function(&mut self, name: &str, scope: &Scope, parameters: &str, result: &str, body: &str) {
        let name = self.unique(name);
        let result = prefixed(" -> ", result.into());
        self.lines.push(format!(
            "fn {name}{}({parameters}){result}{} {{ {body} }}",
            scope.declaration(),
            scope.where_clause()
        ));
    }

    /// A function with the same signature, which calls the one at `path`.
    fn call(&mut self, syntax: Syntax, outer: &Scope, path: &str, item: &Item, function: &Function) {
        let Function { sig, header, generics, .. } = function;
        let receiver = sig.inputs.first().filter(|(name, _)| name == "self").map(|(_, ty)| ty);
        let mut scope = syntax.scope(outer, generics);
        // Outside an impl, nothing says that the result borrows from the receiver and not from another argument.
        let mut borrowing = syntax;
        if matches!(receiver, Some(Type::BorrowedRef { lifetime: None, .. })) {
            borrowing.elided = "'it";
            scope.lifetimes.push(borrowing.elided.into());
        }
        let mut arguments: Vec<String> = Vec::new();
        let mut parameters: Vec<String> = Vec::new();
        for (place, (name, ty)) in sig.inputs.iter().enumerate() {
            let is_receiver = name == "self";
            let argument = if is_receiver { "it".into() } else { format!("a{place}") };
            parameters.push(format!("{argument}: {}", if is_receiver { borrowing.ty(ty) } else { syntax.ty(ty) }));
            arguments.push(argument);
        }
        let explicit = generics.params.iter().filter(|parameter| {
            !is_synthetic(parameter) && !matches!(parameter.kind, GenericParamDefKind::Lifetime { .. })
        });
        let path = format!("{path}{}", prefixed("::", angled(explicit.map(|parameter| parameter.name.clone()))));
        let call = match receiver {
            Some(_) => format!("method!({path}, {}, {})", name_of(item), arguments.join(", ")),
            None => format!("{path}({})", arguments.join(", ")),
        };
        let (qualifier, suffix) = match (header.is_const, header.is_async) {
            (true, _) => ("const ", ""),
            (_, true) => ("async ", ".await"),
            _ => ("", ""),
        };
        let name = self.unique(name_of(item));
        self.lines.push(format!(
            "{qualifier}fn {name}{}({}){}{} {{ {call}{suffix} }}",
            scope.declaration(),
            parameters.join(", "),
            borrowing.result(sig.output.as_ref()),
            scope.where_clause(),
        ));
    }

    fn structure(&mut self, item: &Item, structure: &Struct) {
        let names = self.syntax.names;
        let own_type = applied(self.syntax.place, &structure.generics);
        let syntax = Syntax { own_type: &own_type, ..self.syntax };
        let scope = syntax.scope(&Scope::default(), &structure.generics);
        let fields = match &structure.kind {
            StructKind::Unit => Fields::new(names, item, Form::Unit, &[], false),
            StructKind::Tuple(ids) => Fields::of_tuple(names, item, ids),
            StructKind::Plain { fields, has_stripped_fields } => {
                Fields::new(names, item, Form::Braced, fields, *has_stripped_fields)
            }
        };
        self.construct(syntax, &scope, syntax.place, &fields);
        // Through a reference, a field of another type could pass by `Deref`.
        for (name, ty) in &fields.named_types {
            let pointer = format!("*mut {}", syntax.ty(ty));
            let parameter = format!("it: &mut {own_type}");
            self.function(&format!("field_{name}"), &scope, &parameter, &pointer, &format!("&raw mut it.{name}"));
        }
        self.impls(&structure.impls);
    }

    fn enumeration(&mut self, item: &Item, enumeration: &Enum) {
        let names = self.syntax.names;
        let own_type = applied(self.syntax.place, &enumeration.generics);
        let syntax = Syntax { own_type: &own_type, ..self.syntax };
        let scope = syntax.scope(&Scope::default(), &enumeration.generics);
        let parameter = format!("it: &{own_type}");
        let mut patterns: Vec<String> = Vec::new();
        for variant in enumeration.variants.iter().map(|id| names.item(id)) {
            let ItemEnum::Variant(definition) = &variant.inner else { unreachable!("{variant:?} is no variant") };
            let path = format!("{}::{}", syntax.place, name_of(variant));
            let fields = match &definition.kind {
                VariantKind::Plain => Fields::new(names, variant, Form::Unit, &[], false),
                VariantKind::Tuple(ids) => Fields::of_tuple(names, variant, ids),
                VariantKind::Struct { fields, has_stripped_fields } => {
                    Fields::new(names, variant, Form::Braced, fields, *has_stripped_fields)
                }
            };
            self.construct(syntax, &scope, &path, &fields);
            if !fields.are_all {
                let reads = fields.named_types.iter().map(|(name, ty)| {
                    format!("if let {path} {{ {name}: field, .. }} = it {{ let _: *const {} = field; }}", syntax.ty(ty))
                });
                let body = format!("if let {path} {{ .. }} = it {{}}{}", prefixed(" ", joined(reads, " ")));
                self.function(name_of(variant), &scope, &parameter, "", &body);
            }
            patterns.push(format!("{path} {{ .. }}"));
        }
        if is_exhaustive(item) && !enumeration.has_stripped_variants {
            self.function(
                "exhaustive",
                &scope,
                &parameter,
                "",
                &format!("match it {{ {} => {{}} }}", patterns.join(" | ")),
            );
        }
        self.impls(&enumeration.impls);
    }

    fn construct(&mut self, syntax: Syntax, scope: &Scope, path: &str, fields: &Fields) {
        if !fields.are_all {
            return;
        }
        let prefix = if matches!(fields.form, Form::Tuple) { "a" } else { "" };
        let arguments = joined(fields.named_types.iter().map(|(name, _)| format!("{prefix}{name}")), ", ");
        let parameters = fields.named_types.iter().map(|(name, ty)| format!("{prefix}{name}: {}", syntax.ty(ty)));
        let value = match fields.form {
            Form::Unit => path.into(),
            Form::Tuple => format!("{path}({arguments})"),
            Form::Braced => format!("{path} {{ {arguments} }}"),
        };
        let name = path.rsplit("::").next().unwrap_or(path);
        self.function(name, scope, &joined(parameters, ", "), syntax.own_type, &value);
    }

    fn impls(&mut self, ids: &[Id]) {
        let names = self.syntax.names;
        // By the rest of the signature, so that a type's usual traits share a line.
        let mut traits: BTreeMap<[String; 3], Vec<String>> = BTreeMap::new();
        for id in ids {
            let ItemEnum::Impl(block) = &names.item(id).inner else { unreachable!("{id:?} is no impl") };
            let is_private = matches!(&block.for_, Type::ResolvedPath(path) if !self.syntax.can_name(path));
            if is_private || block.is_negative || block.blanket_impl.is_some() {
                continue;
            }
            let own_type = self.syntax.ty(&block.for_);
            let syntax = Syntax { own_type: &own_type, ..self.syntax };
            let mut scope = syntax.scope(&Scope::default(), &block.generics);
            if block.trait_.is_none() {
                self.members(syntax, &scope, &format!("<{own_type}>"), &block.items);
            } else if let Some(bound) = implemented_trait(Syntax { elided: "'any", ..syntax }, block) {
                // As in `From<&Texture>`: a result cannot leave that lifetime out.
                scope.lifetimes.push("'any".into());
                traits.entry([scope.declaration(), own_type, scope.where_clause()]).or_default().push(bound);
            }
        }
        for ([generics, own_type, where_clause], mut bounds) in traits {
            bounds.sort();
            let name = self.unique("implements");
            let bounds = bounds.join(" + ");
            self.lines.push(format!("fn {name}{generics}(it: {own_type}) -> impl {bounds}{where_clause} {{ it }}"));
        }
    }

    /// The functions and constants of an impl or a trait.
    fn members(&mut self, syntax: Syntax, scope: &Scope, owner: &str, ids: &[Id]) {
        for member in ids.iter().map(|id| syntax.names.item(id)) {
            let path = format!("{owner}::{}", name_of(member));
            match &member.inner {
                ItemEnum::Function(function) => self.call(syntax, scope, &path, member, function),
                ItemEnum::AssocConst { type_, .. } => {
                    let ty = Syntax { elided: "'static", ..syntax }.ty(type_);
                    self.function(name_of(member), scope, "", &ty, &format!("const {{ {path} }}"));
                }
                other => unimplemented!("{path} is {other:?}"),
            }
        }
    }

    fn trait_definition(&mut self, definition: &Trait) {
        let path = self.syntax.place;
        assert!(definition.generics.params.is_empty(), "{path} is generic");
        let is_public = |bound: &&GenericBound| match bound {
            GenericBound::TraitBound { trait_, .. } => self.syntax.can_name(trait_),
            _ => true,
        };
        let is_sealed = !definition.bounds.iter().all(|bound| is_public(&bound));
        let supertraits = self.syntax.bounds(definition.bounds.iter().filter(is_public));
        if !supertraits.is_empty() {
            self.function(
                "supertraits",
                &Scope::default(),
                &format!("it: impl {path}"),
                &format!("impl {supertraits}"),
                "it",
            );
        }
        if definition.is_dyn_compatible {
            self.function("object", &Scope::default(), &format!("it: &dyn {path}"), "", "");
        }
        let scope = Scope { parameters: vec![format!("It: {path} + ?Sized")], ..Scope::default() };
        self.members(Syntax { own_type: "It", ..self.syntax }, &scope, &format!("<It as {path}>"), &definition.items);
        if !is_sealed {
            self.implement(definition, &supertraits, "Minimal<T>", |method| !method.has_body);
            self.implement(definition, &supertraits, "Complete<T>", |_| true);
        }
        self.impls(&definition.implementations);
    }

    fn implement(&mut self, definition: &Trait, supertraits: &str, wrapper: &str, is_written: fn(&Function) -> bool) {
        let syntax = self.syntax;
        let where_clause = prefixed(" where Self: ", supertraits.into());
        self.lines.push(format!("impl<T> {} for {wrapper}{where_clause} {{", syntax.place));
        for member in definition.items.iter().map(|id| syntax.names.item(id)) {
            let ItemEnum::Function(method) = &member.inner else { unimplemented!("{member:?} in {}", syntax.place) };
            if is_written(method) {
                let scope = syntax.scope(&Scope::default(), &method.generics);
                let parameters = method
                    .sig
                    .inputs
                    .iter()
                    .map(|(name, ty)| format!("{}: {}", if name == "self" { "self" } else { "_" }, syntax.ty(ty)));
                self.lines.push(format!(
                    "    fn {}{}({}){}{} {{ loop {{}} }}",
                    name_of(member),
                    scope.declaration(),
                    joined(parameters, ", "),
                    syntax.result(method.sig.output.as_ref()),
                    scope.where_clause(),
                ));
            }
        }
        self.lines.push("}".into());
    }
}

/// As a bound, with its associated types. `None` where a user could not write it.
fn implemented_trait(syntax: Syntax, block: &Impl) -> Option<String> {
    let path = block.trait_.as_ref().filter(|path| !UNSTABLE_TRAITS.contains(&path.path.as_str()))?;
    let associated = block.items.iter().map(|id| syntax.names.item(id)).filter_map(|member| match &member.inner {
        ItemEnum::AssocType { type_: Some(ty), .. } => Some(format!("{} = {}", name_of(member), syntax.ty(ty))),
        _ => None,
    });
    syntax.can_name(path).then(|| syntax.path(path, associated.collect()))
}
