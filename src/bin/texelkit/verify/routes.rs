//! Textures on each route.

use anyhow::Result;
use texelkit::{
    Edit, Error, Format, Image, Op, Shape,
    gpu::{Editor, Gpu, Route, Texture},
    wgpu::{self, Features, TextureFormatFeatureFlags as Flags, TextureUsages as Usage},
};

use super::{
    cases,
    checks::{Outcome, SHAPE, judge_edit},
};

/// The routes that trust the driver with a texel's values, in the order of [`Typed::check`]'s results.
pub const TYPED: &[&str] = &["storage route", "write-only storage", "sampling", "render route"];

/// Reads the texture back after what `record` records.
pub fn after(
    gpu: &Gpu,
    texture: &Texture,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> texelkit::Result<()>,
) -> texelkit::Result<Image> {
    let mut encoder = gpu.device().create_command_encoder(&Default::default());
    record(&mut encoder)?;
    let readback = gpu.editor().read(&mut encoder, texture)?;
    gpu.queue().submit([encoder.finish()]);
    readback.wait()
}

/// An edit of a texture that the editor makes, unless the format cannot have that route here.
pub fn created(gpu: &Gpu, editor: &Editor, route: Route, format: Format) -> Result<Option<Outcome>> {
    let texture = match editor.create_texture("verify", format, SHAPE, Usage::empty()) {
        Ok(texture) if texture.route() == route => texture,
        Ok(_) | Err(Error::Format(_)) => return Ok(None),
        Err(error) => return Err(error.into()),
    };
    let edit = cases::mixing_edit(format);
    let run = |input: &Image| {
        editor.write(&texture, input)?;
        after(gpu, &texture, |encoder| editor.edit(encoder, &texture, &edit))
    };
    judge_edit(format, SHAPE, &edit, run).map(Some)
}

/// A device with the features that open more routes, as an engine's has. On GL it needs an adapter of its own.
pub fn open_with_features() -> Result<Gpu> {
    let adapter = Gpu::open()?.adapter().clone();
    let wanted = Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES
        | Features::TEXTURE_FORMAT_16BIT_NORM
        | Features::RG11B10UFLOAT_RENDERABLE
        | Features::BGRA8UNORM_STORAGE;
    let required_features = wanted & adapter.features();
    let required_limits = adapter.limits();
    let descriptor = wgpu::DeviceDescriptor { required_features, required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
    Ok(Editor::new(&adapter, &device, &queue)?.into())
}

pub struct Typed<'a> {
    pub plain: &'a Gpu,
    pub featured: &'a Gpu,
}

impl Typed<'_> {
    /// Each with the usages that leave a texture only the route in question.
    pub fn routes(&self) -> [(&Gpu, Usage, Route); 4] {
        let storage = Usage::STORAGE_BINDING | Usage::COPY_SRC;
        [
            (self.featured, storage, Route::Storage),
            (self.plain, storage | Usage::TEXTURE_BINDING, Route::Portable),
            (self.featured, Usage::TEXTURE_BINDING | Usage::COPY_DST, Route::Portable),
            (self.featured, Usage::TEXTURE_BINDING | Usage::RENDER_ATTACHMENT, Route::Render),
        ]
    }

    pub fn check(&self, format: Format) -> Result<Vec<Option<Outcome>>> {
        self.routes().into_iter().map(|(gpu, usage, route)| wrapped(gpu, format, usage, route)).collect()
    }
}

/// Whether a texture with these usages can be made, and gets this route.
pub fn has_route(gpu: &Gpu, format: Format, usage: Usage, route: Route) -> Result<bool> {
    // wgpu panics when it is asked about a format that a Direct3D driver does not know, and the editor gives that one no view.
    let has_view = match gpu.editor().create_plain_texture("verify", format, Shape::d2(1, 1), Usage::empty())?.view() {
        Err(Error::Format(_)) => false,
        view => view.map(|_| true)?,
    };
    let is_allowed = has_view && format.to_wgpu().is_some_and(|typed| allows(gpu, typed, usage));
    Ok(is_allowed && wrap_new(gpu, format, Shape::d2(1, 1), usage)?.route() == route)
}

pub fn wrap_new(
    gpu: &Gpu,
    format: Format,
    Shape { width, height, mips, .. }: Shape,
    usage: Usage,
) -> texelkit::Result<Texture> {
    gpu.editor().wrap(&gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: Some("verify"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: mips,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: format.to_wgpu().ok_or_else(|| Error::Format(format!("wgpu lacks {format}")))?,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }))
}

/// Records the filling of a texture that may lack `COPY_DST`, from unsigned integers, whose bits every route keeps.
pub fn fill(
    editor: &Editor,
    encoder: &mut wgpu::CommandEncoder,
    texture: &Texture,
    input: &Image,
) -> texelkit::Result<()> {
    let bits = [Format::R8_UINT, Format::R16_UINT, Format::R32_UINT, Format::R32G32_UINT, Format::R32G32B32A32_UINT];
    let carrier = bits[input.format().bytes().ilog2() as usize];
    let source = editor.create_texture("codes", carrier, input.shape(), Usage::empty())?.reinterpret(input.format())?;
    editor.write(&source, input)?;
    editor.convert(encoder, &source, texture, &Edit::default())
}

/// Every code into and out of a texture with these usages, and an edit of it.
fn wrapped(gpu: &Gpu, format: Format, usage: Usage, route: Route) -> Result<Option<Outcome>> {
    if !has_route(gpu, format, usage, route)? {
        return Ok(None);
    }
    let run = |input: &Image, edit: &Edit| {
        let texture = wrap_new(gpu, format, input.shape(), usage)?;
        after(gpu, &texture, |encoder| {
            fill(gpu.editor(), encoder, &texture, input)?;
            gpu.editor().edit(encoder, &texture, edit)
        })
    };
    let codes = cases::texels(format);
    let edit = cases::mixing_edit(format);
    let unchanged = cases::values_only(&run(&codes, &Edit::new([Op::Multiply([1.0; 4])]))?);
    let survived = Outcome::of(&codes, &unchanged, &cases::values_only(&codes), true)?;
    Ok(Some(survived.and(judge_edit(format, SHAPE, &edit, |input| run(input, &edit))?)))
}

fn allows(gpu: &Gpu, format: wgpu::TextureFormat, usage: Usage) -> bool {
    let features = gpu.device().features();
    let offered = gpu.adapter().get_texture_format_features(format);
    let is_guaranteed = format.guaranteed_format_features(features).allowed_usages.contains(usage);
    let is_bindable = offered.flags.contains(Flags::STORAGE_WRITE_ONLY) && format.remove_srgb_suffix() == format;
    offered.allowed_usages.contains(usage)
        && (is_guaranteed || features.contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES))
        && (is_bindable || !usage.contains(Usage::STORAGE_BINDING))
}
