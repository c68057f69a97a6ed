//! Textures, ours and the page's.

use texelkit::{Format, gpu, wgpu};
use values::{Fields, Result, Thrown};
use wasm_bindgen::prelude::*;
use wgpu::{TextureDimension, TextureFormat, TextureUsages};

const DEPTHS: [(&str, TextureFormat); 5] = [
    ("depth16unorm", TextureFormat::Depth16Unorm),
    ("depth24plus", TextureFormat::Depth24Plus),
    ("depth24plus-stencil8", TextureFormat::Depth24PlusStencil8),
    ("depth32float", TextureFormat::Depth32Float),
    ("depth32float-stencil8", TextureFormat::Depth32FloatStencil8),
];

#[wasm_bindgen]
pub struct Texture(pub(crate) gpu::Texture);

#[wasm_bindgen]
impl Texture {
    pub fn describe(&self) -> JsValue {
        let route = format!("{:?}", self.0.route()).to_lowercase();
        let more = [("route", route.into()), ("gpuTexture", self.0.as_wgpu().as_webgpu().cloned().into())];
        values::object(values::describe(self.0.format(), self.0.shape()).into_iter().chain(more))
    }

    pub fn view(&self) -> Result<JsValue> {
        Ok(self.0.view()?.as_webgpu().cloned().into())
    }

    pub fn reinterpret(&self, format: &str) -> Result<Texture> {
        Ok(Self(self.0.reinterpret(format.parse()?)?))
    }

    /// A handle for an operation to take.
    pub fn share(&self) -> Texture {
        Self(self.0.clone())
    }
}

/// wgpu's flags have WebGPU's values.
pub fn usage(fields: Fields<'_>) -> Result<TextureUsages> {
    Ok(TextureUsages::from_bits_truncate(fields.whole("usage")?.unwrap_or(0)))
}

pub fn adopt(device: &wgpu::Device, handle: JsValue) -> Result<wgpu::Texture> {
    let fields = Fields(&handle);
    let name = fields.required("format", Fields::text)?;
    let colour =
        Format::ALL.iter().find(|format| format.webgpu().as_ref() == Some(&name)).and_then(|format| format.to_wgpu());
    let format = colour.or(DEPTHS.iter().find(|depth| depth.0 == name).map(|depth| depth.1));
    let [width, height, layers, mips, samples] =
        ["width", "height", "depthOrArrayLayers", "mipLevelCount", "sampleCount"]
            .map(|name| fields.required(name, Fields::whole));
    let dimensions = [("1d", TextureDimension::D1), ("2d", TextureDimension::D2), ("3d", TextureDimension::D3)];
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: width?, height: height?, depth_or_array_layers: layers? },
        mip_level_count: mips?,
        sample_count: samples?,
        dimension: fields.choice("dimension", &dimensions)?.unwrap_or(TextureDimension::D2),
        format: format.ok_or_else(|| {
            Thrown::new(format!("{name} is not one of texelkit's uncompressed colour or depth formats"))
        })?,
        usage: usage(fields)?,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    Ok(device.create_texture_from_webgpu_handle(handle.unchecked_into(), &descriptor, None))
}
