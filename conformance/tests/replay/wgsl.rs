//! The WGSL library's public functions keep their types.

use naga::common::wgsl::TypeContext;

use crate::{assert_none, released, texelkit};

/// Without the parameters' names, which a caller never writes.
fn signatures(tables: &str) -> Vec<String> {
    let printed = texelkit().args(["wgsl", "--tables", tables]).output().unwrap().stdout;
    let module = naga::front::wgsl::parse_str(&String::from_utf8(printed).unwrap()).unwrap();
    let types = module.to_ctx();
    let mut signatures: Vec<String> = Vec::new();
    for (_, function) in module.functions.iter() {
        let name = function.name.as_deref().unwrap();
        if name.starts_with("tk_") || name.starts_with("D3DX_") {
            let parameters: Vec<String> =
                function.arguments.iter().map(|argument| types.type_to_string(argument.ty)).collect();
            let result = function.result.as_ref().map_or("()".into(), |result| types.type_to_string(result.ty));
            signatures.push(format!("{name}({}) -> {result}", parameters.join(", ")));
        }
    }
    signatures.sort();
    signatures
}

#[test]
fn released_functions_keep_their_signatures() {
    let compact = signatures("compact");
    let indexed = signatures("indexed");
    let recorded = released("wgsl.txt", &(compact.join("\n") + "\n"));
    let lost = recorded.lines().map(String::from).filter(|line| !compact.contains(line) || !indexed.contains(line));
    assert_none(&lost.collect::<Vec<String>>());
}
