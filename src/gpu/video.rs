//! Video frames in textures.

use super::{
    device::context::Context,
    editor::Editor,
    exec::{recording::Recording, resources::Resources},
    texture::{
        Texture,
        formats::from_wgpu,
        inner::{Origin, TextureInner, ViewKind},
    },
    wgpu::{self, TextureAspect, TextureFormat, TextureUsages},
};
use crate::{
    Edit, Error, Format, Image, Kind, Op, Region, Result, Shape,
    commands::texture::Usages,
    kernel::video::{SourcePlanes, TargetPlane},
    op::Scope,
    plan::Plan,
    video::{Frame, Video, VideoFormat, carrier},
};

/// The planes of a video frame on the GPU. Clones share them.
#[derive(Clone, Debug)]
pub struct VideoTexture {
    video: Video,
    planes: Vec<Texture>,
    /// The frame as RGBA of 8 bits and of 16. `None` if its planes cannot be sampled.
    as_rgba: Option<[Texture; 2]>,
}

impl VideoTexture {
    /// Its format, size and coding.
    pub fn video(&self) -> Video {
        self.video
    }

    /// A texture for each plane, or none if they are all in one `NV12` or `P010` texture.
    pub fn planes(&self) -> &[Texture] {
        &self.planes
    }

    fn check_has_planes(&self) -> Result<()> {
        if self.planes.is_empty() {
            return Err(Error::Format(
                "wgpu's NV12 and P010 textures can be read, but not written; give a texture for each plane".into(),
            ));
        }
        Ok(())
    }

    fn check_apart_from(&self, other: &Texture) -> Result<()> {
        if self.planes.iter().any(|plane| plane.as_wgpu() == other.as_wgpu()) {
            return Err(Error::Usage("a frame cannot be converted to or from one of its own planes".into()));
        }
        Ok(())
    }
}

/// The format and shape that a new texture for each plane gets. Every device has these.
fn plane_textures(video: Video) -> impl Iterator<Item = (Format, Shape)> {
    video.format.layout().planes.iter().map(move |plane| {
        let format = match (video.format.bits(), plane.bytes) {
            (8, 1) => Format::R8_UNORM,
            (8, 2) => Format::R8G8_UNORM,
            (8, _) => Format::R8G8B8A8_UNORM,
            _ if video.format == VideoFormat::Y410 => Format::R10G10B10A2_UNORM,
            (_, 2) => Format::R16_UINT,
            (_, 4) => Format::R16G16_UINT,
            _ => Format::R16G16B16A16_UINT,
        };
        let [width, height] = video.extent(plane);
        (format, Shape::d2(width, height))
    })
}

fn as_rgba(
    context: &Context,
    video: Video,
    first: &wgpu::Texture,
    planes: &[(Format, wgpu::TextureView)],
) -> [Texture; 2] {
    let formats = [0, 1, 2].map(|index| planes.get(index).map(|(format, _)| *format));
    [(Format::R8G8B8A8_UNORM, 8), (Format::R16G16B16A16_UNORM, 16)].map(|(format, bits)| {
        let origin = Origin { typed_usage: None, has_raw_storage: false, prefers_copies: false };
        let views = planes.iter().map(|(_, view)| view.clone()).collect();
        let planes = Some((SourcePlanes { format: video.format, coding: video.coding, formats, bits }, views));
        Texture::new(
            format,
            TextureInner::holding(format, context, "texelkit video", first.clone(), video.shape(), origin, planes),
        )
    })
}

