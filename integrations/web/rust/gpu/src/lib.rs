//! The editor on a WebGPU device. Each call submits its own commands, since wgpu cannot take a page's encoder.

mod history;
mod operations;
mod statistics;
mod texture;

use std::rc::Rc;

use js_sys::Promise;
use operations::OnGpu;
use texelkit::{Edit, Error, MipAlpha, Shape, gpu, wgpu};
use texture::Texture;
use values::{Fields, Result, Thrown};
use wasm_bindgen::prelude::*;

/// The last three come along when an image or a texture is the pattern for a new one.
const DESCRIPTOR: [&str; 12] = [
    "format",
    "width",
    "height",
    "layers",
    "mips",
    "dimension",
    "premultiplied",
    "usage",
    "label",
    "data",
    "route",
    "gpuTexture",
];

#[wasm_bindgen]
#[derive(Clone)]
pub struct Editor {
    editor: Rc<gpu::Editor>,
    device: wgpu::Device,
    queue: wgpu::Queue,
}

/// With all the adapter's features and limits, so that the page can use the device as its own.
#[wasm_bindgen]
pub async fn open(options: JsValue) -> Result<Editor> {
    use wgpu::PowerPreference::{HighPerformance, LowPower};
    let options = Fields(&options).only(&["powerPreference", "scratchLimit"])?;
    let power = options.choice("powerPreference", &[("high-performance", HighPerformance), ("low-power", LowPower)])?;
    let scratch_limit = options.whole("scratchLimit")?;
    let wanted = wgpu::RequestAdapterOptions { power_preference: power.unwrap_or_default(), ..Default::default() };
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter =
        instance.request_adapter(&wanted).await.map_err(|_| Error::NoAdapter("the browser offers none".into()))?;
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("texelkit"),
        required_features: adapter.features(),
        required_limits: adapter.limits(),
        ..Default::default()
    };
    let (device, queue) =
        adapter.request_device(&descriptor).await.map_err(|error| Error::NoAdapter(error.to_string()))?;
    let editor = gpu::Editor::new(&adapter, &device, &queue)?;
    let editor = scratch_limit.into_iter().fold(editor, |editor, bytes| editor.with_scratch_limit(bytes.into()));
    Ok(Editor { editor: editor.into(), device, queue })
}

fn promise(work: impl Future<Output = Result<JsValue>> + 'static) -> Promise {
    wasm_bindgen_futures::future_to_promise(async { Ok(work.await?) })
}

impl Editor {
    fn submit<T>(
        &self,
        record: impl FnOnce(&gpu::Editor, &mut wgpu::CommandEncoder) -> texelkit::Result<T>,
    ) -> Result<T> {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let result = record(&self.editor, &mut encoder)?;
        self.queue.submit([encoder.finish()]);
        Ok(result)
    }

    fn compile(&self, source: gpu::Texture, target: gpu::Texture, edit: Edit) -> Promise {
        let editor = self.editor.clone();
        promise(async move { Ok(editor.prepare_async(&source, &target, &edit).await.map(|()| JsValue::UNDEFINED)?) })
    }
}

#[wasm_bindgen]
impl Editor {
    pub fn device(&self) -> JsValue {
        self.device.as_webgpu().cloned().into()
    }

    pub fn tables(&self) -> String {
        format!("{:?}", self.editor.tables()).to_lowercase()
    }

    pub fn create(&self, descriptor: &JsValue) -> Result<Texture> {
        let fields = Fields(descriptor).only(&DESCRIPTOR)?;
        let label = fields.text("label")?.unwrap_or("texelkit".into());
        let usage = texture::usage(fields)?;
        Ok(Texture(self.editor.create_texture(&label, values::format(fields)?, values::shape(fields)?, usage)?))
    }

    pub fn wrap(&self, handle: JsValue, options: &JsValue) -> Result<Texture> {
        let as_cube = Fields(options).only(&["cube"])?.flag("cube")?;
        let adopted = texture::adopt(&self.device, handle)?;
        Ok(Texture(if as_cube { self.editor.wrap_cube(&adopted) } else { self.editor.wrap(&adopted) }?))
    }

    pub fn write(&self, texture: &Texture, image: &JsValue) -> Result<()> {
        Ok(self.editor.write(&texture.0, &values::image(image)?)?)
    }

    pub fn convert(&self, source: &Texture, target: &Texture, ops: &JsValue, options: &JsValue) -> Result<()> {
        let edit = values::edit(&OnGpu, ops, options)?;
        self.submit(|editor, encoder| editor.convert(encoder, &source.0, &target.0, &edit))
    }

    pub fn prepare(&self, source: &Texture, target: &Texture, ops: &JsValue, options: &JsValue) -> Result<Promise> {
        Ok(self.compile(source.0.clone(), target.0.clone(), values::edit(&OnGpu, ops, options)?))
    }

    /// Has the browser judge an effect, on a stand-in for a texture.
    pub fn judge(&self, parcel: &JsValue) -> Result<Promise> {
        let (op, format) = operations::parcel(Fields(parcel))?.trial()?;
        let texture =
            self.editor.create_texture("texelkit trial", format, Shape::d2(1, 1), wgpu::TextureUsages::empty())?;
        Ok(self.compile(texture.clone(), texture, Edit::new([op])))
    }

    pub fn mips(&self, texture: &Texture, options: &JsValue) -> Result<()> {
        let options = Fields(options).only(&["alpha", "region"])?;
        let alpha =
            options.choice("alpha", &[("weighted", MipAlpha::Weighted), ("independent", MipAlpha::Independent)])?;
        let region = values::region(&options.get("region").unwrap_or_default())?;
        self.submit(|editor, encoder| {
            editor.generate_mips_in(encoder, &texture.0, alpha.unwrap_or(MipAlpha::Weighted), &region)
        })
    }

    pub fn read(&self, texture: &Texture) -> Result<Promise> {
        let readback = self.submit(|editor, encoder| editor.read(encoder, &texture.0))?;
        Ok(promise(async { Ok(values::of_image(&readback.await?)) }))
    }

    pub fn measure(&self, texture: &Texture, region: &JsValue) -> Result<Promise> {
        let region = values::region(region)?;
        let measurement = self.submit(|editor, encoder| editor.measure(encoder, &texture.0, &region))?;
        Ok(promise(async { measurement.await.map(statistics::to_js).map_err(Thrown::from) }))
    }
}
