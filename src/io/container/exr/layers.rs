//! The pictures that a file's channels make up, by their names.

use ::exr::meta::{MetaData, header::Header};

use crate::{Error, Result, suggest::closest};

/// What a layer's channels are, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Colour,
    /// RY, Y and BY.
    Chroma,
    Luminance,
    Vector,
    Alpha,
    /// One channel of any other name, as grey.
    Other,
}

#[derive(Clone, Debug)]
pub struct Layer {
    pub name: String,
    pub part: usize,
    /// What its channels' names start with.
    pub prefix: String,
    /// The channel of each of RGBA.
    pub sources: [Option<usize>; 4],
    pub role: Role,
}

fn join(part: &str, layer: &str) -> String {
    match (part, layer) {
        ("", "") => "rgba".into(),
        (_, "") => part.into(),
        _ if part.is_empty() || layer.starts_with(part) => layer.into(),
        _ => format!("{part}.{layer}"),
    }
}

fn of_part(header: &Header, part: usize, part_name: &str) -> Vec<Layer> {
    let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let mut prefixes: Vec<&str> = names.iter().map(|name| &name[..name.rfind('.').map_or(0, |dot| dot + 1)]).collect();
    prefixes.sort_unstable();
    prefixes.dedup();
    let mut layers: Vec<Layer> = Vec::new();
    for &prefix in &prefixes {
        let is_named =
            |name: &String, wanted: &str| name.strip_prefix(prefix).is_some_and(|own| own.eq_ignore_ascii_case(wanted));
        let find = |wanted: &str| names.iter().position(|name| is_named(name, wanted));
        let [r, g, b, a] = [["R", "red"], ["G", "green"], ["B", "blue"], ["A", "alpha"]]
            .map(|[short, long]| find(short).or(find(long)));
        let (role, sources) = match ["X", "Y", "Z", "U", "V", "W", "RY", "BY"].map(find) {
            // A lone R is how a one-channel format is stored.
            _ if names.len() == 1 && g.or(b).is_some() => continue,
            _ if r.or(g).or(b).is_some() => (Role::Colour, [r, g, b, a]),
            [_, y @ Some(_), .., ry @ Some(_), by @ Some(_)] => (Role::Chroma, [ry, y, by, a]),
            [x @ Some(_), y @ Some(_), z, _, _, w, ..] => (Role::Vector, [x, y, z, a.or(w)]),
            [_, y @ Some(_), ..] => (Role::Luminance, [y, y, y, a]),
            [_, _, _, u @ Some(_), v @ Some(_), w, ..] => (Role::Vector, [u, v, w, a]),
            _ if a.is_some() => (Role::Alpha, [None, None, None, a]),
            _ => continue,
        };
        layers.push(Layer {
            name: join(part_name, prefix.trim_end_matches('.')),
            part,
            prefix: prefix.into(),
            sources,
            role,
        });
    }
    for (index, name) in names.iter().enumerate() {
        if !layers.iter().any(|layer| layer.sources.contains(&Some(index))) {
            let sources = [Some(index), Some(index), Some(index), None];
            let prefix = if names.len() == 1 { prefixes[0].into() } else { format!("{name}.") };
            layers.push(Layer { name: join(part_name, name), part, prefix, sources, role: Role::Other });
        }
    }
    layers
}

pub fn all(meta: &MetaData) -> Vec<Layer> {
    let name = |header: &Header| {
        header.own_attributes.layer_name.as_ref().filter(|_| meta.headers.len() > 1).map(ToString::to_string)
    };
    meta.headers
        .iter()
        .zip(0..)
        .flat_map(|(header, part)| of_part(header, part, &name(header).unwrap_or_default()))
        .collect()
}

/// The layer of this name or last word, or else the finished picture of the first part.
pub fn choose<'a>(layers: &'a [Layer], wanted: Option<&str>) -> Result<&'a Layer> {
    let last_word = |layer: &Layer| layer.name.rsplit('.').next().unwrap_or_default().to_lowercase();
    let Some(wanted) = wanted else {
        let rank = |layer: &&Layer| {
            let is_picture = layer.role <= Role::Luminance;
            let is_finished = is_picture && matches!(last_word(layer).as_str(), "combined" | "beauty" | "rgba" | "rgb");
            let is_bare = is_picture && layer.prefix.is_empty();
            (!(is_bare && layer.part == 0), !is_finished, layer.part, layer.role, layer.prefix.len())
        };
        return layers.iter().min_by_key(rank).ok_or_else(|| crate::io::malformed("the file has no channels"));
    };
    let exact = layers.iter().find(|layer| layer.name == wanted);
    let loose =
        || layers.iter().find(|layer| [layer.name.to_lowercase(), last_word(layer)].contains(&wanted.to_lowercase()));
    exact.or_else(loose).ok_or_else(|| {
        let names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
        let near = closest(wanted, names.iter().map(|name| (name, name)));
        let help = near.map_or(format!("it has: {}", names.join(", ")), |near| format!("did you mean {near}?"));
        Error::Region(crate::io::plain_text(&format!("there is no part or layer {wanted:?}; {help}")))
    })
}