/// The planes of one of wgpu's video textures.
fn aspects(context: &Context, video: Video, texture: &wgpu::Texture) -> Result<Vec<(Format, wgpu::TextureView)>> {
    let own = texture.format();
    let size = texture.size();
    let is_it = matches!(
        (own, video.format),
        (TextureFormat::NV12, VideoFormat::NV12) | (TextureFormat::P010, VideoFormat::P010)
    );
    if !is_it || [size.width, size.height, size.depth_or_array_layers] != video.shape().extent(0) {
        let shape = Shape::d2(size.width, size.height).with_layers(size.depth_or_array_layers);
        return Err(Error::Shape(format!(
            "the texture is {shape} in {own:?}, and not {} in {}",
            video.shape(),
            video.format
        )));
    }
    if !texture.usage().contains(TextureUsages::TEXTURE_BINDING) {
        return Err(unsampled());
    }
    let plane = |aspect: TextureAspect| {
        let format = own.aspect_specific_format(aspect);
        let descriptor = wgpu::TextureViewDescriptor { format, aspect, mip_level_count: Some(1), ..Default::default() };
        (format.and_then(from_wgpu).unwrap_or(Format::R8_UNORM), texture.create_view(&descriptor))
    };
    context.catching(|| Ok([TextureAspect::Plane0, TextureAspect::Plane1].map(plane).into()))
}

/// The RGBA codes between a frame and a format, and whether the sRGB curve has to be an operation for want of such a format.
/// `has_curve` says whether the edit has its own between the frame and light.
fn codes_for(video: Video, format: Format, edit: &Edit, has_curve: bool) -> (Format, bool) {
    let computes = !edit.ops.iter().all(Op::moves);
    if computes && !format.kind().is_integer() && (has_curve || video.format.bits() > 8) {
        (Format::R16G16B16A16_UNORM, !has_curve && format.kind() == Kind::Srgb)
    } else {
        (carrier(format), false)
    }
}

fn unsampled() -> Error {
    Error::Usage("a frame's planes need the usage TEXTURE_BINDING to be decoded".into())
}

/// Video. Like a picture it holds encoded codes, so no curve is applied unless the edit has one.
impl Editor {
    /// New planes, which can be written, sampled and read back.
    pub fn create_video(&self, label: &str, video: Video) -> Result<VideoTexture> {
        let create = |(format, shape)| self.create_plain_texture(label, format, shape, TextureUsages::TEXTURE_BINDING);
        self.video_of(video, plane_textures(video).map(create).collect::<Result<_>>()?)
    }

    /// Wraps one of wgpu's `NV12` or `P010` textures, or a texture for each plane. Keep the result: it caches bind groups.
    ///
    /// A plane's texture is UNORM or UINT, with a texel for each of its elements: `R8Unorm` and a half-size `Rg8Unorm` for
    /// NV12, or a half-width `Rgba8Unorm` for YUY2. Where a decoder pads its frames, wrap them whole and crop in the edit.
    pub fn wrap_video(&self, video: Video, planes: &[&wgpu::Texture]) -> Result<VideoTexture> {
        video.shape().check()?;
        match planes {
            [texture] if texture.format().is_multi_planar_format() => {
                let context = &self.engine().context;
                let as_rgba = Some(as_rgba(context, video, texture, &aspects(context, video, texture)?));
                Ok(VideoTexture { video, planes: Vec::new(), as_rgba })
            }
            _ => self.video_of(video, planes.iter().map(|plane| self.wrap(plane)).collect::<Result<_>>()?),
        }
    }

    fn video_of(&self, video: Video, planes: Vec<Texture>) -> Result<VideoTexture> {
        let frame = format!("{} in {}", video.shape(), video.format);
        let count = video.format.layout().planes.len();
        if planes.len() != count {
            return Err(Error::Shape(format!("{frame} has {count} planes, but {} were given", planes.len())));
        }
        for (index, (plane, (usual, shape))) in planes.iter().zip(plane_textures(video)).enumerate() {
            let format = plane.format();
            let own = plane.shape();
            let holds_codes =
                matches!(format.kind(), Kind::Unorm | Kind::Uint) && plane.inner().info.read_only_format.is_none();
            if !holds_codes || format.bytes() != usual.bytes() || own.with_mips(1) != shape {
                return Err(Error::Shape(format!(
                    "plane {index} of {frame} is {shape} in {usual} or another UNORM or UINT format of its size, not {own} in {format}"
                )));
            }
        }
        let sampled = |plane: &Texture| Ok((plane.format(), plane.inner().mip_view(0, ViewKind::Sampled)?));
        let can_sample = planes.iter().all(|plane| plane.inner().info.has(Usages::TEXTURE_BINDING));
        let views = can_sample.then(|| planes.iter().map(sampled).collect::<Result<Vec<_>>>()).transpose()?;
        let as_rgba = views.map(|views| as_rgba(&self.engine().context, video, planes[0].as_wgpu(), &views));
        Ok(VideoTexture { video, planes, as_rgba })
    }

