//! Making and wrapping textures.

use wgpu::{TextureDimension, TextureFormat, TextureUsages, TextureViewDimension};

use super::{
    Editor, Route, Texture, alias, catching,
    texture::{Inner, view_dimension},
};
use crate::{Dimension, Error, Format, Region, Result, Shape};

const COPIES: TextureUsages = TextureUsages::COPY_SRC.union(TextureUsages::COPY_DST);

impl Editor {
    /// A new texture that reads as zeros and can be edited, converted, written and read back.
    ///
    /// `usage` is what you will do with the typed face: `TEXTURE_BINDING`, `RENDER_ATTACHMENT`, both or neither.
    /// A 32-bit format gets [`Route::Alias`] where the back end has it. A format that wgpu lacks (X8, XR_BIAS,
    /// B5G6R5, ...) is stored as unsigned integers and has no typed face.
    ///
    /// To zero a new alias, this submits a command buffer of its own, so wgpu may run your callbacks meanwhile.
    pub fn create_texture(&self, label: &str, format: Format, shape: Shape, usage: TextureUsages) -> Result<Texture> {
        self.create_on_route(label, format, shape, usage, self.route)
    }

    pub(super) fn create_on_route(
        &self,
        label: &str,
        format: Format,
        shape: Shape,
        usage: TextureUsages,
        route: Route,
    ) -> Result<Texture> {
        self.check_shape(&shape, usage)?;
        let typed: Option<TextureFormat> =
            format.to_wgpu().filter(|typed| self.device.features().contains(typed.required_features()));
        let stored: TextureFormat = typed.map_or_else(|| carrier(format), Ok)?;
        let mut allowed: TextureUsages = stored.guaranteed_format_features(self.device.features()).allowed_usages
            & self.adapter.get_texture_format_features(stored).allowed_usages;
        allowed &= TextureUsages::TEXTURE_BINDING | typed.map_or(COPIES, |_| TextureUsages::RENDER_ATTACHMENT);
        if let Some((name, _)) = usage.difference(allowed | COPIES).iter_names().next() {
            return Err(Error::Usage(format!("a typed view of {format} cannot have the usage {name} on this device")));
        }

        let mut descriptor: wgpu::TextureDescriptor<'_> = wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width: shape.width, height: shape.height, depth_or_array_layers: shape.layers },
            mip_level_count: shape.mips,
            sample_count: 1,
            dimension: view_dimension(&shape).compatible_texture_dimension(),
            format: stored,
            usage: usage | COPIES | TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
            texture_binding_view_dimension: Some(view_dimension(&shape)),
        };
        let typed_usage: TextureUsages = descriptor.usage;
        let mut aliased = None;
        if route == Route::Alias && stored == TextureFormat::R32Uint {
            let offered = self.adapter.get_texture_format_features(stored).allowed_usages;
            descriptor.usage |= offered & TextureUsages::STORAGE_BINDING;
        } else if route == Route::Alias && self.has_read_write_storage() {
            aliased = alias::create(self, &descriptor, &shape)?;
        }
        let texture =
            aliased.map_or_else(|| catching(&self.device, || Ok(self.device.create_texture(&descriptor))), Ok)?;
        Ok(self.adopt(label, format, texture, shape, typed, typed_usage))
    }

    /// Wraps a texture that you made. Keep the result: it caches views and bind groups.
    ///
    /// To be edited it needs `COPY_SRC | COPY_DST`, or to be R32Uint with `STORAGE_BINDING`, in which case
    /// [`Texture::reinterpret`] says what its bits mean.
    pub fn wrap(&self, texture: &wgpu::Texture) -> Result<Texture> {
        if texture.sample_count() != 1 {
            return Err(Error::Multisampled(texture.sample_count()));
        }
        let format: Format = Format::from_wgpu(texture.format()).ok_or_else(|| {
            Error::Format(format!("{:?} is not one of texelkit's uncompressed colour formats", texture.format()))
        })?;
        let dimension: Dimension = match (texture.dimension(), texture.texture_binding_view_dimension()) {
            (TextureDimension::D1, _) => Dimension::D1,
            (TextureDimension::D3, _) => Dimension::D3,
            (_, Some(TextureViewDimension::Cube | TextureViewDimension::CubeArray)) => Dimension::Cube,
            _ => Dimension::D2,
        };
        let wgpu::Extent3d { width, height, depth_or_array_layers: layers } = texture.size();
        let shape: Shape = Shape { dimension, width, height, layers, mips: texture.mip_level_count() };
        shape.check()?;
        Ok(self.adopt("texelkit wrapped", format, texture.clone(), shape, Some(texture.format()), texture.usage()))
    }

    fn adopt(
        &self,
        label: &str,
        format: Format,
        texture: wgpu::Texture,
        shape: Shape,
        typed: Option<TextureFormat>,
        typed_usage: TextureUsages,
    ) -> Texture {
        let is_storage: bool = texture.format() == TextureFormat::R32Uint
            && texture.usage().contains(TextureUsages::STORAGE_BINDING)
            && self.has_read_write_storage();
        let route: Route =
            if is_storage && self.check_storage_shape(&shape).is_ok() { Route::Alias } else { Route::Portable };
        let (device, label): (wgpu::Device, String) = (self.device.clone(), label.to_owned());
        Texture::new(
            format,
            Inner {
                device,
                label,
                texture,
                shape,
                route,
                typed,
                typed_usage,
                mips: Vec::new(),
                twin: Default::default(),
            },
        )
    }

    /// One mip of a 32-bit texture as R32Uint, for your own shaders: a read-write storage texture, or a sampled one.
    ///
    /// Use it inside [`with_raw`](Self::with_raw). Cubes and arrays are viewed as 2D arrays. On [`Route::Portable`]
    /// the first call makes a second texture of the same size.
    pub fn raw_view(&self, texture: &Texture, mip: u32) -> Result<wgpu::TextureView> {
        Region::ALL.mip(mip).blocks(&texture.shape())?;
        Ok(self.raw_face(texture)?.mip_view(mip).clone())
    }

    pub(super) fn raw_face<'a>(&self, texture: &'a Texture) -> Result<&'a Texture> {
        self.check_access(texture, true, true)?;
        if texture.route() == Route::Alias {
            return Ok(texture);
        }
        if let Some(twin) = texture.inner.twin.get() {
            return Ok(twin);
        }
        texture.format.check_same_size(Format::R32_UINT)?;
        self.check_storage_shape(&texture.shape())?;
        let label: String = format!("{} (raw)", texture.inner.label);
        let twin: Texture =
            self.create_on_route(&label, Format::R32_UINT, texture.shape(), TextureUsages::empty(), Route::Alias)?;
        Ok(texture.inner.twin.get_or_init(|| twin))
    }

    fn check_storage_shape(&self, shape: &Shape) -> Result<()> {
        if self.is_gl() && shape.dimension != Dimension::D2 {
            return Err(Error::Unsupported(format!(
                "wgpu's GL back end binds only 2D textures and arrays as storage, not {shape}"
            )));
        }
        Ok(())
    }

    /// wgpu's GL back end makes a 1D texture as a 2D one, which a shader then reads as zeros.
    pub(super) fn check_sampled_shape(&self, shape: &Shape) -> Result<()> {
        if self.is_gl() && shape.dimension == Dimension::D1 {
            return Err(Error::Unsupported(
                "wgpu's GL back end cannot sample a 1D texture; use a 2D one of height 1".into(),
            ));
        }
        Ok(())
    }

    fn check_shape(&self, shape: &Shape, usage: TextureUsages) -> Result<()> {
        shape.check()?;
        let limits: wgpu::Limits = self.device.limits();
        let (side, layers): (u32, u32) = match shape.dimension {
            Dimension::D1 => (limits.max_texture_dimension_1d, 1),
            Dimension::D2 | Dimension::Cube => (limits.max_texture_dimension_2d, limits.max_texture_array_layers),
            Dimension::D3 => (limits.max_texture_dimension_3d, limits.max_texture_dimension_3d),
        };
        let fault: String = match shape.dimension {
            Dimension::D1 if shape.layers > 1 || shape.mips > 1 => {
                "WebGPU's 1D textures have one layer and one mip".into()
            }
            Dimension::D1 if usage.contains(TextureUsages::RENDER_ATTACHMENT) => {
                "1D textures cannot be rendered to".into()
            }
            _ if shape.width.max(shape.height) > side => format!("its sides are at most {side} texels"),
            _ if shape.layers > layers => format!("it allows at most {layers} layers or slices"),
            _ => return Ok(()),
        };
        Err(Error::Unsupported(format!("this device cannot make a {shape} texture: {fault}")))
    }
}

/// The unsigned integer format that stores the bits of a format that the device lacks.
fn carrier(format: Format) -> Result<TextureFormat> {
    match format.bytes() {
        1 => Ok(TextureFormat::R8Uint),
        2 => Ok(TextureFormat::R16Uint),
        4 => Ok(TextureFormat::R32Uint),
        8 => Ok(TextureFormat::Rg32Uint),
        _ => Err(Error::Format(format!("WebGPU has no texture the size of {format}; use the four-channel format"))),
    }
}
