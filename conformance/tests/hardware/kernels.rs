//! The kernels to count, with their budgets.

use anyhow::{Result, ensure};
use texelkit::{
    Dab, Edit, Format,
    Format::*,
    MipAlpha, Op, Shape, Stroke,
    gpu::{Editor, Gpu, Texture},
    wgpu,
    wgsl::Tables,
};

/// It comes before each kernel's machine code.
pub const MARK: &str = "== kernel ==";

/// The most vector instructions, which is 5% over the count, loads and registers.
pub type Budget = [usize; 3];

pub struct Kernel {
    pub name: String,
    /// One for each of its shaders. Those that are only there to compare with have none.
    pub budgets: &'static [Budget],
    work: Work,
}

enum Work {
    /// The body of a function from the word `t` to a word, after the library in this form.
    Own(Tables, String),
    Edit(Format, Edit),
    Mips,
}

const SRGB: Format = R8G8B8A8_UNORM_SRGB;

const PAIRS: [(Format, &str, &[Budget]); 16] = [
    (R10G10B10A2_UNORM, "FLOAT4", &[[84, 1, 8]]),
    (R10G10B10A2_UINT, "UINT4", &[[21, 1, 8]]),
    (R8G8B8A8_UNORM, "FLOAT4", &[[68, 1, 8]]),
    (SRGB, "FLOAT4", &[[88, 7, 16]]),
    (R8G8B8A8_UINT, "UINT4", &[[13, 1, 8]]),
    (R8G8B8A8_SNORM, "FLOAT4", &[[94, 1, 8]]),
    (R8G8B8A8_SINT, "INT4", &[[23, 1, 8]]),
    (B8G8R8A8_UNORM, "FLOAT4", &[[68, 1, 8]]),
    (B8G8R8A8_UNORM_SRGB, "FLOAT4", &[[88, 7, 16]]),
    (B8G8R8X8_UNORM, "FLOAT3", &[[52, 1, 8]]),
    (B8G8R8X8_UNORM_SRGB, "FLOAT3", &[[72, 7, 16]]),
    (R16G16_FLOAT, "FLOAT2", &[[58, 1, 8]]),
    (R16G16_UNORM, "FLOAT2", &[[50, 1, 8]]),
    (R16G16_UINT, "UINT2", &[[8, 1, 8]]),
    (R16G16_SNORM, "FLOAT2", &[[71, 1, 8]]),
    (R16G16_SINT, "INT2", &[[12, 1, 8]]),
];

const SATURATIONS: [(Format, &[Budget]); 9] = [
    (R8G8B8A8_UNORM, &[[66, 1, 8]]),
    (SRGB, &[[45, 7, 16]]),
    (R8G8B8A8_SNORM, &[[94, 1, 16]]),
    (R10G10B10A2_UNORM, &[[80, 1, 8]]),
    (R16G16_FLOAT, &[[88, 1, 16]]),
    (R16G16_SNORM, &[[90, 1, 16]]),
    (R11G11B10_FLOAT, &[[105, 1, 16]]),
    (R9G9B9E5_SHAREDEXP, &[[83, 1, 16]]),
    (R10G10B10_XR_BIAS_A2_UNORM, &[[99, 1, 8]]),
];

pub fn all() -> Vec<Kernel> {
    let own = |name: &str, budgets, tables: Tables, body: String| Kernel {
        name: name.into(),
        budgets,
        work: Work::Own(tables, body),
    };
    let edit = |name: &str, budgets, format: Format, ops: &[Op]| Kernel {
        name: format!("{name}, {format}"),
        budgets,
        work: Work::Edit(format, Edit::new(ops.to_vec())),
    };
    let pair = |format: Format, vector: &str| {
        let factor = if format.kind().is_integer() { "3" } else { "0.9" };
        format!("return D3DX_{vector}_to_{format}(D3DX_{format}_to_{vector}(t) * {factor});")
    };
    let built_in = |name: &str| {
        own(
            &format!("`pack{name}` and its unpack"),
            &[],
            Tables::Compact,
            format!("return pack{name}(unpack{name}(t) * 0.9);"),
        )
    };
    let curved = |curve: &str, c: &str| format!("vec4f({curve}({c}.r), {curve}({c}.g), {curve}({c}.b), {c}.a)");
    let by_pow = format!(
        "let s = unpack4x8unorm(t); let c = {} * 0.9; return pack4x8unorm({});",
        curved("tk_srgb_to_linear", "s"),
        curved("tk_linear_to_srgb", "c")
    );
    let stroke = Op::Stroke(Stroke::new([Dab::new([1.0; 2], 1.0, [1.0; 4])]));

    let mut kernels: Vec<Kernel> = ["4x8unorm", "4x8snorm", "2x16unorm", "2x16snorm", "2x16float"].map(built_in).into();
    kernels.push(own("sRGB by `pow`", &[], Tables::Compact, by_pow));
    kernels.extend(PAIRS.map(|(format, vector, budgets)| {
        own(&format!("D3DX, {format}"), budgets, Tables::Indexed, pair(format, vector))
    }));
    kernels.push(own("D3DX, sRGB with compact tables", &[[720, 1, 64]], Tables::Compact, pair(SRGB, "FLOAT4")));
    kernels.extend(SATURATIONS.map(|(format, budgets)| edit("`saturation`", budgets, format, &[Op::Saturation(0.9)])));
    kernels.extend([
        edit("per-channel steps", &[[16, 4, 8]], SRGB, &[Op::Exposure(1.0), Op::Gamma(2.0)]),
        edit(
            "those, then `saturation`",
            &[[45, 7, 16]],
            SRGB,
            &[Op::Exposure(1.0), Op::Gamma(2.0), Op::Saturation(0.9)],
        ),
        edit("`blur`: down, and across, with their loops", &[[331, 32, 72], [280, 39, 72]], SRGB, &[Op::Blur(4.0)]),
        edit("a stroke, on four texels", &[[353, 28, 48]], SRGB, &[stroke]),
        Kernel {
            name: format!("mips: odd sizes, and even, {SRGB}"),
            budgets: &[[108, 7, 24], [131, 19, 24]],
            work: Work::Mips,
        },
    ]);
    kernels
}

pub fn compile_all() -> Result<()> {
    let gpu = Gpu::open()?;
    let editor: &Editor = gpu.editor();
    ensure!(editor.tables() == Tables::Indexed, "hardware should get the indexed tables");
    let texture = |format: Format| -> Result<Texture> {
        Ok(editor.create_texture("counted", format, Shape::d2(8, 8).with_all_mips(), wgpu::TextureUsages::empty())?)
    };
    for kernel in all() {
        eprintln!("{MARK}");
        match kernel.work {
            Work::Own(tables, body) => {
                compile_own(gpu.device(), &format!("{}fn edit(t: u32) -> u32 {{ {body} }}", tables.library()))
            }
            Work::Edit(format, edit) => {
                texture(format).and_then(|texture| Ok(editor.prepare(&texture, &texture, &edit)?))?
            }
            Work::Mips => editor.prepare_mips(&texture(SRGB)?, MipAlpha::Weighted)?,
        }
    }
    Ok(())
}

/// One texel a thread, as in the engine.
fn compile_own(device: &wgpu::Device, edit: &str) {
    let source = format!(
        "{edit}
        @group(0) @binding(0) var image: texture_storage_2d<r32uint, read_write>;
        @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {{
            textureStore(image, id.xy, vec4u(edit(textureLoad(image, id.xy).x)));
        }}"
    );
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let _ = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
}
