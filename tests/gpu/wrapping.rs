//! Makes textures as an engine would, and checks an image's way through them.

#![allow(dead_code, reason = "two test programs share it")]

use texelkit::{Edit, Error, Format, Image, Kind, Shape, reference};

use crate::{
    after_on,
    api::{
        Editor, Gpu, Texture, to_wgpu,
        wgpu::{self, TextureUsages as Usage},
    },
    common::*,
    describe, is_gl, upload,
};

pub const READS: Usage = Usage::COPY_SRC.union(Usage::TEXTURE_BINDING).union(Usage::STORAGE_BINDING);

pub const WRITES: Usage = Usage::COPY_DST.union(Usage::RENDER_ATTACHMENT).union(Usage::STORAGE_BINDING);

pub const TARGET: Usage = Usage::RENDER_ATTACHMENT.union(Usage::TEXTURE_BINDING);

pub const COPIES: Usage = Usage::COPY_SRC.union(Usage::COPY_DST);

/// `None` if wgpu will not make it.
pub fn wrapped(gpu: &Gpu, format: Format, shape: Shape, usage: Usage) -> Option<Texture> {
    let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
    let texture = gpu.device().create_texture(&describe(to_wgpu(format)?, shape, usage));
    pollster::block_on(scope.pop()).is_none().then(|| gpu.editor().wrap(&texture).unwrap())
}

/// A texture of unsigned integers, whose bits every route keeps.
pub fn bits(editor: &Editor, image: &Image) -> Texture {
    let carriers =
        [Format::R8_UINT, Format::R16_UINT, Format::R32_UINT, Format::R32G32_UINT, Format::R32G32B32A32_UINT];
    let mut raw = image.clone();
    raw.reinterpret(carriers[image.format().bytes().ilog2() as usize]).unwrap();
    upload(editor, &raw).reinterpret(image.format()).unwrap()
}

/// Converts the image into the texture, edits it there, and converts it out again.
pub fn through(gpu: &Gpu, texture: &Texture, image: &Image, edit: &Edit) -> Image {
    let (editor, none) = (gpu.editor(), Edit::default());
    let (source, out) = (bits(editor, image), bits(editor, &Image::zeroed(image.format(), image.shape()).unwrap()));
    let got = after_on(gpu, editor, &out, |encoder| {
        editor.convert(encoder, &source, texture, &none)?;
        editor.edit(encoder, texture, edit)?;
        editor.convert(encoder, texture, &out, &none)
    });
    let read = after_on(gpu, editor, texture, |_| Ok(()));
    assert_same(&cases::values_only(&read), &cases::values_only(&got), ("read", texture.as_wgpu().usage()));
    got
}

pub fn check_format(gpu: &Gpu, format: Format) -> usize {
    let (editor, codes, edit) = (gpu.editor(), cases::texels(format), cases::mixing_edit(format));
    let noise = cases::noise(format, Shape::d2(67, 5), 1);
    let mut served = 0;
    for usage in (1..32).map(Usage::from_bits_truncate) {
        let Some(texture) = wrapped(gpu, format, noise.shape(), usage) else { continue };
        let what = (format, usage, texture.route());
        // GL cannot copy these out.
        let copies_out = !is_gl(gpu) || !matches!(format.kind(), Kind::Snorm | Kind::SharedExp);
        let mut ways_out = if copies_out { READS } else { READS - Usage::COPY_SRC };
        // WGSL has no sRGB storage, and can only write BGRA.
        let (is_srgb, is_bgra) = (format.kind() == Kind::Srgb, format == Format::B8G8R8A8_UNORM);
        ways_out.set(Usage::STORAGE_BINDING, !is_srgb && !is_bgra);
        let stores = !is_srgb && (!is_bgra || gpu.device().features().contains(wgpu::Features::BGRA8UNORM_STORAGE));
        let writes = usage.intersects(if stores { WRITES } else { WRITES - Usage::STORAGE_BINDING });
        let reads = usage.intersects(ways_out);
        if !reads || !writes {
            let error = editor.prepare(&texture, &texture, &edit).unwrap_err();
            let remedy = if reads { "COPY_DST" } else { "TEXTURE_BINDING" };
            assert!(matches!(&error, Error::Usage(message) if message.contains(remedy)), "{what:?}: {error}");
            let other = bits(editor, &noise);
            assert_eq!(editor.prepare(&texture, &other, &Edit::default()).is_ok(), reads, "{what:?}");
            assert_eq!(editor.prepare(&other, &texture, &Edit::default()).is_ok(), writes, "{what:?}");
            continue;
        }
        served += 1;
        editor.prepare(&texture, &texture, &edit).unwrap_or_else(|error| panic!("{what:?}: {error}"));
        assert_close(&through(gpu, &texture, &noise, &edit), &edited(&noise, &edit), what);
        let wide = match format.kind() {
            Kind::Uint => Format::R32G32B32A32_SINT,
            Kind::Sint => Format::R32G32B32A32_UINT,
            _ => Format::R32G32B32A32_FLOAT,
        };
        let (other, none) = (cases::noise(wide, noise.shape(), 2), Edit::default());
        let (source, out) = (bits(editor, &other), bits(editor, &Image::zeroed(wide, noise.shape()).unwrap()));
        let got = after_on(gpu, editor, &out, |encoder| {
            editor.convert(encoder, &source, &texture, &none)?;
            editor.convert(encoder, &texture, &out, &none)
        });
        let expected = reference::convert(&reference::convert(&other, format, &none).unwrap(), wide, &none).unwrap();
        assert_same(&cases::values_only(&got), &cases::values_only(&expected), ("converted", what));
        if [Usage::STORAGE_BINDING, Usage::TEXTURE_BINDING | Usage::COPY_DST, TARGET, COPIES | TARGET].contains(&usage)
        {
            let got = through(gpu, &wrapped(gpu, format, codes.shape(), usage).unwrap(), &codes, &identity());
            assert_same(&cases::values_only(&got), &cases::values_only(&codes), what);
            if usage.contains(COPIES) && copies_out {
                assert_same(&got, &codes, what);
            }
        }
    }
    served
}
