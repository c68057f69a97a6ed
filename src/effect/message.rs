//! naga's messages in WGSL's terms. Some quote its own data, as Rust prints that for debugging.

use std::error::Error;

use naga::{
    Module, Scalar, TypeInner, VectorSize, back::binary_operation_str, common::wgsl::TypeContext, proc::TypeResolution,
    valid::ExpressionError,
};

/// For the innermost cause of a module's failure to validate.
pub(super) fn of_cause(cause: &(dyn Error + 'static), module: &Module) -> String {
    match cause.downcast_ref() {
        Some(ExpressionError::InvalidBinaryOperandTypes { op, lhs_type, rhs_type, .. }) => {
            let symbol = binary_operation_str(*op);
            format!("`{symbol}` cannot combine {} and {}", name(lhs_type, module), name(rhs_type, module))
        }
        Some(ExpressionError::InvalidIndexType(_)) => "an index must be an integer".into(),
        Some(ExpressionError::InvalidArrayType(_)) => "`arrayLength` takes a pointer to an array without a size".into(),
        _ => plain(&cause.to_string()),
    }
}

/// Any message, with types by their names and without the numbers of naga's expressions.
pub(super) fn plain(message: &str) -> String {
    if message.starts_with("Invalid access into expression") {
        return "only a vector, a matrix or an array has elements".into();
    }
    let mut text = message.to_owned();
    for ty in numeric_types() {
        text = text.replace(&format!("{ty:?}"), &name(&ty, &Module::default()));
    }
    for (start, words) in [("Array {", "an array"), ("Struct {", "a struct")] {
        while let Some(at) = text.find(start) {
            text.replace_range(at..at + through_closing_brace(&text[at..]), words);
        }
    }
    let is_handle = |word: &str| {
        let inside = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        inside.is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let words: Vec<&str> = text.split_whitespace().filter(|word| !is_handle(word)).collect();
    words.join(" ").trim_end_matches(" for expression").into()
}

/// The bytes up to the brace that closes the text's first, and that brace.
fn through_closing_brace(text: &str) -> usize {
    let mut depth: i32 = 0;
    let closing = text.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        byte == b'}' && depth == 0
    });
    closing.map_or(text.len(), |at| at + 1)
}

fn numeric_types() -> Vec<TypeInner> {
    const SIZES: [VectorSize; 3] = [VectorSize::Bi, VectorSize::Tri, VectorSize::Quad];
    let mut types: Vec<TypeInner> = Vec::new();
    for scalar in [Scalar::F32, Scalar::I32, Scalar::U32, Scalar::BOOL, Scalar::ABSTRACT_INT, Scalar::ABSTRACT_FLOAT] {
        types.push(TypeInner::Scalar(scalar));
        for size in SIZES {
            types.push(TypeInner::Vector { size, scalar });
            types.extend(SIZES.map(|rows| TypeInner::Matrix { columns: size, rows, scalar }));
        }
    }
    types
}

fn name(ty: &TypeInner, module: &Module) -> String {
    // Only the module knows what a struct is called.
    let name = match module.types.iter().find(|(_, known)| known.inner == *ty) {
        Some((handle, _)) => module.to_ctx().type_to_string(handle),
        None => module.to_ctx().type_resolution_to_string(&TypeResolution::Value(ty.clone())),
    };
    format!("`{name}`")
}