    /// Queues an upload of a frame of the same format and size. It runs before the next submission.
    pub fn write_video(&self, texture: &VideoTexture, frame: &Frame<'_>) -> Result<()> {
        let ours = texture.video;
        let theirs = frame.video();
        if theirs.with_coding(ours.coding) != ours {
            let [ours, theirs] = [ours, theirs].map(|video| format!("{} in {}", video.shape(), video.format));
            return Err(Error::Shape(format!("the frame is {theirs} but the texture is {ours}")));
        }
        texture.check_has_planes()?;
        texture.planes.iter().try_for_each(|plane| plane.inner().info.require(Usages::COPY_DST, "written"))?;
        texture.planes.iter().enumerate().try_for_each(|(index, plane)| {
            let mut image = Image::zeroed(plane.format(), plane.shape())?;
            let rows = image.data_mut().chunks_exact_mut(frame.row(index, 0).len());
            rows.zip(0..plane.shape().height).for_each(|(row, y)| row.copy_from_slice(frame.row(index, y)));
            self.write(plane, &image)
        })
    }

    /// Records a conversion of the frame into a texture, as [`convert`](Self::convert) would from one that held its RGBA codes.
    ///
    /// The operations see the codes, and one of them may decode them. Where none does, an sRGB target has them see linear light.
    pub fn decode_video(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &VideoTexture,
        target: &Texture,
        edit: &Edit,
    ) -> Result<()> {
        let as_rgba = source.as_rgba.as_ref().ok_or_else(unsampled)?;
        let decodes = edit.ops.iter().find(|op| op.is_curve()).is_some_and(Op::decodes);
        let (codes, curve) = codes_for(source.video, target.format(), edit, decodes);
        let edit = &Edit { ops: [curve.then_some(Op::SrgbToLinear).as_slice(), &edit.ops].concat(), ..edit.clone() };
        source.check_apart_from(target)?;
        self.convert(encoder, &as_rgba[codes.bytes() / 8].reinterpret(codes)?, target, edit)
    }

    /// Records a conversion of a flat texture's top mip into the frame. The edit may only have operations on single texels.
    pub fn encode_video(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &Texture,
        target: &VideoTexture,
        edit: &Edit,
    ) -> Result<()> {
        let Video { format, coding, .. } = target.video;
        target.video.check_source(&source.shape())?;
        target.check_has_planes().and(target.check_apart_from(source))?;
        let encodes = edit.ops.iter().rfind(|op| op.is_curve()).is_some_and(Op::encodes);
        let (codes, curve) = codes_for(target.video, source.format(), edit, encodes);
        let edit = &Edit { ops: [&edit.ops, curve.then_some(Op::LinearToSrgb).as_slice()].concat(), ..edit.clone() };
        let plan = Plan::new(source.format(), codes, edit)?;
        if plan.scope() > Scope::Texel || edit.region != Region::ALL || edit.landing.is_some() {
            return Err(Error::Op(
                "a frame is encoded whole, with operations on single texels only; convert into a texture first".into(),
            ));
        }
        let mut resources = Resources::new(self.engine());
        let from = resources.texture(source.inner())?;
        let mut builder = resources.builder(&plan)?;
        for (index, plane) in target.planes.iter().enumerate() {
            let to = resources.texture(plane.inner())?;
            builder.encode_plane(&plan, (&from, source.format()), &to, TargetPlane { format, coding, index })?;
        }
        Recording::new(&resources, &builder.finish())?.record(encoder);
        Ok(())
    }
}
