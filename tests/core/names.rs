use texelkit::{Error, Format, Op, wgsl};

use crate::common::*;

#[test]
fn every_spelling_of_every_format_parses() {
    assert_eq!(Format::ALL.len(), 54);
    for &format in Format::ALL {
        let mut names = vec![format.name().to_owned(), format!("DXGI_FORMAT_{format}")];
        names.extend(format.webgpu());
        names.extend(format.vulkan().into_iter().flat_map(|(name, _)| [name.to_owned(), format!("VK_FORMAT_{name}")]));
        for name in names.iter().flat_map(|name| [name.to_lowercase(), name.to_uppercase()]) {
            assert_eq!(name.parse::<Format>().unwrap(), format, "{name}");
        }
    }
}

#[test]
fn the_table_agrees_with_other_libraries() {
    for &format in Format::ALL {
        if let Some((name, number)) = format.vulkan() {
            assert_eq!(format!("{:?}", ktx2::Format::new(number).unwrap()), name);
        }
        if let Some(typed) = format.to_wgpu() {
            assert_eq!(typed.block_copy_size(None), Some(format.bytes() as u32));
            assert_eq!(Format::from_wgpu(typed), Some(format));
        }
        let theirs = format!("{:?}", dds::header::DxgiFormat::try_from(format.dxgi()).unwrap());
        assert!(
            theirs.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == format.name()),
            "{theirs} is not {format}"
        );
    }
}

#[test]
fn a_near_miss_gets_a_suggestion() {
    let suggested = |name: &str| match name.parse::<Format>() {
        Err(Error::UnknownFormat { suggestion, .. }) => suggestion,
        other => panic!("{other:?}"),
    };
    assert_eq!(suggested("R8G8B8A8_UNROM"), Some(Format::R8G8B8A8_UNORM));
    assert_eq!(suggested("rg11b10float"), Some(Format::R11G11B10_FLOAT));
    assert_eq!(suggested("R9G9B9E5"), Some(Format::R9G9B9E5_SHAREDEXP));
    assert_eq!(suggested("banana"), None);
    assert_error("exposrue=1".parse::<Op>(), "did you mean exposure?");
}

#[test]
fn operations_parse_as_people_type_them() {
    assert_eq!(" Exposure = \u{2212}1.5 ".parse::<Op>().unwrap(), Op::Exposure(-1.5));
    assert_eq!("GreyScale".parse::<Op>().unwrap(), Op::Grayscale);
    assert_eq!("invert_y".parse::<Op>().unwrap(), Op::InvertY);
    assert_eq!("fill=1, 0.5".parse::<Op>().unwrap(), Op::Fill([1.0, 0.5, 0.0, 1.0]));
    for (text, part) in [
        ("exposure", "write exposure=STOPS"),
        ("exposure=1,5", "write exposure=STOPS"),
        ("exposure=nan", "finite"),
        ("add=1e39", "finite"),
        ("gamma=0", "within"),
        ("levels=1,1", "must differ"),
        ("clamp=1,0", "above the maximum"),
        ("swizzle=rgb", "rgba01"),
        ("fill=1,2,3,4,5", "write fill"),
        ("matrix=1,2,3,4,5;6,7,8;9,10,11,12;13,14,15,16", "write matrix"),
        ("invert=1", "write invert"),
        ("resize=2", "write resize=WxH"),
    ] {
        assert_error(text.parse::<Op>(), part);
    }
}

#[test]
fn the_shared_cases_cover_every_operation() {
    let names: Vec<_> = cases::FLOAT_OPS.iter().map(|text| cases::op(text).name()).collect();
    for usage in Op::USAGE {
        assert!(names.contains(&usage.split(['=', '[']).next().unwrap()), "{usage}");
    }
}

fn functions(source: &str) -> Vec<String> {
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    naga::valid::Validator::new(naga::valid::ValidationFlags::all(), naga::valid::Capabilities::empty())
        .validate(&module)
        .unwrap();
    assert!(module.global_variables.is_empty() && module.overrides.is_empty() && module.entry_points.is_empty());
    module.functions.iter().map(|(_, function)| function.name.clone().unwrap()).collect()
}

#[test]
fn the_library_is_plain_wgsl_with_prefixed_names() {
    let names = functions(wgsl::library());
    let public = |names: &[String]| {
        names.iter().filter(|name| !name.starts_with("tki_")).cloned().collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(public(&functions(wgsl::Tables::Indexed.library())), public(&names));
    assert_eq!(names.iter().filter(|name| name.starts_with("D3DX_")).count(), 35);
    assert!(names.iter().all(|name| ["D3DX_", "tk_", "tki_"].iter().any(|prefix| name.starts_with(prefix))));
}

#[test]
fn each_format_gets_only_what_it_needs() {
    let mut d3dx = 0;
    for &format in Format::ALL {
        let names = functions(&wgsl::for_formats(&[format]));
        assert!(names.contains(&format!("tk_pack_{}", format.name().to_lowercase())));
        assert!(names.len() < 40, "{format}: {names:?}");
        d3dx += names.iter().filter(|name| name.starts_with("D3DX_")).count();
    }
    assert_eq!(d3dx, 35);
}

#[test]
fn a_spelling_says_truly_whether_integers_are_taken() {
    let integers = row(Format::R8_SINT, &[1]);
    for spelling in Op::SPELLINGS {
        assert_eq!(spelling.on_integers.is_none(), spelling.integer_examples.is_empty(), "{}", spelling.usage);
        let text = spelling.integer_examples.iter().chain(spelling.examples).next().unwrap();
        let result = cases::run(&texelkit::reference::Reference, &integers, &ops(&[text])).map(drop);
        if spelling.on_integers.is_some() { result.unwrap() } else { assert_error(result, "has no meaning") }
    }
}
