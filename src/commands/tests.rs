//! Lists of commands for a made-up device, and the kernels in them.

use std::collections::BTreeSet;

use super::{
    texture::{Capabilities, TextureId, TextureInfo, TextureRef, Usages},
    *,
};
use crate::{
    Blend, Dab, Edit, Files, Format, Image, Mips, Op, Result, Shape, Stroke,
    kernel::{Body, Kernel, access::View, job::tests::layout},
    op::parameters::Type,
    plan::Plan,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

fn device() -> DeviceInfo {
    let workarounds = Workarounds::of(&Driver::default());
    DeviceInfo {
        workarounds,
        tuning: workarounds.tuning(8),
        scratch_limit: 16 << 20,
        largest_binding: 128 << 20,
        most_sampled_textures: 16,
        tile_texture_side: Some(8192),
    }
}

/// An alias, or else a texture that can be sampled and copied.
fn texture(format: Format, shape: Shape, has_raw_storage: bool) -> TextureRef {
    let usages = Usages::COPY_SRC | Usages::COPY_DST | Usages::TEXTURE_BINDING;
    let info = TextureInfo {
        label: "test".into(),
        shape,
        format,
        usages,
        capabilities: Capabilities { usages, storage_modes: [false; 3], draws_from_buffers: true, copies_texels: true },
        workarounds: device().workarounds,
        has_raw_storage,
        prefers_copies: false,
        is_depth: false,
        read_only_format: None,
        view: if shape.layers > 1 { View::Array } else { View::D2 },
        is_only_a_cube: false,
        planes: None,
    };
    TextureRef { id: TextureId::Given(0), memory: 0, info: info.into() }
}

fn list(build: impl FnOnce(&mut Builder<'_>) -> Result<()>) -> CommandList {
    let device = device();
    let tables = TableCache::default();
    let mut builder = Builder::new(&device, &tables, Vec::new());
    build(&mut builder).unwrap();
    builder.finish()
}

fn converted(from: &Endpoint, to: &Endpoint, format: Format, ops: Vec<Op>) -> CommandList {
    list(|builder| {
        builder.edit(&Plan::new(format, format, &Edit::new(ops))?, from, to, std::ptr::eq(from, to)).map(drop)
    })
}

fn edited(texture: TextureRef, op: &str) -> CommandList {
    let format = texture.format;
    let both = Endpoint::Texture(texture, format);
    converted(&both, &both, format, vec![op.parse().unwrap()])
}

fn printed(list: &CommandList) -> Vec<String> {
    list.commands.iter().map(Command::to_string).collect()
}

#[test]
fn an_edit_of_an_alias_is_one_pass_with_a_dispatch_for_each_mip() {
    let list = edited(texture(SRGB, Shape::d2(32, 16).with_layers(5).with_mips(2), true), "saturation=2");
    assert_eq!(printed(&list), ["dispatch [4, 2, 5] of \"texelkit edit\"", "dispatch [2, 1, 5] of \"texelkit edit\""]);
    assert_eq!((passes(&list.commands).count(), list.scratch_bytes), (1, 0));
}

#[test]
fn a_plain_texture_goes_through_the_scratch_buffer_in_tiles_that_fit() {
    let list = edited(texture(SRGB, Shape::d2(4096, 2048), false), "saturation=2");
    let tile = |top: u32| {
        [
            "dispatch [512, 128, 1] of \"texelkit edit\"".into(),
            format!("copy [4096, 1024, 1] texels at [0, {top}, 0] of mip 0 from a buffer"),
        ]
    };
    assert_eq!(printed(&list), [tile(0), tile(1024)].concat());
    assert_eq!(list.scratch_bytes, device().scratch_limit);
}

#[test]
fn each_submission_for_an_image_has_whole_tiles() {
    let [from, to] = [(); 2].map(|()| Endpoint::Image(Shape::d2(4096, 2048)));
    for op in ["invert", "auto-levels", "blur=3"] {
        let list = converted(&from, &to, Format::R16G16B16A16_UNORM, vec![op.parse().unwrap()]);
        let mut texels = 0;
        for part in list.submissions() {
            let uploads = |command: &Command| matches!(command, Command::CopyBuffer { from: Buffer::Upload(_), .. });
            let first_dispatch = part.iter().position(Command::needs_pass).unwrap();
            assert!(part[..first_dispatch].iter().any(uploads), "{op}: the scratch buffer is read before it is filled");
            for command in part {
                if let Command::CopyBuffer { to: Buffer::Readback { tile, .. }, .. } = command {
                    texels += tile.texels();
                }
            }
        }
        assert_eq!(texels, 4096 * 2048, "{op}");
    }
}

#[test]
fn the_mips_of_an_image_share_a_tile_texture_within_the_limit() {
    let image = Endpoint::Image(Shape::d2(8192, 8192).with_all_mips());
    // The second takes a pass for each mip.
    for op in [Op::Invert, Op::AutoLevels] {
        assert_eq!(converted(&image, &image, SRGB, vec![op]).tile_texture, Some([8192, 512]));
    }
}

#[test]
fn a_row_of_more_floats_than_a_buffer_holds_is_measured_in_tiles() {
    let image = Endpoint::Image(Shape::d2(1 << 28, 1));
    let list = converted(&image, &image, Format::R8_UNORM, vec![Op::AutoLevels]);
    let measured = list.commands.iter().filter_map(|command| match command {
        Command::Dispatch(dispatch) if dispatch.label == "texelkit measure" => Some(dispatch.job.block().texels()),
        _ => None,
    });
    assert_eq!(measured.sum::<u64>(), 1 << 28);
    assert!(list.scratch_bytes <= device().scratch_limit);
}

struct Samples;

impl Files for Samples {
    fn bytes(&self, _: &str) -> Result<Vec<u8>> {
        Ok(b"LUT_1D_SIZE 2\n0 0 0\n1 1 1\n".into())
    }

    fn picture(&self, _: &str) -> Result<Blend> {
        Ok(Blend::new(Image::zeroed(SRGB, Shape::d2(2, 2))?))
    }
}

/// Those of every operation's examples, of a stroke, and of mips.
fn all_kernels() -> Vec<Kernel> {
    let source = Shape::d2(24, 24).with_all_mips();
    let mut lists = Vec::new();
    let mut add = |format: Format, op: Op| {
        // A move at the start would be folded into the read of the source.
        let ops = vec![Op::Invert, op];
        let shape = Plan::new(format, format, &Edit::new(ops.clone())).unwrap().result_shape(&source).unwrap();
        lists.push(converted(&Endpoint::Image(source), &Endpoint::Image(shape), format, ops));
    };
    for spelling in Op::SPELLINGS {
        assert!(!spelling.examples.is_empty(), "{} has no example", spelling.name());
        for (format, examples) in
            [(Format::R16G16_FLOAT, spelling.examples), (Format::R16G16_SINT, spelling.integer_examples)]
        {
            examples.iter().for_each(|text| add(format, Op::parse_with(text, &Samples).unwrap()));
        }
    }
    add(SRGB, Op::Stroke(Stroke::new([Dab::new([3.0; 2], 2.0, [1.0; 4])])));
    lists.push(list(|builder| builder.mips(&texture(SRGB, source, true), SRGB, &Mips::default().with_coverage(0.5))));
    let mut kernels: Vec<Kernel> = Vec::new();
    for (kernel, _) in lists.into_iter().flat_map(|list| list.kernels) {
        kernels.extend((!kernels.contains(&kernel)).then_some(kernel));
    }
    kernels
}

fn check_layout(module: &naga::Module, ty: &'static Type, checked: &mut BTreeSet<&'static str>) {
    let (offsets, types, _) = layout(module, ty.name);
    assert_eq!(offsets, ty.fields.iter().map(|field| (field.name, field.offset)).collect::<Vec<_>>(), "{}", ty.name);
    let spelt = |name: &str| match name.strip_prefix("vec") {
        Some(rest) => format!("vec{}<{}32>", &rest[..1], &rest[1..]),
        None => name.to_owned(),
    };
    assert_eq!(types, ty.fields.iter().map(|field| spelt(field.ty.name)).collect::<Vec<_>>(), "{}", ty.name);
    checked.insert(ty.name);
    ty.fields
        .iter()
        .filter(|field| !field.ty.fields.is_empty())
        .for_each(|field| check_layout(module, field.ty, checked));
}

#[test]
fn every_kernel_is_valid_and_lays_its_parameters_out_as_rust_does() {
    let mut checked = BTreeSet::new();
    for kernel in all_kernels() {
        let text = kernel.text().unwrap();
        let module =
            naga::front::wgsl::parse_str(&text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
        let mut validator = naga::valid::Validator::new(Default::default(), Default::default());
        validator.validate(&module).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&text)));
        let types: Vec<&'static Type> = match &kernel.body {
            Body::Edit(edit) => {
                let steps = edit.steps.iter().filter_map(|step| step.function.parameters());
                edit.stage.iter().flat_map(|stage| stage.parameters()).chain(steps).collect()
            }
            Body::Measure(measure) => measure.parameters().into_iter().collect(),
            _ => Vec::new(),
        };
        types.into_iter().for_each(|ty| check_layout(&module, ty, &mut checked));
    }
    for name in ["TkiAffine", "TkiIntAdd", "TkiLutPart", "TkiStrokeGrid", "TkiIntermediateLayout", "TkiCoverage"] {
        assert!(checked.contains(name), "{name}");
    }
}

#[test]
fn the_snapshots_are_the_kernels_of_today() {
    let alias = || texture(SRGB, Shape::d2(64, 64).with_all_mips(), true);
    let snapshots = [
        ("saturation", edited(alias(), "saturation=2"), 0),
        ("blur_rows", edited(alias(), "blur=2"), 1),
        ("mip", list(|builder| builder.mips(&alias(), SRGB, &Mips::default())), 1),
    ];
    for (name, list, index) in snapshots {
        let kernel = &list.kernels[index].0;
        let text = format!(
            "// \"{}\" on an sRGB8 alias. A test writes this file.\n\n{}",
            kernel.label(),
            kernel.text().unwrap()
        );
        let text = text.replace('\r', "").trim_end().to_owned() + "\n";
        let path = format!("{}/shaders/snapshots/{name}.wgsl", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("TEXELKIT_UPDATE_SNAPSHOTS").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let stored = std::fs::read_to_string(&path).unwrap().replace('\r', "");
        assert!(stored == text, "{name}.wgsl is out of date; run this test with TEXELKIT_UPDATE_SNAPSHOTS=1");
    }
}
