//! The WGSL that reads a struct of parameters out of the job.

use crate::{op::parameters::Type, wgsl::codec::LANES};

/// The expression for a value that starts at this vector of the job's parameters.
pub(super) fn load(ty: &Type, vector: usize) -> String {
    at_byte(ty, vector * 16)
}

/// A function of this name that gives such a value.
pub(super) fn accessor(name: &str, ty: &Type, vector: usize) -> String {
    format!("fn {name}() -> {} {{ return {}; }}\n", ty.name, load(ty, vector))
}

fn at_byte(ty: &Type, offset: usize) -> String {
    if ty.fields.is_empty() {
        let lanes: String = LANES[offset % 16 / 4..].iter().take(ty.bytes / 4).collect();
        let words = format!("tki_job.parameters[{}].{lanes}", offset / 16);
        return if ty.name.contains('u') { words } else { format!("bitcast<{}>({words})", ty.name) };
    }
    let fields: Vec<String> = ty.fields.iter().map(|field| at_byte(field.ty, offset + field.offset)).collect();
    format!("{}({})", ty.name, fields.join(", "))
}
