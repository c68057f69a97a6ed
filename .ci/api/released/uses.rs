// Written by .ci/api/record. An error here is a change that breaks a user's program.

/// A method can be called by its path and with a dot, and neither way proves the other.
macro_rules! method {
    ($path:expr, $name:ident, $it:ident $(, $argument:ident)*) => {
        if true { $path($it $(, $argument)*) } else { $it.$name($($argument),*) }
    };
}

/// A user's types, which implement nothing by themselves. One leaves out a trait's provided methods, and one has them.
struct Minimal<T>(T);
struct Complete<T>(T);
use texelkit::gpu29::wgpu as _;
use texelkit::gpu30::wgpu as _;
use texelkit::gpu::wgpu as _;
use texelkit::half as _;
use texelkit::wgpu as _;

// texelkit::Alpha
const _: () = {
    fn Straight() -> texelkit::Alpha { texelkit::Alpha::Straight }
    fn Premultiplied() -> texelkit::Alpha { texelkit::Alpha::Premultiplied }
    fn Data() -> texelkit::Alpha { texelkit::Alpha::Data }
    fn implements<'any>(it: texelkit::Alpha) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Axis
const _: () = {
    fn X() -> texelkit::Axis { texelkit::Axis::X }
    fn Y() -> texelkit::Axis { texelkit::Axis::Y }
    fn implements<'any>(it: texelkit::Axis) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Bins
const _: () = {
    fn Codes() -> texelkit::Bins { texelkit::Bins::Codes }
    fn Stops(first: i32) -> texelkit::Bins { texelkit::Bins::Stops { first } }
    fn implements<'any>(it: texelkit::Bins) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Blend
const _: () = {
    fn field_picture(it: &mut texelkit::Blend) -> *mut texelkit::TextureValue { &raw mut it.picture }
    fn field_mask(it: &mut texelkit::Blend) -> *mut std::option::Option<texelkit::TextureValue> { &raw mut it.mask }
    fn field_mode(it: &mut texelkit::Blend) -> *mut texelkit::BlendMode { &raw mut it.mode }
    fn field_opacity(it: &mut texelkit::Blend) -> *mut f64 { &raw mut it.opacity }
    fn field_position(it: &mut texelkit::Blend) -> *mut [i32; 2] { &raw mut it.position }
    fn field_premultiplied(it: &mut texelkit::Blend) -> *mut bool { &raw mut it.premultiplied }
    fn new(a0: impl std::convert::Into<texelkit::TextureValue>) -> texelkit::Blend { <texelkit::Blend>::new(a0) }
    fn with_mode(it: texelkit::Blend, a1: texelkit::BlendMode) -> texelkit::Blend { method!(<texelkit::Blend>::with_mode, with_mode, it, a1) }
    fn with_opacity(it: texelkit::Blend, a1: f64) -> texelkit::Blend { method!(<texelkit::Blend>::with_opacity, with_opacity, it, a1) }
    fn with_mask(it: texelkit::Blend, a1: impl std::convert::Into<texelkit::TextureValue>) -> texelkit::Blend { method!(<texelkit::Blend>::with_mask, with_mask, it, a1) }
    fn at(it: texelkit::Blend, a1: i32, a2: i32) -> texelkit::Blend { method!(<texelkit::Blend>::at, at, it, a1, a2) }
    fn implements<'any>(it: texelkit::Blend) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::BlendMode
const _: () = {
    fn Normal() -> texelkit::BlendMode { texelkit::BlendMode::Normal }
    fn Multiply() -> texelkit::BlendMode { texelkit::BlendMode::Multiply }
    fn Screen() -> texelkit::BlendMode { texelkit::BlendMode::Screen }
    fn Overlay() -> texelkit::BlendMode { texelkit::BlendMode::Overlay }
    fn Darken() -> texelkit::BlendMode { texelkit::BlendMode::Darken }
    fn Lighten() -> texelkit::BlendMode { texelkit::BlendMode::Lighten }
    fn ColorDodge() -> texelkit::BlendMode { texelkit::BlendMode::ColorDodge }
    fn ColorBurn() -> texelkit::BlendMode { texelkit::BlendMode::ColorBurn }
    fn HardLight() -> texelkit::BlendMode { texelkit::BlendMode::HardLight }
    fn SoftLight() -> texelkit::BlendMode { texelkit::BlendMode::SoftLight }
    fn Difference() -> texelkit::BlendMode { texelkit::BlendMode::Difference }
    fn Exclusion() -> texelkit::BlendMode { texelkit::BlendMode::Exclusion }
    fn Add() -> texelkit::BlendMode { texelkit::BlendMode::Add }
    fn Erase() -> texelkit::BlendMode { texelkit::BlendMode::Erase }
    fn ALL() -> &'static [texelkit::BlendMode] { const { <texelkit::BlendMode>::ALL } }
    fn implements<'any>(it: texelkit::BlendMode) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

// texelkit::ChannelStatistics
const _: () = {
    fn field_min(it: &mut texelkit::ChannelStatistics) -> *mut std::option::Option<f64> { &raw mut it.min }
    fn field_max(it: &mut texelkit::ChannelStatistics) -> *mut std::option::Option<f64> { &raw mut it.max }
    fn field_mean(it: &mut texelkit::ChannelStatistics) -> *mut std::option::Option<f64> { &raw mut it.mean }
    fn field_nans(it: &mut texelkit::ChannelStatistics) -> *mut u64 { &raw mut it.nans }
    fn field_infinities(it: &mut texelkit::ChannelStatistics) -> *mut u64 { &raw mut it.infinities }
    fn field_histogram(it: &mut texelkit::ChannelStatistics) -> *mut [u64; 256] { &raw mut it.histogram }
    fn implements<'any>(it: texelkit::ChannelStatistics) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Content
const _: () = {
    fn Color() -> texelkit::Content { texelkit::Content::Color }
    fn Data() -> texelkit::Content { texelkit::Content::Data }
    fn Picture() -> texelkit::Content { texelkit::Content::Picture }
    fn implements<'any>(it: texelkit::Content) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Dab
const _: () = {
    fn field_position(it: &mut texelkit::Dab) -> *mut [f32; 2] { &raw mut it.position }
    fn field_radius(it: &mut texelkit::Dab) -> *mut f32 { &raw mut it.radius }
    fn field_hardness(it: &mut texelkit::Dab) -> *mut f32 { &raw mut it.hardness }
    fn field_color(it: &mut texelkit::Dab) -> *mut [f32; 4] { &raw mut it.color }
    fn field_flow(it: &mut texelkit::Dab) -> *mut f32 { &raw mut it.flow }
    fn new(a0: [f32; 2], a1: f32, a2: [f32; 4]) -> texelkit::Dab { <texelkit::Dab>::new(a0, a1, a2) }
    fn with_hardness(it: texelkit::Dab, a1: f32) -> texelkit::Dab { method!(<texelkit::Dab>::with_hardness, with_hardness, it, a1) }
    fn with_flow(it: texelkit::Dab, a1: f32) -> texelkit::Dab { method!(<texelkit::Dab>::with_flow, with_flow, it, a1) }
    fn implements<'any>(it: texelkit::Dab) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Device
const _: () = {
    fn supertraits(it: impl texelkit::Device) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync { it }
    fn object(it: &dyn texelkit::Device) {  }
    fn describe<'it, It: texelkit::Device + ?Sized>(it: &'it It) -> std::string::String { method!(<It as texelkit::Device>::describe, describe, it) }
    fn edit<'it, It: texelkit::Device + ?Sized>(it: &'it It, a1: &mut texelkit::Image, a2: &texelkit::Edit) -> texelkit::Result<()> { method!(<It as texelkit::Device>::edit, edit, it, a1, a2) }
    fn convert<'it, It: texelkit::Device + ?Sized>(it: &'it It, a1: &texelkit::Image, a2: texelkit::Format, a3: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { method!(<It as texelkit::Device>::convert, convert, it, a1, a2, a3) }
    fn convert_with_mips<'it, It: texelkit::Device + ?Sized>(it: &'it It, a1: &texelkit::Image, a2: texelkit::Format, a3: &texelkit::Edit, a4: &texelkit::Mips) -> texelkit::Result<texelkit::Image> { method!(<It as texelkit::Device>::convert_with_mips, convert_with_mips, it, a1, a2, a3, a4) }
    fn decode_video<'it, It: texelkit::Device + ?Sized>(it: &'it It, a1: &texelkit::video::Frame<'_>, a2: texelkit::Format) -> texelkit::Result<texelkit::Image> { method!(<It as texelkit::Device>::decode_video, decode_video, it, a1, a2) }
    fn encode_video<'it, It: texelkit::Device + ?Sized>(it: &'it It, a1: &texelkit::Image, a2: texelkit::video::Video) -> texelkit::Result<std::vec::Vec<u8>> { method!(<It as texelkit::Device>::encode_video, encode_video, it, a1, a2) }
    fn measure<'it, It: texelkit::Device + ?Sized>(it: &'it It, a1: &texelkit::Image, a2: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { method!(<It as texelkit::Device>::measure, measure, it, a1, a2) }
    impl<T> texelkit::Device for Minimal<T> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync {
        fn describe(self: &Self) -> std::string::String { loop {} }
        fn edit(self: &Self, _: &mut texelkit::Image, _: &texelkit::Edit) -> texelkit::Result<()> { loop {} }
        fn convert(self: &Self, _: &texelkit::Image, _: texelkit::Format, _: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { loop {} }
        fn convert_with_mips(self: &Self, _: &texelkit::Image, _: texelkit::Format, _: &texelkit::Edit, _: &texelkit::Mips) -> texelkit::Result<texelkit::Image> { loop {} }
        fn decode_video(self: &Self, _: &texelkit::video::Frame<'_>, _: texelkit::Format) -> texelkit::Result<texelkit::Image> { loop {} }
        fn encode_video(self: &Self, _: &texelkit::Image, _: texelkit::video::Video) -> texelkit::Result<std::vec::Vec<u8>> { loop {} }
        fn measure(self: &Self, _: &texelkit::Image, _: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { loop {} }
    }
    impl<T> texelkit::Device for Complete<T> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync {
        fn describe(self: &Self) -> std::string::String { loop {} }
        fn edit(self: &Self, _: &mut texelkit::Image, _: &texelkit::Edit) -> texelkit::Result<()> { loop {} }
        fn convert(self: &Self, _: &texelkit::Image, _: texelkit::Format, _: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { loop {} }
        fn convert_with_mips(self: &Self, _: &texelkit::Image, _: texelkit::Format, _: &texelkit::Edit, _: &texelkit::Mips) -> texelkit::Result<texelkit::Image> { loop {} }
        fn decode_video(self: &Self, _: &texelkit::video::Frame<'_>, _: texelkit::Format) -> texelkit::Result<texelkit::Image> { loop {} }
        fn encode_video(self: &Self, _: &texelkit::Image, _: texelkit::video::Video) -> texelkit::Result<std::vec::Vec<u8>> { loop {} }
        fn measure(self: &Self, _: &texelkit::Image, _: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { loop {} }
    }
    fn implements<'any>(it: texelkit::cpu::Cpu) -> impl texelkit::Device { it }
    fn implements_2<'any>(it: texelkit::gpu29::Gpu) -> impl texelkit::Device { it }
    fn implements_3<'any>(it: texelkit::gpu30::Gpu) -> impl texelkit::Device { it }
    fn implements_4<'any>(it: texelkit::gpu::Gpu) -> impl texelkit::Device { it }
    fn implements_5<'any>(it: texelkit::reference::Reference) -> impl texelkit::Device { it }
};

// texelkit::Dimension
const _: () = {
    fn D1() -> texelkit::Dimension { texelkit::Dimension::D1 }
    fn D2() -> texelkit::Dimension { texelkit::Dimension::D2 }
    fn Cube() -> texelkit::Dimension { texelkit::Dimension::Cube }
    fn D3() -> texelkit::Dimension { texelkit::Dimension::D3 }
    fn exhaustive(it: &texelkit::Dimension) { match it { texelkit::Dimension::D1 { .. } | texelkit::Dimension::D2 { .. } | texelkit::Dimension::Cube { .. } | texelkit::Dimension::D3 { .. } => {} } }
    fn implements<'any>(it: texelkit::Dimension) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Edge
const _: () = {
    fn Clamp() -> texelkit::Edge { texelkit::Edge::Clamp }
    fn Wrap() -> texelkit::Edge { texelkit::Edge::Wrap }
    fn Mirror() -> texelkit::Edge { texelkit::Edge::Mirror }
    fn implements<'any>(it: texelkit::Edge) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Edit
const _: () = {
    fn field_ops(it: &mut texelkit::Edit) -> *mut std::vec::Vec<texelkit::Op> { &raw mut it.ops }
    fn field_region(it: &mut texelkit::Edit) -> *mut texelkit::Region { &raw mut it.region }
    fn field_rounding(it: &mut texelkit::Edit) -> *mut texelkit::Rounding { &raw mut it.rounding }
    fn field_dither(it: &mut texelkit::Edit) -> *mut bool { &raw mut it.dither }
    fn field_edge(it: &mut texelkit::Edit) -> *mut texelkit::Edge { &raw mut it.edge }
    fn field_alpha(it: &mut texelkit::Edit) -> *mut std::option::Option<texelkit::Alpha> { &raw mut it.alpha }
    fn field_landing(it: &mut texelkit::Edit) -> *mut std::option::Option<[u32; 3]> { &raw mut it.landing }
    fn new(a0: impl std::iter::IntoIterator<Item = texelkit::Op>) -> texelkit::Edit { <texelkit::Edit>::new(a0) }
    fn in_region(it: texelkit::Edit, a1: texelkit::Region) -> texelkit::Edit { method!(<texelkit::Edit>::in_region, in_region, it, a1) }
    fn with_rounding(it: texelkit::Edit, a1: texelkit::Rounding) -> texelkit::Edit { method!(<texelkit::Edit>::with_rounding, with_rounding, it, a1) }
    fn with_dither(it: texelkit::Edit, a1: bool) -> texelkit::Edit { method!(<texelkit::Edit>::with_dither, with_dither, it, a1) }
    fn with_edge(it: texelkit::Edit, a1: texelkit::Edge) -> texelkit::Edit { method!(<texelkit::Edit>::with_edge, with_edge, it, a1) }
    fn with_alpha(it: texelkit::Edit, a1: texelkit::Alpha) -> texelkit::Edit { method!(<texelkit::Edit>::with_alpha, with_alpha, it, a1) }
    fn landing_at(it: texelkit::Edit, a1: u32, a2: u32, a3: u32) -> texelkit::Edit { method!(<texelkit::Edit>::landing_at, landing_at, it, a1, a2, a3) }
    fn footprint<'it>(it: &'it texelkit::Edit, a1: &texelkit::Shape) -> texelkit::Result<texelkit::Region> { method!(<texelkit::Edit>::footprint, footprint, it, a1) }
    fn implements<'any>(it: texelkit::Edit) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Error
const _: () = {
    fn UnknownFormat(name: std::string::String, suggestion: std::option::Option<texelkit::Format>) -> texelkit::Error { texelkit::Error::UnknownFormat { name, suggestion } }
    fn IncompatibleFormats(from: texelkit::Format, to: texelkit::Format) -> texelkit::Error { texelkit::Error::IncompatibleFormats { from, to } }
    fn Format(a0: std::string::String) -> texelkit::Error { texelkit::Error::Format(a0) }
    fn Op(a0: std::string::String) -> texelkit::Error { texelkit::Error::Op(a0) }
    fn Shape(a0: std::string::String) -> texelkit::Error { texelkit::Error::Shape(a0) }
    fn Region(a0: std::string::String) -> texelkit::Error { texelkit::Error::Region(a0) }
    fn Usage(a0: std::string::String) -> texelkit::Error { texelkit::Error::Usage(a0) }
    fn Multisampled(a0: u32) -> texelkit::Error { texelkit::Error::Multisampled(a0) }
    fn Unsupported(a0: std::string::String) -> texelkit::Error { texelkit::Error::Unsupported(a0) }
    fn NoAdapter(a0: std::string::String) -> texelkit::Error { texelkit::Error::NoAdapter(a0) }
    fn Device(a0: std::string::String) -> texelkit::Error { texelkit::Error::Device(a0) }
    fn OutOfMemory(a0: u64) -> texelkit::Error { texelkit::Error::OutOfMemory(a0) }
    fn Effect(file: std::string::String, line: usize, column: usize, message: std::string::String) -> texelkit::Error { texelkit::Error::Effect { file, line, column, message } }
    fn Parameter(name: std::string::String, reason: std::string::String) -> texelkit::Error { texelkit::Error::Parameter { name, reason } }
    fn Malformed(a0: std::string::String) -> texelkit::Error { texelkit::Error::Malformed(a0) }
    fn TooLarge(needed: u64, limit: u64) -> texelkit::Error { texelkit::Error::TooLarge { needed, limit } }
    fn Exists() -> texelkit::Error { texelkit::Error::Exists }
    fn Refused(reason: texelkit::Refusal, message: std::string::String) -> texelkit::Error { texelkit::Error::Refused { reason, message } }
    fn Io(a0: std::io::Error) -> texelkit::Error { texelkit::Error::Io(a0) }
    fn File(path: std::path::PathBuf, cause: std::boxed::Box<texelkit::Error>) -> texelkit::Error { texelkit::Error::File { path, cause } }
    fn implements<'any>(it: texelkit::Error) -> impl std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::Field
const _: () = {
    fn field_kind(it: &mut texelkit::Field) -> *mut texelkit::Kind { &raw mut it.kind }
    fn field_offset(it: &mut texelkit::Field) -> *mut u32 { &raw mut it.offset }
    fn field_bits(it: &mut texelkit::Field) -> *mut u32 { &raw mut it.bits }
    const fn code(it: texelkit::Field, a1: u128) -> u32 { method!(<texelkit::Field>::code, code, it, a1) }
    fn implements<'any>(it: texelkit::Field) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Files
const _: () = {
    fn object(it: &dyn texelkit::Files) {  }
    fn bytes<'it, It: texelkit::Files + ?Sized>(it: &'it It, a1: &str) -> texelkit::Result<std::vec::Vec<u8>> { method!(<It as texelkit::Files>::bytes, bytes, it, a1) }
    fn picture<'it, It: texelkit::Files + ?Sized>(it: &'it It, a1: &str) -> texelkit::Result<texelkit::Blend> { method!(<It as texelkit::Files>::picture, picture, it, a1) }
    impl<T> texelkit::Files for Minimal<T> {
        fn bytes(self: &Self, _: &str) -> texelkit::Result<std::vec::Vec<u8>> { loop {} }
        fn picture(self: &Self, _: &str) -> texelkit::Result<texelkit::Blend> { loop {} }
    }
    impl<T> texelkit::Files for Complete<T> {
        fn bytes(self: &Self, _: &str) -> texelkit::Result<std::vec::Vec<u8>> { loop {} }
        fn picture(self: &Self, _: &str) -> texelkit::Result<texelkit::Blend> { loop {} }
    }
    fn implements<'any>(it: texelkit::recipe::Disk) -> impl texelkit::Files { it }
};

// texelkit::Filter
const _: () = {
    fn Box() -> texelkit::Filter { texelkit::Filter::Box }
    fn Triangle() -> texelkit::Filter { texelkit::Filter::Triangle }
    fn Mitchell() -> texelkit::Filter { texelkit::Filter::Mitchell }
    fn Lanczos3() -> texelkit::Filter { texelkit::Filter::Lanczos3 }
    fn implements<'any>(it: texelkit::Filter) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Format
const _: () = {
    fn R32G32B32A32_FLOAT() -> texelkit::Format { texelkit::Format::R32G32B32A32_FLOAT }
    fn R32G32B32A32_UINT() -> texelkit::Format { texelkit::Format::R32G32B32A32_UINT }
    fn R32G32B32A32_SINT() -> texelkit::Format { texelkit::Format::R32G32B32A32_SINT }
    fn R32G32B32_FLOAT() -> texelkit::Format { texelkit::Format::R32G32B32_FLOAT }
    fn R32G32B32_UINT() -> texelkit::Format { texelkit::Format::R32G32B32_UINT }
    fn R32G32B32_SINT() -> texelkit::Format { texelkit::Format::R32G32B32_SINT }
    fn R16G16B16A16_FLOAT() -> texelkit::Format { texelkit::Format::R16G16B16A16_FLOAT }
    fn R16G16B16A16_UNORM() -> texelkit::Format { texelkit::Format::R16G16B16A16_UNORM }
    fn R16G16B16A16_UINT() -> texelkit::Format { texelkit::Format::R16G16B16A16_UINT }
    fn R16G16B16A16_SNORM() -> texelkit::Format { texelkit::Format::R16G16B16A16_SNORM }
    fn R16G16B16A16_SINT() -> texelkit::Format { texelkit::Format::R16G16B16A16_SINT }
    fn R32G32_FLOAT() -> texelkit::Format { texelkit::Format::R32G32_FLOAT }
    fn R32G32_UINT() -> texelkit::Format { texelkit::Format::R32G32_UINT }
    fn R32G32_SINT() -> texelkit::Format { texelkit::Format::R32G32_SINT }
    fn R10G10B10A2_UNORM() -> texelkit::Format { texelkit::Format::R10G10B10A2_UNORM }
    fn R10G10B10A2_UINT() -> texelkit::Format { texelkit::Format::R10G10B10A2_UINT }
    fn R11G11B10_FLOAT() -> texelkit::Format { texelkit::Format::R11G11B10_FLOAT }
    fn R8G8B8A8_UNORM() -> texelkit::Format { texelkit::Format::R8G8B8A8_UNORM }
    fn R8G8B8A8_UNORM_SRGB() -> texelkit::Format { texelkit::Format::R8G8B8A8_UNORM_SRGB }
    fn R8G8B8A8_UINT() -> texelkit::Format { texelkit::Format::R8G8B8A8_UINT }
    fn R8G8B8A8_SNORM() -> texelkit::Format { texelkit::Format::R8G8B8A8_SNORM }
    fn R8G8B8A8_SINT() -> texelkit::Format { texelkit::Format::R8G8B8A8_SINT }
    fn R16G16_FLOAT() -> texelkit::Format { texelkit::Format::R16G16_FLOAT }
    fn R16G16_UNORM() -> texelkit::Format { texelkit::Format::R16G16_UNORM }
    fn R16G16_UINT() -> texelkit::Format { texelkit::Format::R16G16_UINT }
    fn R16G16_SNORM() -> texelkit::Format { texelkit::Format::R16G16_SNORM }
    fn R16G16_SINT() -> texelkit::Format { texelkit::Format::R16G16_SINT }
    fn R32_FLOAT() -> texelkit::Format { texelkit::Format::R32_FLOAT }
    fn R32_UINT() -> texelkit::Format { texelkit::Format::R32_UINT }
    fn R32_SINT() -> texelkit::Format { texelkit::Format::R32_SINT }
    fn R8G8_UNORM() -> texelkit::Format { texelkit::Format::R8G8_UNORM }
    fn R8G8_UINT() -> texelkit::Format { texelkit::Format::R8G8_UINT }
    fn R8G8_SNORM() -> texelkit::Format { texelkit::Format::R8G8_SNORM }
    fn R8G8_SINT() -> texelkit::Format { texelkit::Format::R8G8_SINT }
    fn R16_FLOAT() -> texelkit::Format { texelkit::Format::R16_FLOAT }
    fn R16_UNORM() -> texelkit::Format { texelkit::Format::R16_UNORM }
    fn R16_UINT() -> texelkit::Format { texelkit::Format::R16_UINT }
    fn R16_SNORM() -> texelkit::Format { texelkit::Format::R16_SNORM }
    fn R16_SINT() -> texelkit::Format { texelkit::Format::R16_SINT }
    fn R8_UNORM() -> texelkit::Format { texelkit::Format::R8_UNORM }
    fn R8_UINT() -> texelkit::Format { texelkit::Format::R8_UINT }
    fn R8_SNORM() -> texelkit::Format { texelkit::Format::R8_SNORM }
    fn R8_SINT() -> texelkit::Format { texelkit::Format::R8_SINT }
    fn A8_UNORM() -> texelkit::Format { texelkit::Format::A8_UNORM }
    fn R9G9B9E5_SHAREDEXP() -> texelkit::Format { texelkit::Format::R9G9B9E5_SHAREDEXP }
    fn B5G6R5_UNORM() -> texelkit::Format { texelkit::Format::B5G6R5_UNORM }
    fn B5G5R5A1_UNORM() -> texelkit::Format { texelkit::Format::B5G5R5A1_UNORM }
    fn B8G8R8A8_UNORM() -> texelkit::Format { texelkit::Format::B8G8R8A8_UNORM }
    fn B8G8R8X8_UNORM() -> texelkit::Format { texelkit::Format::B8G8R8X8_UNORM }
    fn R10G10B10_XR_BIAS_A2_UNORM() -> texelkit::Format { texelkit::Format::R10G10B10_XR_BIAS_A2_UNORM }
    fn B8G8R8A8_UNORM_SRGB() -> texelkit::Format { texelkit::Format::B8G8R8A8_UNORM_SRGB }
    fn B8G8R8X8_UNORM_SRGB() -> texelkit::Format { texelkit::Format::B8G8R8X8_UNORM_SRGB }
    fn B4G4R4A4_UNORM() -> texelkit::Format { texelkit::Format::B4G4R4A4_UNORM }
    fn A4B4G4R4_UNORM() -> texelkit::Format { texelkit::Format::A4B4G4R4_UNORM }
    fn ALL() -> &'static [texelkit::Format] { const { <texelkit::Format>::ALL } }
    fn name(it: texelkit::Format) -> &'static str { method!(<texelkit::Format>::name, name, it) }
    fn bytes(it: texelkit::Format) -> usize { method!(<texelkit::Format>::bytes, bytes, it) }
    fn kind(it: texelkit::Format) -> texelkit::Kind { method!(<texelkit::Format>::kind, kind, it) }
    fn fields(it: texelkit::Format) -> [std::option::Option<texelkit::Field>; 4] { method!(<texelkit::Format>::fields, fields, it) }
    fn dxgi(it: texelkit::Format) -> u32 { method!(<texelkit::Format>::dxgi, dxgi, it) }
    fn vulkan(it: texelkit::Format) -> std::option::Option<(&'static str, u32)> { method!(<texelkit::Format>::vulkan, vulkan, it) }
    fn webgpu(it: texelkit::Format) -> std::option::Option<std::string::String> { method!(<texelkit::Format>::webgpu, webgpu, it) }
    fn to_wgpu(it: texelkit::Format) -> std::option::Option<texelkit::wgpu::TextureFormat> { method!(<texelkit::Format>::to_wgpu, to_wgpu, it) }
    fn from_wgpu(a0: texelkit::wgpu::TextureFormat) -> std::option::Option<texelkit::Format> { <texelkit::Format>::from_wgpu(a0) }
    fn with_kind(it: texelkit::Format, a1: texelkit::Kind) -> std::option::Option<texelkit::Format> { method!(<texelkit::Format>::with_kind, with_kind, it, a1) }
    fn implements<'any>(it: texelkit::Format) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

// texelkit::Image
const _: () = {
    fn with_mips<'it>(it: &'it texelkit::Image, a1: texelkit::MipAlpha) -> texelkit::Result<texelkit::Image> { method!(<texelkit::Image>::with_mips, with_mips, it, a1) }
    fn from_texels<T: texelkit::Texel>(a0: texelkit::Format, a1: texelkit::Shape, a2: &[T]) -> texelkit::Result<texelkit::Image> { <texelkit::Image>::from_texels::<T>(a0, a1, a2) }
    fn as_texels<'it, T: texelkit::Texel>(it: &'it texelkit::Image) -> texelkit::Result<&'it [T]> { method!(<texelkit::Image>::as_texels::<T>, as_texels, it) }
    fn as_texels_mut<'it, T: texelkit::Texel>(it: &'it mut texelkit::Image) -> texelkit::Result<&'it mut [T]> { method!(<texelkit::Image>::as_texels_mut::<T>, as_texels_mut, it) }
    fn new(a0: texelkit::Format, a1: texelkit::Shape, a2: std::vec::Vec<u8>) -> texelkit::Result<texelkit::Image> { <texelkit::Image>::new(a0, a1, a2) }
    fn zeroed(a0: texelkit::Format, a1: texelkit::Shape) -> texelkit::Result<texelkit::Image> { <texelkit::Image>::zeroed(a0, a1) }
    fn format<'it>(it: &'it texelkit::Image) -> texelkit::Format { method!(<texelkit::Image>::format, format, it) }
    fn shape<'it>(it: &'it texelkit::Image) -> texelkit::Shape { method!(<texelkit::Image>::shape, shape, it) }
    fn premultiplied<'it>(it: &'it texelkit::Image) -> bool { method!(<texelkit::Image>::premultiplied, premultiplied, it) }
    fn with_premultiplied(it: texelkit::Image, a1: bool) -> texelkit::Image { method!(<texelkit::Image>::with_premultiplied, with_premultiplied, it, a1) }
    fn data<'it>(it: &'it texelkit::Image) -> &'it [u8] { method!(<texelkit::Image>::data, data, it) }
    fn data_mut<'it>(it: &'it mut texelkit::Image) -> &'it mut [u8] { method!(<texelkit::Image>::data_mut, data_mut, it) }
    fn into_data(it: texelkit::Image) -> std::vec::Vec<u8> { method!(<texelkit::Image>::into_data, into_data, it) }
    fn mip<'it>(it: &'it texelkit::Image, a1: u32) -> std::option::Option<&'it [u8]> { method!(<texelkit::Image>::mip, mip, it, a1) }
    fn texels<'it>(it: &'it texelkit::Image) -> impl std::iter::ExactSizeIterator<Item = u128> { method!(<texelkit::Image>::texels, texels, it) }
    fn reinterpret<'it>(it: &'it mut texelkit::Image, a1: texelkit::Format) -> texelkit::Result<()> { method!(<texelkit::Image>::reinterpret, reinterpret, it, a1) }
    fn surface<'it>(it: &'it texelkit::Image, a1: u32, a2: u32) -> texelkit::Result<texelkit::Image> { method!(<texelkit::Image>::surface, surface, it, a1, a2) }
    fn implements<'any, P: image::Pixel>(it: texelkit::Image) -> impl std::convert::TryFrom<image::ImageBuffer<P, std::vec::Vec<<P as image::Pixel>::Subpixel>>, Error = texelkit::Error> where image::DynamicImage: std::convert::From<image::ImageBuffer<P, std::vec::Vec<<P as image::Pixel>::Subpixel>>> { it }
    fn implements_2<'any>(it: image::DynamicImage) -> impl std::convert::TryFrom<texelkit::Image, Error = texelkit::Error> { it }
    fn implements_3<'any>(it: texelkit::Image) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<image::DynamicImage, Error = texelkit::Error> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn implements_4<'any>(it: texelkit::TextureValue) -> impl std::convert::From<texelkit::Image> { it }
    fn implements_5<'any>(it: texelkit::effect::Value) -> impl std::convert::From<texelkit::Image> { it }
    fn implements_6<'any>(it: texelkit::io::Decoded) -> impl std::convert::From<texelkit::Image> { it }
};

// texelkit::Kind
const _: () = {
    fn Unorm() -> texelkit::Kind { texelkit::Kind::Unorm }
    fn Snorm() -> texelkit::Kind { texelkit::Kind::Snorm }
    fn Srgb() -> texelkit::Kind { texelkit::Kind::Srgb }
    fn XrBias() -> texelkit::Kind { texelkit::Kind::XrBias }
    fn Uint() -> texelkit::Kind { texelkit::Kind::Uint }
    fn Sint() -> texelkit::Kind { texelkit::Kind::Sint }
    fn Float() -> texelkit::Kind { texelkit::Kind::Float }
    fn SharedExp() -> texelkit::Kind { texelkit::Kind::SharedExp }
    fn is_integer(it: texelkit::Kind) -> bool { method!(<texelkit::Kind>::is_integer, is_integer, it) }
    fn is_float(it: texelkit::Kind) -> bool { method!(<texelkit::Kind>::is_float, is_float, it) }
    fn implements<'any>(it: texelkit::Kind) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Lut
const _: () = {
    fn from_cube(a0: impl std::convert::AsRef<[u8]>) -> texelkit::Result<texelkit::Lut> { <texelkit::Lut>::from_cube(a0) }
    fn implements<'any>(it: texelkit::Lut) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Meaning
const _: () = {
    fn field_transfer(it: &mut texelkit::Meaning) -> *mut texelkit::Transfer { &raw mut it.transfer }
    fn field_primaries(it: &mut texelkit::Meaning) -> *mut texelkit::Primaries { &raw mut it.primaries }
    fn field_alpha(it: &mut texelkit::Meaning) -> *mut texelkit::Alpha { &raw mut it.alpha }
    fn field_content(it: &mut texelkit::Meaning) -> *mut texelkit::Content { &raw mut it.content }
    fn field_grey(it: &mut texelkit::Meaning) -> *mut bool { &raw mut it.grey }
    fn field_opaque(it: &mut texelkit::Meaning) -> *mut bool { &raw mut it.opaque }
    fn of(a0: &texelkit::Image) -> texelkit::Meaning { <texelkit::Meaning>::of(a0) }
    fn is_taken_as_srgb<'it>(it: &'it texelkit::Meaning) -> bool { method!(<texelkit::Meaning>::is_taken_as_srgb, is_taken_as_srgb, it) }
    fn implements<'any>(it: texelkit::Meaning) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::MipAlpha
const _: () = {
    fn Coverage() -> texelkit::MipAlpha { texelkit::MipAlpha::Coverage }
    fn Independent() -> texelkit::MipAlpha { texelkit::MipAlpha::Independent }
    fn Weighted() -> texelkit::MipAlpha { const { <texelkit::MipAlpha>::Weighted } }
    fn implements<'any>(it: texelkit::MipAlpha) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn implements_2<'any>(it: texelkit::Mips) -> impl std::convert::From<texelkit::MipAlpha> { it }
};

// texelkit::Mips
const _: () = {
    fn field_alpha(it: &mut texelkit::Mips) -> *mut texelkit::MipAlpha { &raw mut it.alpha }
    fn field_filter(it: &mut texelkit::Mips) -> *mut texelkit::Filter { &raw mut it.filter }
    fn field_edge(it: &mut texelkit::Mips) -> *mut texelkit::Edge { &raw mut it.edge }
    fn field_keep_coverage(it: &mut texelkit::Mips) -> *mut std::option::Option<f32> { &raw mut it.keep_coverage }
    fn field_normalize(it: &mut texelkit::Mips) -> *mut bool { &raw mut it.normalize }
    fn implements<'any>(it: texelkit::Mips) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<texelkit::MipAlpha> + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Op
const _: () = {
    fn Exposure(a0: f64) -> texelkit::Op { texelkit::Op::Exposure(a0) }
    fn Brightness(a0: f64) -> texelkit::Op { texelkit::Op::Brightness(a0) }
    fn Contrast(factor: f64, pivot: f64) -> texelkit::Op { texelkit::Op::Contrast { factor, pivot } }
    fn Saturation(a0: f64) -> texelkit::Op { texelkit::Op::Saturation(a0) }
    fn Grayscale() -> texelkit::Op { texelkit::Op::Grayscale }
    fn Invert() -> texelkit::Op { texelkit::Op::Invert }
    fn Gamma(a0: f64) -> texelkit::Op { texelkit::Op::Gamma(a0) }
    fn Levels(input: [f64; 2], gamma: f64, output: [f64; 2]) -> texelkit::Op { texelkit::Op::Levels { input, gamma, output } }
    fn Multiply(a0: [f64; 4]) -> texelkit::Op { texelkit::Op::Multiply(a0) }
    fn Add(a0: [f64; 4]) -> texelkit::Op { texelkit::Op::Add(a0) }
    fn Matrix(rows: [[f64; 4]; 4], offset: [f64; 4]) -> texelkit::Op { texelkit::Op::Matrix { rows, offset } }
    fn Swizzle(a0: [texelkit::Swizzle; 4]) -> texelkit::Op { texelkit::Op::Swizzle(a0) }
    fn Fill(a0: [f64; 4]) -> texelkit::Op { texelkit::Op::Fill(a0) }
    fn Clamp(a0: f64, a1: f64) -> texelkit::Op { texelkit::Op::Clamp(a0, a1) }
    fn Threshold(a0: f64) -> texelkit::Op { texelkit::Op::Threshold(a0) }
    fn Premultiply() -> texelkit::Op { texelkit::Op::Premultiply }
    fn Unpremultiply() -> texelkit::Op { texelkit::Op::Unpremultiply }
    fn Tonemap(a0: texelkit::Tonemap) -> texelkit::Op { texelkit::Op::Tonemap(a0) }
    fn Bias() -> texelkit::Op { texelkit::Op::Bias }
    fn Unbias() -> texelkit::Op { texelkit::Op::Unbias }
    fn InvertY() -> texelkit::Op { texelkit::Op::InvertY }
    fn Normalize() -> texelkit::Op { texelkit::Op::Normalize }
    fn ReconstructZ() -> texelkit::Op { texelkit::Op::ReconstructZ }
    fn SrgbToLinear() -> texelkit::Op { texelkit::Op::SrgbToLinear }
    fn LinearToSrgb() -> texelkit::Op { texelkit::Op::LinearToSrgb }
    fn PqToLinear(a0: f64) -> texelkit::Op { texelkit::Op::PqToLinear(a0) }
    fn LinearToPq(a0: f64) -> texelkit::Op { texelkit::Op::LinearToPq(a0) }
    fn HlgToLinear(a0: f64) -> texelkit::Op { texelkit::Op::HlgToLinear(a0) }
    fn LinearToHlg(a0: f64) -> texelkit::Op { texelkit::Op::LinearToHlg(a0) }
    fn Primaries(from: texelkit::Primaries, to: texelkit::Primaries) -> texelkit::Op { texelkit::Op::Primaries { from, to } }
    fn Hue(a0: f64) -> texelkit::Op { texelkit::Op::Hue(a0) }
    fn Curves(a0: std::vec::Vec<[f64; 2]>) -> texelkit::Op { texelkit::Op::Curves(a0) }
    fn Lut(a0: texelkit::Lut) -> texelkit::Op { texelkit::Op::Lut(a0) }
    fn ReplaceNan(a0: f64) -> texelkit::Op { texelkit::Op::ReplaceNan(a0) }
    fn AutoLevels() -> texelkit::Op { texelkit::Op::AutoLevels }
    fn Blur(a0: f64) -> texelkit::Op { texelkit::Op::Blur(a0) }
    fn Sharpen(amount: f64, sigma: f64) -> texelkit::Op { texelkit::Op::Sharpen { amount, sigma } }
    fn Convolve(a0: std::vec::Vec<std::vec::Vec<f64>>) -> texelkit::Op { texelkit::Op::Convolve(a0) }
    fn HeightToNormal(a0: f64) -> texelkit::Op { texelkit::Op::HeightToNormal(a0) }
    fn Flip(a0: texelkit::Axis) -> texelkit::Op { texelkit::Op::Flip(a0) }
    fn Crop(a0: [u32; 4]) -> texelkit::Op { texelkit::Op::Crop(a0) }
    fn Rotate(a0: texelkit::Rotation) -> texelkit::Op { texelkit::Op::Rotate(a0) }
    fn Resize(width: u32, height: u32, filter: texelkit::Filter) -> texelkit::Op { texelkit::Op::Resize { width, height, filter } }
    fn Blend(a0: texelkit::Blend) -> texelkit::Op { texelkit::Op::Blend(a0) }
    fn Stroke(a0: texelkit::Stroke) -> texelkit::Op { texelkit::Op::Stroke(a0) }
    fn Effect(a0: texelkit::effect::BoundEffect) -> texelkit::Op { texelkit::Op::Effect(a0) }
    fn SPELLINGS() -> &'static [texelkit::Spelling] { const { <texelkit::Op>::SPELLINGS } }
    fn USAGE() -> &'static [&'static str] { const { <texelkit::Op>::USAGE } }
    fn name<'it>(it: &'it texelkit::Op) -> &'static str { method!(<texelkit::Op>::name, name, it) }
    fn reshapes<'it>(it: &'it texelkit::Op) -> bool { method!(<texelkit::Op>::reshapes, reshapes, it) }
    fn parse_with(a0: &str, a1: &dyn texelkit::Files) -> texelkit::Result<texelkit::Op> { <texelkit::Op>::parse_with(a0, a1) }
    fn implements<'any>(it: texelkit::Op) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

// texelkit::Primaries
const _: () = {
    fn Bt709() -> texelkit::Primaries { texelkit::Primaries::Bt709 }
    fn DisplayP3() -> texelkit::Primaries { texelkit::Primaries::DisplayP3 }
    fn Bt2020() -> texelkit::Primaries { texelkit::Primaries::Bt2020 }
    fn AcesCg() -> texelkit::Primaries { texelkit::Primaries::AcesCg }
    fn Aces() -> texelkit::Primaries { texelkit::Primaries::Aces }
    fn Other() -> texelkit::Primaries { texelkit::Primaries::Other }
    fn implements<'any>(it: texelkit::Primaries) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

// texelkit::Refusal
const _: () = {
    fn LinearInSrgb() -> texelkit::Refusal { texelkit::Refusal::LinearInSrgb }
    fn UnknownPrimaries() -> texelkit::Refusal { texelkit::Refusal::UnknownPrimaries }
    fn NoMips() -> texelkit::Refusal { texelkit::Refusal::NoMips }
    fn NeedsConversion() -> texelkit::Refusal { texelkit::Refusal::NeedsConversion }
    fn Loss() -> texelkit::Refusal { texelkit::Refusal::Loss }
    fn Decompression() -> texelkit::Refusal { texelkit::Refusal::Decompression }
    fn NeedsGpu() -> texelkit::Refusal { texelkit::Refusal::NeedsGpu }
    fn Unverified() -> texelkit::Refusal { texelkit::Refusal::Unverified }
    fn implements<'any>(it: texelkit::Refusal) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Region
const _: () = {
    fn ALL() -> texelkit::Region { const { <texelkit::Region>::ALL } }
    fn mip(it: texelkit::Region, a1: u32) -> texelkit::Region { method!(<texelkit::Region>::mip, mip, it, a1) }
    fn layers(it: texelkit::Region, a1: std::ops::Range<u32>) -> texelkit::Region { method!(<texelkit::Region>::layers, layers, it, a1) }
    fn rect(it: texelkit::Region, a1: u32, a2: u32, a3: u32, a4: u32) -> texelkit::Region { method!(<texelkit::Region>::rect, rect, it, a1, a2, a3, a4) }
    fn implements<'any>(it: texelkit::Region) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Result
const _: () = {
    fn is<T>(it: *mut texelkit::Result<T>) -> *mut (std::result::Result<T, texelkit::Error>) { it }
};

// texelkit::Rotation
const _: () = {
    fn Quarter() -> texelkit::Rotation { texelkit::Rotation::Quarter }
    fn Half() -> texelkit::Rotation { texelkit::Rotation::Half }
    fn ThreeQuarters() -> texelkit::Rotation { texelkit::Rotation::ThreeQuarters }
    fn exhaustive(it: &texelkit::Rotation) { match it { texelkit::Rotation::Quarter { .. } | texelkit::Rotation::Half { .. } | texelkit::Rotation::ThreeQuarters { .. } => {} } }
    fn implements<'any>(it: texelkit::Rotation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Rounding
const _: () = {
    fn Zero() -> texelkit::Rounding { texelkit::Rounding::Zero }
    fn Nearest() -> texelkit::Rounding { texelkit::Rounding::Nearest }
    fn implements<'any>(it: texelkit::Rounding) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Shape
const _: () = {
    fn field_dimension(it: &mut texelkit::Shape) -> *mut texelkit::Dimension { &raw mut it.dimension }
    fn field_width(it: &mut texelkit::Shape) -> *mut u32 { &raw mut it.width }
    fn field_height(it: &mut texelkit::Shape) -> *mut u32 { &raw mut it.height }
    fn field_layers(it: &mut texelkit::Shape) -> *mut u32 { &raw mut it.layers }
    fn field_mips(it: &mut texelkit::Shape) -> *mut u32 { &raw mut it.mips }
    const fn d1(a0: u32) -> texelkit::Shape { <texelkit::Shape>::d1(a0) }
    const fn d2(a0: u32, a1: u32) -> texelkit::Shape { <texelkit::Shape>::d2(a0, a1) }
    const fn cube(a0: u32) -> texelkit::Shape { <texelkit::Shape>::cube(a0) }
    const fn d3(a0: u32, a1: u32, a2: u32) -> texelkit::Shape { <texelkit::Shape>::d3(a0, a1, a2) }
    const fn with_layers(it: texelkit::Shape, a1: u32) -> texelkit::Shape { method!(<texelkit::Shape>::with_layers, with_layers, it, a1) }
    const fn with_mips(it: texelkit::Shape, a1: u32) -> texelkit::Shape { method!(<texelkit::Shape>::with_mips, with_mips, it, a1) }
    fn with_all_mips(it: texelkit::Shape) -> texelkit::Shape { method!(<texelkit::Shape>::with_all_mips, with_all_mips, it) }
    fn extent<'it>(it: &'it texelkit::Shape, a1: u32) -> [u32; 3] { method!(<texelkit::Shape>::extent, extent, it, a1) }
    fn texels<'it>(it: &'it texelkit::Shape) -> u64 { method!(<texelkit::Shape>::texels, texels, it) }
    fn implements<'any>(it: texelkit::Shape) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Spelling
const _: () = {
    fn field_usage(it: &mut texelkit::Spelling) -> *mut &'static str { &raw mut it.usage }
    fn field_help(it: &mut texelkit::Spelling) -> *mut &'static str { &raw mut it.help }
    fn field_on_integers(it: &mut texelkit::Spelling) -> *mut std::option::Option<&'static str> { &raw mut it.on_integers }
    fn field_examples(it: &mut texelkit::Spelling) -> *mut &'static [&'static str] { &raw mut it.examples }
    fn field_integer_examples(it: &mut texelkit::Spelling) -> *mut &'static [&'static str] { &raw mut it.integer_examples }
    fn name<'it>(it: &'it texelkit::Spelling) -> &'static str { method!(<texelkit::Spelling>::name, name, it) }
    fn implements<'any>(it: texelkit::Spelling) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Statistics
const _: () = {
    fn field_texels(it: &mut texelkit::Statistics) -> *mut u64 { &raw mut it.texels }
    fn field_channels(it: &mut texelkit::Statistics) -> *mut [std::option::Option<texelkit::ChannelStatistics>; 4] { &raw mut it.channels }
    fn field_bins(it: &mut texelkit::Statistics) -> *mut texelkit::Bins { &raw mut it.bins }
    fn implements<'any>(it: texelkit::Statistics) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Stroke
const _: () = {
    fn field_dabs(it: &mut texelkit::Stroke) -> *mut std::sync::Arc<[texelkit::Dab]> { &raw mut it.dabs }
    fn field_mode(it: &mut texelkit::Stroke) -> *mut texelkit::BlendMode { &raw mut it.mode }
    fn field_stamp(it: &mut texelkit::Stroke) -> *mut std::option::Option<texelkit::TextureValue> { &raw mut it.stamp }
    fn new(a0: impl std::iter::IntoIterator<Item = texelkit::Dab>) -> texelkit::Stroke { <texelkit::Stroke>::new(a0) }
    fn with_mode(it: texelkit::Stroke, a1: texelkit::BlendMode) -> texelkit::Stroke { method!(<texelkit::Stroke>::with_mode, with_mode, it, a1) }
    fn with_stamp(it: texelkit::Stroke, a1: impl std::convert::Into<texelkit::TextureValue>) -> texelkit::Stroke { method!(<texelkit::Stroke>::with_stamp, with_stamp, it, a1) }
    fn implements<'any>(it: texelkit::Stroke) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Swizzle
const _: () = {
    fn R() -> texelkit::Swizzle { texelkit::Swizzle::R }
    fn G() -> texelkit::Swizzle { texelkit::Swizzle::G }
    fn B() -> texelkit::Swizzle { texelkit::Swizzle::B }
    fn A() -> texelkit::Swizzle { texelkit::Swizzle::A }
    fn Zero() -> texelkit::Swizzle { texelkit::Swizzle::Zero }
    fn One() -> texelkit::Swizzle { texelkit::Swizzle::One }
    fn exhaustive(it: &texelkit::Swizzle) { match it { texelkit::Swizzle::R { .. } | texelkit::Swizzle::G { .. } | texelkit::Swizzle::B { .. } | texelkit::Swizzle::A { .. } | texelkit::Swizzle::Zero { .. } | texelkit::Swizzle::One { .. } => {} } }
    fn implements<'any>(it: texelkit::Swizzle) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Texel
const _: () = {
    fn supertraits(it: impl texelkit::Texel) -> impl bytemuck::Pod { it }
    fn implements<'any, const N: usize>(it: [f32; N]) -> impl texelkit::Texel { it }
    fn implements_2<'any, const N: usize>(it: [i16; N]) -> impl texelkit::Texel { it }
    fn implements_3<'any, const N: usize>(it: [i32; N]) -> impl texelkit::Texel { it }
    fn implements_4<'any, const N: usize>(it: [i8; N]) -> impl texelkit::Texel { it }
    fn implements_5<'any, const N: usize>(it: [texelkit::half::f16; N]) -> impl texelkit::Texel { it }
    fn implements_6<'any, const N: usize>(it: [u16; N]) -> impl texelkit::Texel { it }
    fn implements_7<'any, const N: usize>(it: [u32; N]) -> impl texelkit::Texel { it }
    fn implements_8<'any, const N: usize>(it: [u8; N]) -> impl texelkit::Texel { it }
    fn implements_9<'any>(it: f32) -> impl texelkit::Texel { it }
    fn implements_10<'any>(it: i16) -> impl texelkit::Texel { it }
    fn implements_11<'any>(it: i32) -> impl texelkit::Texel { it }
    fn implements_12<'any>(it: i8) -> impl texelkit::Texel { it }
    fn implements_13<'any>(it: texelkit::half::f16) -> impl texelkit::Texel { it }
    fn implements_14<'any>(it: u16) -> impl texelkit::Texel { it }
    fn implements_15<'any>(it: u32) -> impl texelkit::Texel { it }
    fn implements_16<'any>(it: u8) -> impl texelkit::Texel { it }
};

// texelkit::TextureValue
const _: () = {
    fn shape<'it>(it: &'it texelkit::TextureValue) -> texelkit::Shape { method!(<texelkit::TextureValue>::shape, shape, it) }
    fn format<'it>(it: &'it texelkit::TextureValue) -> texelkit::Format { method!(<texelkit::TextureValue>::format, format, it) }
    fn implements<'any>(it: texelkit::TextureValue) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<&'any texelkit::gpu29::Texture> + std::convert::From<&'any texelkit::gpu30::Texture> + std::convert::From<&'any texelkit::gpu::Texture> + std::convert::From<texelkit::Image> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn implements_2<'any>(it: texelkit::effect::Value) -> impl std::convert::From<texelkit::TextureValue> { it }
};

// texelkit::Tonemap
const _: () = {
    fn Reinhard() -> texelkit::Tonemap { texelkit::Tonemap::Reinhard }
    fn Aces() -> texelkit::Tonemap { texelkit::Tonemap::Aces }
    fn implements<'any>(it: texelkit::Tonemap) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::Transfer
const _: () = {
    fn Linear() -> texelkit::Transfer { texelkit::Transfer::Linear }
    fn Srgb() -> texelkit::Transfer { texelkit::Transfer::Srgb }
    fn Bt709() -> texelkit::Transfer { texelkit::Transfer::Bt709 }
    fn Pq() -> texelkit::Transfer { texelkit::Transfer::Pq }
    fn Hlg() -> texelkit::Transfer { texelkit::Transfer::Hlg }
    fn Other() -> texelkit::Transfer { texelkit::Transfer::Other }
    fn WHITE() -> f64 { const { <texelkit::Transfer>::WHITE } }
    fn implements<'any>(it: texelkit::Transfer) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

use texelkit::cpu as _;

// texelkit::cpu::Cpu
const _: () = {
    fn new() -> texelkit::cpu::Cpu { <texelkit::cpu::Cpu>::new() }
    fn all() -> std::vec::Vec<texelkit::cpu::Cpu> { <texelkit::cpu::Cpu>::all() }
    fn name<'it>(it: &'it texelkit::cpu::Cpu) -> &'static str { method!(<texelkit::cpu::Cpu>::name, name, it) }
    fn edit<'it>(it: &'it texelkit::cpu::Cpu, a1: &mut texelkit::Image, a2: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::cpu::Cpu>::edit, edit, it, a1, a2) }
    fn convert<'it>(it: &'it texelkit::cpu::Cpu, a1: &texelkit::Image, a2: texelkit::Format, a3: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { method!(<texelkit::cpu::Cpu>::convert, convert, it, a1, a2, a3) }
    fn edit_rows<'it>(it: &'it texelkit::cpu::Cpu, a1: texelkit::cpu::Rows<&mut [u8]>, a2: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::cpu::Cpu>::edit_rows, edit_rows, it, a1, a2) }
    fn convert_rows<'it>(it: &'it texelkit::cpu::Cpu, a1: texelkit::cpu::Rows<&[u8]>, a2: texelkit::cpu::Rows<&mut [u8]>, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::cpu::Cpu>::convert_rows, convert_rows, it, a1, a2, a3) }
    fn decode_video_rows<'it>(it: &'it texelkit::cpu::Cpu, a1: &texelkit::video::Frame<'_>, a2: texelkit::cpu::Rows<&mut [u8]>) -> texelkit::Result<()> { method!(<texelkit::cpu::Cpu>::decode_video_rows, decode_video_rows, it, a1, a2) }
    fn pack<'it>(it: &'it texelkit::cpu::Cpu, a1: &[[f32; 4]], a2: texelkit::Format, a3: &mut [u8], a4: texelkit::Rounding) -> texelkit::Result<()> { method!(<texelkit::cpu::Cpu>::pack, pack, it, a1, a2, a3, a4) }
    fn unpack<'it>(it: &'it texelkit::cpu::Cpu, a1: texelkit::Format, a2: &[u8], a3: &mut [[f32; 4]]) -> texelkit::Result<()> { method!(<texelkit::cpu::Cpu>::unpack, unpack, it, a1, a2, a3) }
    fn measure<'it>(it: &'it texelkit::cpu::Cpu, a1: &texelkit::Image, a2: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::cpu::Cpu>::measure, measure, it, a1, a2) }
    fn implements<'any>(it: texelkit::cpu::Cpu) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + texelkit::Device { it }
};

// texelkit::cpu::Rows
const _: () = {
    fn new<B: std::convert::AsRef<[u8]>>(a0: B, a1: texelkit::Format, a2: u32, a3: u32, a4: usize) -> texelkit::Result<texelkit::cpu::Rows<B>> { <texelkit::cpu::Rows<B>>::new(a0, a1, a2, a3, a4) }
    fn implements<'any, B: std::clone::Clone>(it: texelkit::cpu::Rows<B>) -> impl std::clone::Clone { it }
    fn implements_2<'any, B: std::fmt::Debug>(it: texelkit::cpu::Rows<B>) -> impl std::fmt::Debug { it }
    fn implements_3<'any, B: std::marker::Copy>(it: texelkit::cpu::Rows<B>) -> impl std::marker::Copy { it }
    fn implements_4<'any, B>(it: texelkit::cpu::Rows<B>) -> impl std::marker::Send where B: std::marker::Send { it }
    fn implements_5<'any, B>(it: texelkit::cpu::Rows<B>) -> impl std::marker::Sync where B: std::marker::Sync { it }
    fn implements_6<'any, B>(it: texelkit::cpu::Rows<B>) -> impl std::marker::Unpin where B: std::marker::Unpin { it }
    fn implements_7<'any, B>(it: texelkit::cpu::Rows<B>) -> impl std::panic::RefUnwindSafe where B: std::panic::RefUnwindSafe { it }
    fn implements_8<'any, B>(it: texelkit::cpu::Rows<B>) -> impl std::panic::UnwindSafe where B: std::panic::UnwindSafe { it }
};

use texelkit::effect as _;

// texelkit::effect::BoundEffect
const _: () = {
    fn implements<'any>(it: texelkit::effect::BoundEffect) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::effect::Effect
const _: () = {
    fn new(a0: &str, a1: &str) -> texelkit::Result<texelkit::effect::Effect> { <texelkit::effect::Effect>::new(a0, a1) }
    fn load(a0: impl std::convert::AsRef<std::path::Path>) -> texelkit::Result<texelkit::effect::Effect> { <texelkit::effect::Effect>::load(a0) }
    fn with_resolver(it: texelkit::effect::Effect, a1: impl std::ops::Fn(&str) -> texelkit::Result<texelkit::TextureValue> + std::marker::Send + std::marker::Sync + 'static) -> texelkit::effect::Effect { method!(<texelkit::effect::Effect>::with_resolver, with_resolver, it, a1) }
    fn parameters<'it>(it: &'it texelkit::effect::Effect) -> &'it [texelkit::effect::Parameter] { method!(<texelkit::effect::Effect>::parameters, parameters, it) }
    fn parameter<'it>(it: &'it texelkit::effect::Effect, a1: &str) -> texelkit::Result<&'it texelkit::effect::Parameter> { method!(<texelkit::effect::Effect>::parameter, parameter, it, a1) }
    fn value<'it>(it: &'it texelkit::effect::Effect, a1: &str) -> std::option::Option<&'it texelkit::effect::Value> { method!(<texelkit::effect::Effect>::value, value, it, a1) }
    fn set<'it>(it: &'it mut texelkit::effect::Effect, a1: &str, a2: impl std::convert::Into<texelkit::effect::Value>) -> texelkit::Result<()> { method!(<texelkit::effect::Effect>::set, set, it, a1, a2) }
    fn set_text<'it>(it: &'it mut texelkit::effect::Effect, a1: &str, a2: &str) -> texelkit::Result<()> { method!(<texelkit::effect::Effect>::set_text, set_text, it, a1, a2) }
    fn op<'it>(it: &'it texelkit::effect::Effect) -> texelkit::Result<texelkit::Op> { method!(<texelkit::effect::Effect>::op, op, it) }
    fn implements<'any>(it: texelkit::effect::Effect) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::effect::Element
const _: () = {
    fn Bool() -> texelkit::effect::Element { texelkit::effect::Element::Bool }
    fn I32() -> texelkit::effect::Element { texelkit::effect::Element::I32 }
    fn U32() -> texelkit::effect::Element { texelkit::effect::Element::U32 }
    fn F32() -> texelkit::effect::Element { texelkit::effect::Element::F32 }
    fn implements<'any>(it: texelkit::effect::Element) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::effect::Parameter
const _: () = {
    fn field_name(it: &mut texelkit::effect::Parameter) -> *mut std::string::String { &raw mut it.name }
    fn field_ty(it: &mut texelkit::effect::Parameter) -> *mut texelkit::effect::Type { &raw mut it.ty }
    fn field_normalize(it: &mut texelkit::effect::Parameter) -> *mut bool { &raw mut it.normalize }
    fn field_unit(it: &mut texelkit::effect::Parameter) -> *mut texelkit::effect::Unit { &raw mut it.unit }
    fn field_default(it: &mut texelkit::effect::Parameter) -> *mut std::option::Option<texelkit::effect::Value> { &raw mut it.default }
    fn cast<'it>(it: &'it texelkit::effect::Parameter, a1: &texelkit::effect::Value, a2: std::option::Option<&texelkit::effect::Resolver<'_>>) -> texelkit::Result<texelkit::effect::Value> { method!(<texelkit::effect::Parameter>::cast, cast, it, a1, a2) }
    fn new(a0: &str, a1: texelkit::effect::Type) -> texelkit::effect::Parameter { <texelkit::effect::Parameter>::new(a0, a1) }
    fn implements<'any>(it: texelkit::effect::Parameter) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::effect::Resolver
const _: () = {
    fn is<'a>(it: *mut texelkit::effect::Resolver<'a>) -> *mut (dyn std::ops::Fn(&str) -> texelkit::Result<texelkit::TextureValue> + std::marker::Send + std::marker::Sync + 'a) { it }
};

// texelkit::effect::Scalar
const _: () = {
    fn Bool(a0: bool) -> texelkit::effect::Scalar { texelkit::effect::Scalar::Bool(a0) }
    fn Int(a0: i64) -> texelkit::effect::Scalar { texelkit::effect::Scalar::Int(a0) }
    fn Float(a0: f64) -> texelkit::effect::Scalar { texelkit::effect::Scalar::Float(a0) }
    fn exhaustive(it: &texelkit::effect::Scalar) { match it { texelkit::effect::Scalar::Bool { .. } | texelkit::effect::Scalar::Int { .. } | texelkit::effect::Scalar::Float { .. } => {} } }
    fn implements<'any>(it: texelkit::effect::Scalar) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<bool> + std::convert::From<f32> + std::convert::From<f64> + std::convert::From<i32> + std::convert::From<u32> + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::effect::TextureValue
const _: () = {
    fn shape<'it>(it: &'it texelkit::TextureValue) -> texelkit::Shape { method!(<texelkit::TextureValue>::shape, shape, it) }
    fn format<'it>(it: &'it texelkit::TextureValue) -> texelkit::Format { method!(<texelkit::TextureValue>::format, format, it) }
    fn implements<'any>(it: texelkit::TextureValue) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<&'any texelkit::gpu29::Texture> + std::convert::From<&'any texelkit::gpu30::Texture> + std::convert::From<&'any texelkit::gpu::Texture> + std::convert::From<texelkit::Image> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn implements_2<'any>(it: texelkit::effect::Value) -> impl std::convert::From<texelkit::TextureValue> { it }
};

// texelkit::effect::Type
const _: () = {
    fn Scalar(a0: texelkit::effect::Element) -> texelkit::effect::Type { texelkit::effect::Type::Scalar(a0) }
    fn Vector(a0: texelkit::effect::Element, a1: u8) -> texelkit::effect::Type { texelkit::effect::Type::Vector(a0, a1) }
    fn Matrix(element: texelkit::effect::Element, rows: u8, columns: u8) -> texelkit::effect::Type { texelkit::effect::Type::Matrix { element, rows, columns } }
    fn Struct(a0: std::vec::Vec<texelkit::effect::Parameter>) -> texelkit::effect::Type { texelkit::effect::Type::Struct(a0) }
    fn String() -> texelkit::effect::Type { texelkit::effect::Type::String }
    fn Texture(a0: std::option::Option<texelkit::Dimension>) -> texelkit::effect::Type { texelkit::effect::Type::Texture(a0) }
    fn implements<'any>(it: texelkit::effect::Type) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::effect::Unit
const _: () = {
    fn NONE() -> texelkit::effect::Unit { const { <texelkit::effect::Unit>::NONE } }
    fn implements<'any>(it: texelkit::effect::Unit) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

// texelkit::effect::Value
const _: () = {
    fn Scalar(a0: texelkit::effect::Scalar) -> texelkit::effect::Value { texelkit::effect::Value::Scalar(a0) }
    fn Vector(a0: std::vec::Vec<texelkit::effect::Scalar>) -> texelkit::effect::Value { texelkit::effect::Value::Vector(a0) }
    fn Matrix(a0: std::vec::Vec<std::vec::Vec<texelkit::effect::Scalar>>) -> texelkit::effect::Value { texelkit::effect::Value::Matrix(a0) }
    fn Struct(a0: std::vec::Vec<texelkit::effect::Value>) -> texelkit::effect::Value { texelkit::effect::Value::Struct(a0) }
    fn String(a0: std::string::String) -> texelkit::effect::Value { texelkit::effect::Value::String(a0) }
    fn Texture(a0: texelkit::TextureValue) -> texelkit::effect::Value { texelkit::effect::Value::Texture(a0) }
    fn Measured(a0: std::boxed::Box<texelkit::effect::Value>, a1: texelkit::effect::Unit) -> texelkit::effect::Value { texelkit::effect::Value::Measured(a0, a1) }
    fn in_unit(it: texelkit::effect::Value, a1: texelkit::effect::Unit) -> texelkit::effect::Value { method!(<texelkit::effect::Value>::in_unit, in_unit, it, a1) }
    fn implements<'any, const COLUMNS: usize, const ROWS: usize>(it: texelkit::effect::Value) -> impl std::convert::From<[[bool; COLUMNS]; ROWS]> + std::convert::From<[[f32; COLUMNS]; ROWS]> + std::convert::From<[[f64; COLUMNS]; ROWS]> + std::convert::From<[[i32; COLUMNS]; ROWS]> + std::convert::From<[[u32; COLUMNS]; ROWS]> { it }
    fn implements_2<'any, const N: usize>(it: texelkit::effect::Value) -> impl std::convert::From<[bool; N]> + std::convert::From<[f32; N]> + std::convert::From<[f64; N]> + std::convert::From<[i32; N]> + std::convert::From<[u32; N]> { it }
    fn implements_3<'any>(it: texelkit::effect::Value) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<&'any str> + std::convert::From<&'any texelkit::gpu29::Texture> + std::convert::From<&'any texelkit::gpu30::Texture> + std::convert::From<&'any texelkit::gpu::Texture> + std::convert::From<bool> + std::convert::From<f32> + std::convert::From<f64> + std::convert::From<i32> + std::convert::From<texelkit::Image> + std::convert::From<texelkit::TextureValue> + std::convert::From<u32> + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

use texelkit::gpu as _;

use texelkit::gpu29 as _;

// texelkit::gpu29::Editor
const _: () = {
    fn new(a0: &texelkit::gpu29::wgpu::Adapter, a1: &texelkit::gpu29::wgpu::Device, a2: &texelkit::gpu29::wgpu::Queue) -> texelkit::Result<texelkit::gpu29::Editor> { <texelkit::gpu29::Editor>::new(a0, a1, a2) }
    fn with_route(it: texelkit::gpu29::Editor, a1: texelkit::gpu29::Route) -> texelkit::gpu29::Editor { method!(<texelkit::gpu29::Editor>::with_route, with_route, it, a1) }
    fn with_scratch_limit(it: texelkit::gpu29::Editor, a1: u64) -> texelkit::gpu29::Editor { method!(<texelkit::gpu29::Editor>::with_scratch_limit, with_scratch_limit, it, a1) }
    fn tables<'it>(it: &'it texelkit::gpu29::Editor) -> texelkit::wgsl::Tables { method!(<texelkit::gpu29::Editor>::tables, tables, it) }
    fn create_texture<'it>(it: &'it texelkit::gpu29::Editor, a1: &str, a2: texelkit::Format, a3: texelkit::Shape, a4: texelkit::gpu29::wgpu::TextureUsages) -> texelkit::Result<texelkit::gpu29::Texture> { method!(<texelkit::gpu29::Editor>::create_texture, create_texture, it, a1, a2, a3, a4) }
    fn create_plain_texture<'it>(it: &'it texelkit::gpu29::Editor, a1: &str, a2: texelkit::Format, a3: texelkit::Shape, a4: texelkit::gpu29::wgpu::TextureUsages) -> texelkit::Result<texelkit::gpu29::Texture> { method!(<texelkit::gpu29::Editor>::create_plain_texture, create_plain_texture, it, a1, a2, a3, a4) }
    fn wrap<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::wgpu::Texture) -> texelkit::Result<texelkit::gpu29::Texture> { method!(<texelkit::gpu29::Editor>::wrap, wrap, it, a1) }
    fn wrap_cube<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::wgpu::Texture) -> texelkit::Result<texelkit::gpu29::Texture> { method!(<texelkit::gpu29::Editor>::wrap_cube, wrap_cube, it, a1) }
    fn write<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::Texture, a2: &texelkit::Image) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::write, write, it, a1, a2) }
    fn read<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture) -> texelkit::Result<texelkit::gpu29::Readback> { method!(<texelkit::gpu29::Editor>::read, read, it, a1, a2) }
    fn measure<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::Region) -> texelkit::Result<texelkit::gpu29::Measurement> { method!(<texelkit::gpu29::Editor>::measure, measure, it, a1, a2, a3) }
    fn edit<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::edit, edit, it, a1, a2, a3) }
    fn convert<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::gpu29::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::convert, convert, it, a1, a2, a3, a4) }
    fn generate_mips<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::generate_mips, generate_mips, it, a1, a2, a3) }
    fn generate_mips_with<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::Mips) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::generate_mips_with, generate_mips_with, it, a1, a2, a3) }
    fn generate_mips_in<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: texelkit::MipAlpha, a4: &texelkit::Region) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::generate_mips_in, generate_mips_in, it, a1, a2, a3, a4) }
    fn prepare<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::Texture, a2: &texelkit::gpu29::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::prepare, prepare, it, a1, a2, a3) }
    async fn prepare_async<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::Texture, a2: &texelkit::gpu29::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::prepare_async, prepare_async, it, a1, a2, a3).await }
    fn prepare_mips<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::Texture, a2: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::prepare_mips, prepare_mips, it, a1, a2) }
    fn timed<'a>(it: &'a texelkit::gpu29::Editor, a1: impl std::convert::Into<std::option::Option<texelkit::gpu29::wgpu::ComputePassTimestampWrites<'a>>>) -> texelkit::gpu29::Timed<'a> { method!(<texelkit::gpu29::Editor>::timed, timed, it, a1) }
    fn raw_view<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::Texture, a2: u32) -> texelkit::Result<texelkit::gpu29::wgpu::TextureView> { method!(<texelkit::gpu29::Editor>::raw_view, raw_view, it, a1, a2) }
    fn with_raw<'it, T>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::Region, a4: impl std::ops::FnOnce(&mut texelkit::gpu29::wgpu::CommandEncoder) -> T) -> texelkit::Result<T> { method!(<texelkit::gpu29::Editor>::with_raw::<T>, with_raw, it, a1, a2, a3, a4) }
    fn create_video<'it>(it: &'it texelkit::gpu29::Editor, a1: &str, a2: texelkit::video::Video) -> texelkit::Result<texelkit::gpu29::VideoTexture> { method!(<texelkit::gpu29::Editor>::create_video, create_video, it, a1, a2) }
    fn wrap_video<'it>(it: &'it texelkit::gpu29::Editor, a1: texelkit::video::Video, a2: &[&texelkit::gpu29::wgpu::Texture]) -> texelkit::Result<texelkit::gpu29::VideoTexture> { method!(<texelkit::gpu29::Editor>::wrap_video, wrap_video, it, a1, a2) }
    fn write_video<'it>(it: &'it texelkit::gpu29::Editor, a1: &texelkit::gpu29::VideoTexture, a2: &texelkit::video::Frame<'_>) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::write_video, write_video, it, a1, a2) }
    fn decode_video<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::VideoTexture, a3: &texelkit::gpu29::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::decode_video, decode_video, it, a1, a2, a3, a4) }
    fn encode_video<'it>(it: &'it texelkit::gpu29::Editor, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::gpu29::VideoTexture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Editor>::encode_video, encode_video, it, a1, a2, a3, a4) }
    fn implements<'any>(it: texelkit::gpu29::Editor) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
    fn implements_2<'any>(it: texelkit::gpu29::Gpu) -> impl std::convert::From<texelkit::gpu29::Editor> { it }
};

// texelkit::gpu29::Gpu
const _: () = {
    fn open() -> texelkit::Result<texelkit::gpu29::Gpu> { <texelkit::gpu29::Gpu>::open() }
    fn editor<'it>(it: &'it texelkit::gpu29::Gpu) -> &'it texelkit::gpu29::Editor { method!(<texelkit::gpu29::Gpu>::editor, editor, it) }
    fn adapter<'it>(it: &'it texelkit::gpu29::Gpu) -> &'it texelkit::gpu29::wgpu::Adapter { method!(<texelkit::gpu29::Gpu>::adapter, adapter, it) }
    fn device<'it>(it: &'it texelkit::gpu29::Gpu) -> &'it texelkit::gpu29::wgpu::Device { method!(<texelkit::gpu29::Gpu>::device, device, it) }
    fn queue<'it>(it: &'it texelkit::gpu29::Gpu) -> &'it texelkit::gpu29::wgpu::Queue { method!(<texelkit::gpu29::Gpu>::queue, queue, it) }
    fn wait<'it>(it: &'it texelkit::gpu29::Gpu) -> texelkit::Result<()> { method!(<texelkit::gpu29::Gpu>::wait, wait, it) }
    fn edit<'it>(it: &'it texelkit::gpu29::Gpu, a1: &mut texelkit::Image, a2: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Gpu>::edit, edit, it, a1, a2) }
    fn convert<'it>(it: &'it texelkit::gpu29::Gpu, a1: &texelkit::Image, a2: texelkit::Format, a3: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { method!(<texelkit::gpu29::Gpu>::convert, convert, it, a1, a2, a3) }
    fn measure<'it>(it: &'it texelkit::gpu29::Gpu, a1: &texelkit::Image, a2: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::gpu29::Gpu>::measure, measure, it, a1, a2) }
    fn implements<'any>(it: texelkit::gpu29::Gpu) -> impl std::convert::From<texelkit::gpu29::Editor> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + texelkit::Device { it }
};

// texelkit::gpu29::History
const _: () = {
    fn new(a0: &texelkit::gpu29::Texture, a1: u64) -> texelkit::gpu29::History { <texelkit::gpu29::History>::new(a0, a1) }
    fn bytes<'it>(it: &'it texelkit::gpu29::History) -> u64 { method!(<texelkit::gpu29::History>::bytes, bytes, it) }
    fn undoable<'it>(it: &'it texelkit::gpu29::History) -> usize { method!(<texelkit::gpu29::History>::undoable, undoable, it) }
    fn redoable<'it>(it: &'it texelkit::gpu29::History) -> usize { method!(<texelkit::gpu29::History>::redoable, redoable, it) }
    fn edit<'it>(it: &'it mut texelkit::gpu29::History, a1: &texelkit::gpu29::Editor, a2: &mut texelkit::gpu29::wgpu::CommandEncoder, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::History>::edit, edit, it, a1, a2, a3) }
    fn amend<'it>(it: &'it mut texelkit::gpu29::History, a1: &texelkit::gpu29::Editor, a2: &mut texelkit::gpu29::wgpu::CommandEncoder, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::History>::amend, amend, it, a1, a2, a3) }
    fn keep<'it>(it: &'it mut texelkit::gpu29::History, a1: &texelkit::gpu29::Editor, a2: &mut texelkit::gpu29::wgpu::CommandEncoder, a3: &texelkit::Region) -> texelkit::Result<()> { method!(<texelkit::gpu29::History>::keep, keep, it, a1, a2, a3) }
    fn undo<'it>(it: &'it mut texelkit::gpu29::History, a1: &texelkit::gpu29::Editor, a2: &mut texelkit::gpu29::wgpu::CommandEncoder) -> texelkit::Result<std::option::Option<texelkit::Region>> { method!(<texelkit::gpu29::History>::undo, undo, it, a1, a2) }
    fn redo<'it>(it: &'it mut texelkit::gpu29::History, a1: &texelkit::gpu29::Editor, a2: &mut texelkit::gpu29::wgpu::CommandEncoder) -> texelkit::Result<std::option::Option<texelkit::Region>> { method!(<texelkit::gpu29::History>::redo, redo, it, a1, a2) }
    fn implements<'any>(it: texelkit::gpu29::History) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu29::Measurement
const _: () = {
    fn wait(it: texelkit::gpu29::Measurement) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::gpu29::Measurement>::wait, wait, it) }
    fn implements<'any>(it: texelkit::gpu29::Measurement) -> impl std::fmt::Debug + std::future::Future<Output = std::result::Result<texelkit::Statistics, texelkit::Error>> + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu29::Readback
const _: () = {
    fn wait(it: texelkit::gpu29::Readback) -> texelkit::Result<texelkit::Image> { method!(<texelkit::gpu29::Readback>::wait, wait, it) }
    fn implements<'any>(it: texelkit::gpu29::Readback) -> impl std::fmt::Debug + std::future::Future<Output = std::result::Result<texelkit::Image, texelkit::Error>> + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu29::Route
const _: () = {
    fn Alias() -> texelkit::gpu29::Route { texelkit::gpu29::Route::Alias }
    fn Portable() -> texelkit::gpu29::Route { texelkit::gpu29::Route::Portable }
    fn Storage() -> texelkit::gpu29::Route { texelkit::gpu29::Route::Storage }
    fn Render() -> texelkit::gpu29::Route { texelkit::gpu29::Route::Render }
    fn implements<'any>(it: texelkit::gpu29::Route) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::gpu29::Texture
const _: () = {
    fn format<'it>(it: &'it texelkit::gpu29::Texture) -> texelkit::Format { method!(<texelkit::gpu29::Texture>::format, format, it) }
    fn shape<'it>(it: &'it texelkit::gpu29::Texture) -> texelkit::Shape { method!(<texelkit::gpu29::Texture>::shape, shape, it) }
    fn route<'it>(it: &'it texelkit::gpu29::Texture) -> texelkit::gpu29::Route { method!(<texelkit::gpu29::Texture>::route, route, it) }
    fn as_wgpu<'it>(it: &'it texelkit::gpu29::Texture) -> &'it texelkit::gpu29::wgpu::Texture { method!(<texelkit::gpu29::Texture>::as_wgpu, as_wgpu, it) }
    fn reinterpret<'it>(it: &'it texelkit::gpu29::Texture, a1: texelkit::Format) -> texelkit::Result<texelkit::gpu29::Texture> { method!(<texelkit::gpu29::Texture>::reinterpret, reinterpret, it, a1) }
    fn view<'it>(it: &'it texelkit::gpu29::Texture) -> texelkit::Result<texelkit::gpu29::wgpu::TextureView> { method!(<texelkit::gpu29::Texture>::view, view, it) }
    fn surface_view<'it>(it: &'it texelkit::gpu29::Texture, a1: u32, a2: u32) -> texelkit::Result<texelkit::gpu29::wgpu::TextureView> { method!(<texelkit::gpu29::Texture>::surface_view, surface_view, it, a1, a2) }
    fn implements<'any>(it: texelkit::TextureValue) -> impl std::convert::From<&'any texelkit::gpu29::Texture> { it }
    fn implements_2<'any>(it: texelkit::effect::Value) -> impl std::convert::From<&'any texelkit::gpu29::Texture> { it }
    fn implements_3<'any>(it: texelkit::gpu29::Texture) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu29::Timed
const _: () = {
    fn edit(it: texelkit::gpu29::Timed<'_>, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Timed<'_>>::edit, edit, it, a1, a2, a3) }
    fn convert(it: texelkit::gpu29::Timed<'_>, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: &texelkit::gpu29::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu29::Timed<'_>>::convert, convert, it, a1, a2, a3, a4) }
    fn generate_mips(it: texelkit::gpu29::Timed<'_>, a1: &mut texelkit::gpu29::wgpu::CommandEncoder, a2: &texelkit::gpu29::Texture, a3: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu29::Timed<'_>>::generate_mips, generate_mips, it, a1, a2, a3) }
    fn implements<'a, 'any>(it: texelkit::gpu29::Timed<'a>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu29::VideoTexture
const _: () = {
    fn video<'it>(it: &'it texelkit::gpu29::VideoTexture) -> texelkit::video::Video { method!(<texelkit::gpu29::VideoTexture>::video, video, it) }
    fn planes<'it>(it: &'it texelkit::gpu29::VideoTexture) -> &'it [texelkit::gpu29::Texture] { method!(<texelkit::gpu29::VideoTexture>::planes, planes, it) }
    fn implements<'any>(it: texelkit::gpu29::VideoTexture) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu29::from_wgpu
const _: () = {
    fn from_wgpu(a0: texelkit::gpu29::wgpu::TextureFormat) -> std::option::Option<texelkit::Format> { texelkit::gpu29::from_wgpu(a0) }
};

// texelkit::gpu29::to_wgpu
const _: () = {
    fn to_wgpu(a0: texelkit::Format) -> std::option::Option<texelkit::gpu29::wgpu::TextureFormat> { texelkit::gpu29::to_wgpu(a0) }
};

use texelkit::gpu30 as _;

// texelkit::gpu30::Editor
const _: () = {
    fn new(a0: &texelkit::gpu30::wgpu::Adapter, a1: &texelkit::gpu30::wgpu::Device, a2: &texelkit::gpu30::wgpu::Queue) -> texelkit::Result<texelkit::gpu30::Editor> { <texelkit::gpu30::Editor>::new(a0, a1, a2) }
    fn with_route(it: texelkit::gpu30::Editor, a1: texelkit::gpu30::Route) -> texelkit::gpu30::Editor { method!(<texelkit::gpu30::Editor>::with_route, with_route, it, a1) }
    fn with_scratch_limit(it: texelkit::gpu30::Editor, a1: u64) -> texelkit::gpu30::Editor { method!(<texelkit::gpu30::Editor>::with_scratch_limit, with_scratch_limit, it, a1) }
    fn tables<'it>(it: &'it texelkit::gpu30::Editor) -> texelkit::wgsl::Tables { method!(<texelkit::gpu30::Editor>::tables, tables, it) }
    fn create_texture<'it>(it: &'it texelkit::gpu30::Editor, a1: &str, a2: texelkit::Format, a3: texelkit::Shape, a4: texelkit::gpu30::wgpu::TextureUsages) -> texelkit::Result<texelkit::gpu30::Texture> { method!(<texelkit::gpu30::Editor>::create_texture, create_texture, it, a1, a2, a3, a4) }
    fn create_plain_texture<'it>(it: &'it texelkit::gpu30::Editor, a1: &str, a2: texelkit::Format, a3: texelkit::Shape, a4: texelkit::gpu30::wgpu::TextureUsages) -> texelkit::Result<texelkit::gpu30::Texture> { method!(<texelkit::gpu30::Editor>::create_plain_texture, create_plain_texture, it, a1, a2, a3, a4) }
    fn wrap<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::wgpu::Texture) -> texelkit::Result<texelkit::gpu30::Texture> { method!(<texelkit::gpu30::Editor>::wrap, wrap, it, a1) }
    fn wrap_cube<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::wgpu::Texture) -> texelkit::Result<texelkit::gpu30::Texture> { method!(<texelkit::gpu30::Editor>::wrap_cube, wrap_cube, it, a1) }
    fn write<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::Texture, a2: &texelkit::Image) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::write, write, it, a1, a2) }
    fn read<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture) -> texelkit::Result<texelkit::gpu30::Readback> { method!(<texelkit::gpu30::Editor>::read, read, it, a1, a2) }
    fn measure<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::Region) -> texelkit::Result<texelkit::gpu30::Measurement> { method!(<texelkit::gpu30::Editor>::measure, measure, it, a1, a2, a3) }
    fn edit<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::edit, edit, it, a1, a2, a3) }
    fn convert<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::gpu30::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::convert, convert, it, a1, a2, a3, a4) }
    fn generate_mips<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::generate_mips, generate_mips, it, a1, a2, a3) }
    fn generate_mips_with<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::Mips) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::generate_mips_with, generate_mips_with, it, a1, a2, a3) }
    fn generate_mips_in<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: texelkit::MipAlpha, a4: &texelkit::Region) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::generate_mips_in, generate_mips_in, it, a1, a2, a3, a4) }
    fn prepare<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::Texture, a2: &texelkit::gpu30::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::prepare, prepare, it, a1, a2, a3) }
    async fn prepare_async<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::Texture, a2: &texelkit::gpu30::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::prepare_async, prepare_async, it, a1, a2, a3).await }
    fn prepare_mips<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::Texture, a2: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::prepare_mips, prepare_mips, it, a1, a2) }
    fn timed<'a>(it: &'a texelkit::gpu30::Editor, a1: impl std::convert::Into<std::option::Option<texelkit::gpu30::wgpu::ComputePassTimestampWrites<'a>>>) -> texelkit::gpu30::Timed<'a> { method!(<texelkit::gpu30::Editor>::timed, timed, it, a1) }
    fn raw_view<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::Texture, a2: u32) -> texelkit::Result<texelkit::gpu30::wgpu::TextureView> { method!(<texelkit::gpu30::Editor>::raw_view, raw_view, it, a1, a2) }
    fn with_raw<'it, T>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::Region, a4: impl std::ops::FnOnce(&mut texelkit::gpu30::wgpu::CommandEncoder) -> T) -> texelkit::Result<T> { method!(<texelkit::gpu30::Editor>::with_raw::<T>, with_raw, it, a1, a2, a3, a4) }
    fn create_video<'it>(it: &'it texelkit::gpu30::Editor, a1: &str, a2: texelkit::video::Video) -> texelkit::Result<texelkit::gpu30::VideoTexture> { method!(<texelkit::gpu30::Editor>::create_video, create_video, it, a1, a2) }
    fn wrap_video<'it>(it: &'it texelkit::gpu30::Editor, a1: texelkit::video::Video, a2: &[&texelkit::gpu30::wgpu::Texture]) -> texelkit::Result<texelkit::gpu30::VideoTexture> { method!(<texelkit::gpu30::Editor>::wrap_video, wrap_video, it, a1, a2) }
    fn write_video<'it>(it: &'it texelkit::gpu30::Editor, a1: &texelkit::gpu30::VideoTexture, a2: &texelkit::video::Frame<'_>) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::write_video, write_video, it, a1, a2) }
    fn decode_video<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::VideoTexture, a3: &texelkit::gpu30::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::decode_video, decode_video, it, a1, a2, a3, a4) }
    fn encode_video<'it>(it: &'it texelkit::gpu30::Editor, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::gpu30::VideoTexture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Editor>::encode_video, encode_video, it, a1, a2, a3, a4) }
    fn implements<'any>(it: texelkit::gpu30::Editor) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
    fn implements_2<'any>(it: texelkit::gpu30::Gpu) -> impl std::convert::From<texelkit::gpu30::Editor> { it }
};

// texelkit::gpu30::Gpu
const _: () = {
    fn open() -> texelkit::Result<texelkit::gpu30::Gpu> { <texelkit::gpu30::Gpu>::open() }
    fn editor<'it>(it: &'it texelkit::gpu30::Gpu) -> &'it texelkit::gpu30::Editor { method!(<texelkit::gpu30::Gpu>::editor, editor, it) }
    fn adapter<'it>(it: &'it texelkit::gpu30::Gpu) -> &'it texelkit::gpu30::wgpu::Adapter { method!(<texelkit::gpu30::Gpu>::adapter, adapter, it) }
    fn device<'it>(it: &'it texelkit::gpu30::Gpu) -> &'it texelkit::gpu30::wgpu::Device { method!(<texelkit::gpu30::Gpu>::device, device, it) }
    fn queue<'it>(it: &'it texelkit::gpu30::Gpu) -> &'it texelkit::gpu30::wgpu::Queue { method!(<texelkit::gpu30::Gpu>::queue, queue, it) }
    fn wait<'it>(it: &'it texelkit::gpu30::Gpu) -> texelkit::Result<()> { method!(<texelkit::gpu30::Gpu>::wait, wait, it) }
    fn edit<'it>(it: &'it texelkit::gpu30::Gpu, a1: &mut texelkit::Image, a2: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Gpu>::edit, edit, it, a1, a2) }
    fn convert<'it>(it: &'it texelkit::gpu30::Gpu, a1: &texelkit::Image, a2: texelkit::Format, a3: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { method!(<texelkit::gpu30::Gpu>::convert, convert, it, a1, a2, a3) }
    fn measure<'it>(it: &'it texelkit::gpu30::Gpu, a1: &texelkit::Image, a2: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::gpu30::Gpu>::measure, measure, it, a1, a2) }
    fn implements<'any>(it: texelkit::gpu30::Gpu) -> impl std::convert::From<texelkit::gpu30::Editor> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + texelkit::Device { it }
};

// texelkit::gpu30::History
const _: () = {
    fn new(a0: &texelkit::gpu30::Texture, a1: u64) -> texelkit::gpu30::History { <texelkit::gpu30::History>::new(a0, a1) }
    fn bytes<'it>(it: &'it texelkit::gpu30::History) -> u64 { method!(<texelkit::gpu30::History>::bytes, bytes, it) }
    fn undoable<'it>(it: &'it texelkit::gpu30::History) -> usize { method!(<texelkit::gpu30::History>::undoable, undoable, it) }
    fn redoable<'it>(it: &'it texelkit::gpu30::History) -> usize { method!(<texelkit::gpu30::History>::redoable, redoable, it) }
    fn edit<'it>(it: &'it mut texelkit::gpu30::History, a1: &texelkit::gpu30::Editor, a2: &mut texelkit::gpu30::wgpu::CommandEncoder, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::History>::edit, edit, it, a1, a2, a3) }
    fn amend<'it>(it: &'it mut texelkit::gpu30::History, a1: &texelkit::gpu30::Editor, a2: &mut texelkit::gpu30::wgpu::CommandEncoder, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::History>::amend, amend, it, a1, a2, a3) }
    fn keep<'it>(it: &'it mut texelkit::gpu30::History, a1: &texelkit::gpu30::Editor, a2: &mut texelkit::gpu30::wgpu::CommandEncoder, a3: &texelkit::Region) -> texelkit::Result<()> { method!(<texelkit::gpu30::History>::keep, keep, it, a1, a2, a3) }
    fn undo<'it>(it: &'it mut texelkit::gpu30::History, a1: &texelkit::gpu30::Editor, a2: &mut texelkit::gpu30::wgpu::CommandEncoder) -> texelkit::Result<std::option::Option<texelkit::Region>> { method!(<texelkit::gpu30::History>::undo, undo, it, a1, a2) }
    fn redo<'it>(it: &'it mut texelkit::gpu30::History, a1: &texelkit::gpu30::Editor, a2: &mut texelkit::gpu30::wgpu::CommandEncoder) -> texelkit::Result<std::option::Option<texelkit::Region>> { method!(<texelkit::gpu30::History>::redo, redo, it, a1, a2) }
    fn implements<'any>(it: texelkit::gpu30::History) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu30::Measurement
const _: () = {
    fn wait(it: texelkit::gpu30::Measurement) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::gpu30::Measurement>::wait, wait, it) }
    fn implements<'any>(it: texelkit::gpu30::Measurement) -> impl std::fmt::Debug + std::future::Future<Output = std::result::Result<texelkit::Statistics, texelkit::Error>> + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu30::Readback
const _: () = {
    fn wait(it: texelkit::gpu30::Readback) -> texelkit::Result<texelkit::Image> { method!(<texelkit::gpu30::Readback>::wait, wait, it) }
    fn implements<'any>(it: texelkit::gpu30::Readback) -> impl std::fmt::Debug + std::future::Future<Output = std::result::Result<texelkit::Image, texelkit::Error>> + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu30::Route
const _: () = {
    fn Alias() -> texelkit::gpu30::Route { texelkit::gpu30::Route::Alias }
    fn Portable() -> texelkit::gpu30::Route { texelkit::gpu30::Route::Portable }
    fn Storage() -> texelkit::gpu30::Route { texelkit::gpu30::Route::Storage }
    fn Render() -> texelkit::gpu30::Route { texelkit::gpu30::Route::Render }
    fn implements<'any>(it: texelkit::gpu30::Route) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::gpu30::Texture
const _: () = {
    fn format<'it>(it: &'it texelkit::gpu30::Texture) -> texelkit::Format { method!(<texelkit::gpu30::Texture>::format, format, it) }
    fn shape<'it>(it: &'it texelkit::gpu30::Texture) -> texelkit::Shape { method!(<texelkit::gpu30::Texture>::shape, shape, it) }
    fn route<'it>(it: &'it texelkit::gpu30::Texture) -> texelkit::gpu30::Route { method!(<texelkit::gpu30::Texture>::route, route, it) }
    fn as_wgpu<'it>(it: &'it texelkit::gpu30::Texture) -> &'it texelkit::gpu30::wgpu::Texture { method!(<texelkit::gpu30::Texture>::as_wgpu, as_wgpu, it) }
    fn reinterpret<'it>(it: &'it texelkit::gpu30::Texture, a1: texelkit::Format) -> texelkit::Result<texelkit::gpu30::Texture> { method!(<texelkit::gpu30::Texture>::reinterpret, reinterpret, it, a1) }
    fn view<'it>(it: &'it texelkit::gpu30::Texture) -> texelkit::Result<texelkit::gpu30::wgpu::TextureView> { method!(<texelkit::gpu30::Texture>::view, view, it) }
    fn surface_view<'it>(it: &'it texelkit::gpu30::Texture, a1: u32, a2: u32) -> texelkit::Result<texelkit::gpu30::wgpu::TextureView> { method!(<texelkit::gpu30::Texture>::surface_view, surface_view, it, a1, a2) }
    fn implements<'any>(it: texelkit::TextureValue) -> impl std::convert::From<&'any texelkit::gpu30::Texture> { it }
    fn implements_2<'any>(it: texelkit::effect::Value) -> impl std::convert::From<&'any texelkit::gpu30::Texture> { it }
    fn implements_3<'any>(it: texelkit::gpu30::Texture) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu30::Timed
const _: () = {
    fn edit(it: texelkit::gpu30::Timed<'_>, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Timed<'_>>::edit, edit, it, a1, a2, a3) }
    fn convert(it: texelkit::gpu30::Timed<'_>, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: &texelkit::gpu30::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu30::Timed<'_>>::convert, convert, it, a1, a2, a3, a4) }
    fn generate_mips(it: texelkit::gpu30::Timed<'_>, a1: &mut texelkit::gpu30::wgpu::CommandEncoder, a2: &texelkit::gpu30::Texture, a3: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu30::Timed<'_>>::generate_mips, generate_mips, it, a1, a2, a3) }
    fn implements<'a, 'any>(it: texelkit::gpu30::Timed<'a>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu30::VideoTexture
const _: () = {
    fn video<'it>(it: &'it texelkit::gpu30::VideoTexture) -> texelkit::video::Video { method!(<texelkit::gpu30::VideoTexture>::video, video, it) }
    fn planes<'it>(it: &'it texelkit::gpu30::VideoTexture) -> &'it [texelkit::gpu30::Texture] { method!(<texelkit::gpu30::VideoTexture>::planes, planes, it) }
    fn implements<'any>(it: texelkit::gpu30::VideoTexture) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu30::from_wgpu
const _: () = {
    fn from_wgpu(a0: texelkit::gpu30::wgpu::TextureFormat) -> std::option::Option<texelkit::Format> { texelkit::gpu30::from_wgpu(a0) }
};

// texelkit::gpu30::to_wgpu
const _: () = {
    fn to_wgpu(a0: texelkit::Format) -> std::option::Option<texelkit::gpu30::wgpu::TextureFormat> { texelkit::gpu30::to_wgpu(a0) }
};

// texelkit::gpu::Editor
const _: () = {
    fn new(a0: &texelkit::gpu::wgpu::Adapter, a1: &texelkit::gpu::wgpu::Device, a2: &texelkit::gpu::wgpu::Queue) -> texelkit::Result<texelkit::gpu::Editor> { <texelkit::gpu::Editor>::new(a0, a1, a2) }
    fn with_route(it: texelkit::gpu::Editor, a1: texelkit::gpu::Route) -> texelkit::gpu::Editor { method!(<texelkit::gpu::Editor>::with_route, with_route, it, a1) }
    fn with_scratch_limit(it: texelkit::gpu::Editor, a1: u64) -> texelkit::gpu::Editor { method!(<texelkit::gpu::Editor>::with_scratch_limit, with_scratch_limit, it, a1) }
    fn tables<'it>(it: &'it texelkit::gpu::Editor) -> texelkit::wgsl::Tables { method!(<texelkit::gpu::Editor>::tables, tables, it) }
    fn create_texture<'it>(it: &'it texelkit::gpu::Editor, a1: &str, a2: texelkit::Format, a3: texelkit::Shape, a4: texelkit::gpu::wgpu::TextureUsages) -> texelkit::Result<texelkit::gpu::Texture> { method!(<texelkit::gpu::Editor>::create_texture, create_texture, it, a1, a2, a3, a4) }
    fn create_plain_texture<'it>(it: &'it texelkit::gpu::Editor, a1: &str, a2: texelkit::Format, a3: texelkit::Shape, a4: texelkit::gpu::wgpu::TextureUsages) -> texelkit::Result<texelkit::gpu::Texture> { method!(<texelkit::gpu::Editor>::create_plain_texture, create_plain_texture, it, a1, a2, a3, a4) }
    fn wrap<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::wgpu::Texture) -> texelkit::Result<texelkit::gpu::Texture> { method!(<texelkit::gpu::Editor>::wrap, wrap, it, a1) }
    fn wrap_cube<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::wgpu::Texture) -> texelkit::Result<texelkit::gpu::Texture> { method!(<texelkit::gpu::Editor>::wrap_cube, wrap_cube, it, a1) }
    fn write<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::Texture, a2: &texelkit::Image) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::write, write, it, a1, a2) }
    fn read<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture) -> texelkit::Result<texelkit::gpu::Readback> { method!(<texelkit::gpu::Editor>::read, read, it, a1, a2) }
    fn measure<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::Region) -> texelkit::Result<texelkit::gpu::Measurement> { method!(<texelkit::gpu::Editor>::measure, measure, it, a1, a2, a3) }
    fn edit<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::edit, edit, it, a1, a2, a3) }
    fn convert<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::gpu::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::convert, convert, it, a1, a2, a3, a4) }
    fn generate_mips<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::generate_mips, generate_mips, it, a1, a2, a3) }
    fn generate_mips_with<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::Mips) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::generate_mips_with, generate_mips_with, it, a1, a2, a3) }
    fn generate_mips_in<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: texelkit::MipAlpha, a4: &texelkit::Region) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::generate_mips_in, generate_mips_in, it, a1, a2, a3, a4) }
    fn prepare<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::Texture, a2: &texelkit::gpu::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::prepare, prepare, it, a1, a2, a3) }
    async fn prepare_async<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::Texture, a2: &texelkit::gpu::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::prepare_async, prepare_async, it, a1, a2, a3).await }
    fn prepare_mips<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::Texture, a2: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::prepare_mips, prepare_mips, it, a1, a2) }
    fn timed<'a>(it: &'a texelkit::gpu::Editor, a1: impl std::convert::Into<std::option::Option<texelkit::gpu::wgpu::ComputePassTimestampWrites<'a>>>) -> texelkit::gpu::Timed<'a> { method!(<texelkit::gpu::Editor>::timed, timed, it, a1) }
    fn raw_view<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::Texture, a2: u32) -> texelkit::Result<texelkit::gpu::wgpu::TextureView> { method!(<texelkit::gpu::Editor>::raw_view, raw_view, it, a1, a2) }
    fn with_raw<'it, T>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::Region, a4: impl std::ops::FnOnce(&mut texelkit::gpu::wgpu::CommandEncoder) -> T) -> texelkit::Result<T> { method!(<texelkit::gpu::Editor>::with_raw::<T>, with_raw, it, a1, a2, a3, a4) }
    fn create_video<'it>(it: &'it texelkit::gpu::Editor, a1: &str, a2: texelkit::video::Video) -> texelkit::Result<texelkit::gpu::VideoTexture> { method!(<texelkit::gpu::Editor>::create_video, create_video, it, a1, a2) }
    fn wrap_video<'it>(it: &'it texelkit::gpu::Editor, a1: texelkit::video::Video, a2: &[&texelkit::gpu::wgpu::Texture]) -> texelkit::Result<texelkit::gpu::VideoTexture> { method!(<texelkit::gpu::Editor>::wrap_video, wrap_video, it, a1, a2) }
    fn write_video<'it>(it: &'it texelkit::gpu::Editor, a1: &texelkit::gpu::VideoTexture, a2: &texelkit::video::Frame<'_>) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::write_video, write_video, it, a1, a2) }
    fn decode_video<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::VideoTexture, a3: &texelkit::gpu::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::decode_video, decode_video, it, a1, a2, a3, a4) }
    fn encode_video<'it>(it: &'it texelkit::gpu::Editor, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::gpu::VideoTexture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Editor>::encode_video, encode_video, it, a1, a2, a3, a4) }
    fn implements<'any>(it: texelkit::gpu::Editor) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
    fn implements_2<'any>(it: texelkit::gpu::Gpu) -> impl std::convert::From<texelkit::gpu::Editor> { it }
};

// texelkit::gpu::Gpu
const _: () = {
    fn open() -> texelkit::Result<texelkit::gpu::Gpu> { <texelkit::gpu::Gpu>::open() }
    fn editor<'it>(it: &'it texelkit::gpu::Gpu) -> &'it texelkit::gpu::Editor { method!(<texelkit::gpu::Gpu>::editor, editor, it) }
    fn adapter<'it>(it: &'it texelkit::gpu::Gpu) -> &'it texelkit::gpu::wgpu::Adapter { method!(<texelkit::gpu::Gpu>::adapter, adapter, it) }
    fn device<'it>(it: &'it texelkit::gpu::Gpu) -> &'it texelkit::gpu::wgpu::Device { method!(<texelkit::gpu::Gpu>::device, device, it) }
    fn queue<'it>(it: &'it texelkit::gpu::Gpu) -> &'it texelkit::gpu::wgpu::Queue { method!(<texelkit::gpu::Gpu>::queue, queue, it) }
    fn wait<'it>(it: &'it texelkit::gpu::Gpu) -> texelkit::Result<()> { method!(<texelkit::gpu::Gpu>::wait, wait, it) }
    fn edit<'it>(it: &'it texelkit::gpu::Gpu, a1: &mut texelkit::Image, a2: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Gpu>::edit, edit, it, a1, a2) }
    fn convert<'it>(it: &'it texelkit::gpu::Gpu, a1: &texelkit::Image, a2: texelkit::Format, a3: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { method!(<texelkit::gpu::Gpu>::convert, convert, it, a1, a2, a3) }
    fn measure<'it>(it: &'it texelkit::gpu::Gpu, a1: &texelkit::Image, a2: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::gpu::Gpu>::measure, measure, it, a1, a2) }
    fn implements<'any>(it: texelkit::gpu::Gpu) -> impl std::convert::From<texelkit::gpu::Editor> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + texelkit::Device { it }
};

// texelkit::gpu::History
const _: () = {
    fn new(a0: &texelkit::gpu::Texture, a1: u64) -> texelkit::gpu::History { <texelkit::gpu::History>::new(a0, a1) }
    fn bytes<'it>(it: &'it texelkit::gpu::History) -> u64 { method!(<texelkit::gpu::History>::bytes, bytes, it) }
    fn undoable<'it>(it: &'it texelkit::gpu::History) -> usize { method!(<texelkit::gpu::History>::undoable, undoable, it) }
    fn redoable<'it>(it: &'it texelkit::gpu::History) -> usize { method!(<texelkit::gpu::History>::redoable, redoable, it) }
    fn edit<'it>(it: &'it mut texelkit::gpu::History, a1: &texelkit::gpu::Editor, a2: &mut texelkit::gpu::wgpu::CommandEncoder, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::History>::edit, edit, it, a1, a2, a3) }
    fn amend<'it>(it: &'it mut texelkit::gpu::History, a1: &texelkit::gpu::Editor, a2: &mut texelkit::gpu::wgpu::CommandEncoder, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::History>::amend, amend, it, a1, a2, a3) }
    fn keep<'it>(it: &'it mut texelkit::gpu::History, a1: &texelkit::gpu::Editor, a2: &mut texelkit::gpu::wgpu::CommandEncoder, a3: &texelkit::Region) -> texelkit::Result<()> { method!(<texelkit::gpu::History>::keep, keep, it, a1, a2, a3) }
    fn undo<'it>(it: &'it mut texelkit::gpu::History, a1: &texelkit::gpu::Editor, a2: &mut texelkit::gpu::wgpu::CommandEncoder) -> texelkit::Result<std::option::Option<texelkit::Region>> { method!(<texelkit::gpu::History>::undo, undo, it, a1, a2) }
    fn redo<'it>(it: &'it mut texelkit::gpu::History, a1: &texelkit::gpu::Editor, a2: &mut texelkit::gpu::wgpu::CommandEncoder) -> texelkit::Result<std::option::Option<texelkit::Region>> { method!(<texelkit::gpu::History>::redo, redo, it, a1, a2) }
    fn implements<'any>(it: texelkit::gpu::History) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu::Measurement
const _: () = {
    fn wait(it: texelkit::gpu::Measurement) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::gpu::Measurement>::wait, wait, it) }
    fn implements<'any>(it: texelkit::gpu::Measurement) -> impl std::fmt::Debug + std::future::Future<Output = std::result::Result<texelkit::Statistics, texelkit::Error>> + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu::Readback
const _: () = {
    fn wait(it: texelkit::gpu::Readback) -> texelkit::Result<texelkit::Image> { method!(<texelkit::gpu::Readback>::wait, wait, it) }
    fn implements<'any>(it: texelkit::gpu::Readback) -> impl std::fmt::Debug + std::future::Future<Output = std::result::Result<texelkit::Image, texelkit::Error>> + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu::Route
const _: () = {
    fn Alias() -> texelkit::gpu::Route { texelkit::gpu::Route::Alias }
    fn Portable() -> texelkit::gpu::Route { texelkit::gpu::Route::Portable }
    fn Storage() -> texelkit::gpu::Route { texelkit::gpu::Route::Storage }
    fn Render() -> texelkit::gpu::Route { texelkit::gpu::Route::Render }
    fn implements<'any>(it: texelkit::gpu::Route) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::gpu::Texture
const _: () = {
    fn format<'it>(it: &'it texelkit::gpu::Texture) -> texelkit::Format { method!(<texelkit::gpu::Texture>::format, format, it) }
    fn shape<'it>(it: &'it texelkit::gpu::Texture) -> texelkit::Shape { method!(<texelkit::gpu::Texture>::shape, shape, it) }
    fn route<'it>(it: &'it texelkit::gpu::Texture) -> texelkit::gpu::Route { method!(<texelkit::gpu::Texture>::route, route, it) }
    fn as_wgpu<'it>(it: &'it texelkit::gpu::Texture) -> &'it texelkit::gpu::wgpu::Texture { method!(<texelkit::gpu::Texture>::as_wgpu, as_wgpu, it) }
    fn reinterpret<'it>(it: &'it texelkit::gpu::Texture, a1: texelkit::Format) -> texelkit::Result<texelkit::gpu::Texture> { method!(<texelkit::gpu::Texture>::reinterpret, reinterpret, it, a1) }
    fn view<'it>(it: &'it texelkit::gpu::Texture) -> texelkit::Result<texelkit::gpu::wgpu::TextureView> { method!(<texelkit::gpu::Texture>::view, view, it) }
    fn surface_view<'it>(it: &'it texelkit::gpu::Texture, a1: u32, a2: u32) -> texelkit::Result<texelkit::gpu::wgpu::TextureView> { method!(<texelkit::gpu::Texture>::surface_view, surface_view, it, a1, a2) }
    fn implements<'any>(it: texelkit::TextureValue) -> impl std::convert::From<&'any texelkit::gpu::Texture> { it }
    fn implements_2<'any>(it: texelkit::effect::Value) -> impl std::convert::From<&'any texelkit::gpu::Texture> { it }
    fn implements_3<'any>(it: texelkit::gpu::Texture) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu::Timed
const _: () = {
    fn edit(it: texelkit::gpu::Timed<'_>, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Timed<'_>>::edit, edit, it, a1, a2, a3) }
    fn convert(it: texelkit::gpu::Timed<'_>, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: &texelkit::gpu::Texture, a4: &texelkit::Edit) -> texelkit::Result<()> { method!(<texelkit::gpu::Timed<'_>>::convert, convert, it, a1, a2, a3, a4) }
    fn generate_mips(it: texelkit::gpu::Timed<'_>, a1: &mut texelkit::gpu::wgpu::CommandEncoder, a2: &texelkit::gpu::Texture, a3: texelkit::MipAlpha) -> texelkit::Result<()> { method!(<texelkit::gpu::Timed<'_>>::generate_mips, generate_mips, it, a1, a2, a3) }
    fn implements<'a, 'any>(it: texelkit::gpu::Timed<'a>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu::VideoTexture
const _: () = {
    fn video<'it>(it: &'it texelkit::gpu::VideoTexture) -> texelkit::video::Video { method!(<texelkit::gpu::VideoTexture>::video, video, it) }
    fn planes<'it>(it: &'it texelkit::gpu::VideoTexture) -> &'it [texelkit::gpu::Texture] { method!(<texelkit::gpu::VideoTexture>::planes, planes, it) }
    fn implements<'any>(it: texelkit::gpu::VideoTexture) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::gpu::from_wgpu
const _: () = {
    fn from_wgpu(a0: texelkit::gpu::wgpu::TextureFormat) -> std::option::Option<texelkit::Format> { texelkit::gpu::from_wgpu(a0) }
};

// texelkit::gpu::to_wgpu
const _: () = {
    fn to_wgpu(a0: texelkit::Format) -> std::option::Option<texelkit::gpu::wgpu::TextureFormat> { texelkit::gpu::to_wgpu(a0) }
};

use texelkit::io as _;

// texelkit::io::Container
const _: () = {
    fn Dds() -> texelkit::io::Container { texelkit::io::Container::Dds }
    fn Ktx2() -> texelkit::io::Container { texelkit::io::Container::Ktx2 }
    fn Raw() -> texelkit::io::Container { texelkit::io::Container::Raw }
    fn Png() -> texelkit::io::Container { texelkit::io::Container::Png }
    fn Jpeg() -> texelkit::io::Container { texelkit::io::Container::Jpeg }
    fn Tga() -> texelkit::io::Container { texelkit::io::Container::Tga }
    fn Tiff() -> texelkit::io::Container { texelkit::io::Container::Tiff }
    fn Exr() -> texelkit::io::Container { texelkit::io::Container::Exr }
    fn Hdr() -> texelkit::io::Container { texelkit::io::Container::Hdr }
    fn Ktx() -> texelkit::io::Container { texelkit::io::Container::Ktx }
    fn from_extension(a0: &str) -> texelkit::Result<texelkit::io::Container> { <texelkit::io::Container>::from_extension(a0) }
    fn from_path(a0: impl std::convert::AsRef<std::path::Path>) -> texelkit::Result<texelkit::io::Container> { <texelkit::io::Container>::from_path(a0) }
    fn extension(it: texelkit::io::Container) -> &'static str { method!(<texelkit::io::Container>::extension, extension, it) }
    fn of_file(a0: impl std::convert::AsRef<std::path::Path>) -> texelkit::Result<texelkit::io::Container> { <texelkit::io::Container>::of_file(a0) }
    fn is_picture(it: texelkit::io::Container, a1: texelkit::Format) -> bool { method!(<texelkit::io::Container>::is_picture, is_picture, it, a1) }
    fn holds_shape(it: texelkit::io::Container, a1: &texelkit::Shape) -> bool { method!(<texelkit::io::Container>::holds_shape, holds_shape, it, a1) }
    fn closest(it: texelkit::io::Container, a1: texelkit::Format, a2: &texelkit::io::WriteOptions) -> texelkit::Format { method!(<texelkit::io::Container>::closest, closest, it, a1, a2) }
    fn implements<'any>(it: texelkit::io::Container) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::Decoded
const _: () = {
    fn field_image(it: &mut texelkit::io::Decoded) -> *mut texelkit::Image { &raw mut it.image }
    fn field_meaning(it: &mut texelkit::io::Decoded) -> *mut texelkit::Meaning { &raw mut it.meaning }
    fn field_container(it: &mut texelkit::io::Decoded) -> *mut texelkit::io::Container { &raw mut it.container }
    fn field_stored_as(it: &mut texelkit::io::Decoded) -> *mut std::string::String { &raw mut it.stored_as }
    fn field_decompressed(it: &mut texelkit::io::Decoded) -> *mut bool { &raw mut it.decompressed }
    fn field_partial(it: &mut texelkit::io::Decoded) -> *mut bool { &raw mut it.partial }
    fn field_options(it: &mut texelkit::io::Decoded) -> *mut texelkit::io::WriteOptions { &raw mut it.options }
    fn field_notes(it: &mut texelkit::io::Decoded) -> *mut std::vec::Vec<std::string::String> { &raw mut it.notes }
    fn field_parts(it: &mut texelkit::io::Decoded) -> *mut std::vec::Vec<std::string::String> { &raw mut it.parts }
    fn encoding<'it>(it: &'it texelkit::io::Decoded) -> std::option::Option<texelkit::io::Encoding> { method!(<texelkit::io::Decoded>::encoding, encoding, it) }
    fn typed_notes<'it>(it: &'it texelkit::io::Decoded) -> &'it [texelkit::io::Note] { method!(<texelkit::io::Decoded>::typed_notes, typed_notes, it) }
    fn reinterpret<'it>(it: &'it mut texelkit::io::Decoded, a1: texelkit::Format) -> texelkit::Result<()> { method!(<texelkit::io::Decoded>::reinterpret, reinterpret, it, a1) }
    fn implements<'any>(it: texelkit::io::Decoded) -> impl std::clone::Clone + std::convert::From<texelkit::Image> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::Effort
const _: () = {
    fn Fast() -> texelkit::io::Effort { texelkit::io::Effort::Fast }
    fn Normal() -> texelkit::io::Effort { texelkit::io::Effort::Normal }
    fn Best() -> texelkit::io::Effort { texelkit::io::Effort::Best }
    fn implements<'any>(it: texelkit::io::Effort) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::Encoding
const _: () = {
    fn BC1_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC1_UNORM }
    fn BC1_UNORM_SRGB() -> texelkit::io::Encoding { texelkit::io::Encoding::BC1_UNORM_SRGB }
    fn BC2_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC2_UNORM }
    fn BC2_UNORM_SRGB() -> texelkit::io::Encoding { texelkit::io::Encoding::BC2_UNORM_SRGB }
    fn BC3_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC3_UNORM }
    fn BC3_UNORM_SRGB() -> texelkit::io::Encoding { texelkit::io::Encoding::BC3_UNORM_SRGB }
    fn BC4_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC4_UNORM }
    fn BC4_SNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC4_SNORM }
    fn BC5_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC5_UNORM }
    fn BC5_SNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC5_SNORM }
    fn BC6H_UF16() -> texelkit::io::Encoding { texelkit::io::Encoding::BC6H_UF16 }
    fn BC6H_SF16() -> texelkit::io::Encoding { texelkit::io::Encoding::BC6H_SF16 }
    fn BC7_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::BC7_UNORM }
    fn BC7_UNORM_SRGB() -> texelkit::io::Encoding { texelkit::io::Encoding::BC7_UNORM_SRGB }
    fn D16_UNORM() -> texelkit::io::Encoding { texelkit::io::Encoding::D16_UNORM }
    fn D24_UNORM_S8_UINT() -> texelkit::io::Encoding { texelkit::io::Encoding::D24_UNORM_S8_UINT }
    fn D32_FLOAT() -> texelkit::io::Encoding { texelkit::io::Encoding::D32_FLOAT }
    fn D32_FLOAT_S8X24_UINT() -> texelkit::io::Encoding { texelkit::io::Encoding::D32_FLOAT_S8X24_UINT }
    fn Video(a0: texelkit::video::VideoFormat) -> texelkit::io::Encoding { texelkit::io::Encoding::Video(a0) }
    fn all() -> impl std::iter::Iterator<Item = texelkit::io::Encoding> { <texelkit::io::Encoding>::all() }
    fn dxgi(it: texelkit::io::Encoding) -> std::option::Option<u32> { method!(<texelkit::io::Encoding>::dxgi, dxgi, it) }
    fn vulkan(it: texelkit::io::Encoding) -> std::option::Option<(&'static str, u32)> { method!(<texelkit::io::Encoding>::vulkan, vulkan, it) }
    fn webgpu(it: texelkit::io::Encoding) -> std::option::Option<&'static str> { method!(<texelkit::io::Encoding>::webgpu, webgpu, it) }
    fn has_blocks(it: texelkit::io::Encoding) -> bool { method!(<texelkit::io::Encoding>::has_blocks, has_blocks, it) }
    fn format_for(it: texelkit::io::Encoding, a1: texelkit::Format) -> texelkit::Format { method!(<texelkit::io::Encoding>::format_for, format_for, it, a1) }
    fn implements<'any>(it: texelkit::io::Encoding) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr<Err = texelkit::Error> { it }
};

// texelkit::io::Masks
const _: () = {
    fn D3dx() -> texelkit::io::Masks { texelkit::io::Masks::D3dx }
    fn Literal() -> texelkit::io::Masks { texelkit::io::Masks::Literal }
    fn exhaustive(it: &texelkit::io::Masks) { match it { texelkit::io::Masks::D3dx { .. } | texelkit::io::Masks::Literal { .. } => {} } }
    fn implements<'any>(it: texelkit::io::Masks) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::Note
const _: () = {
    fn field_kind(it: &mut texelkit::io::Note) -> *mut texelkit::io::NoteKind { &raw mut it.kind }
    fn field_text(it: &mut texelkit::io::Note) -> *mut std::string::String { &raw mut it.text }
    fn implements<'any>(it: texelkit::io::Note) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::NoteKind
const _: () = {
    fn Typeless() -> texelkit::io::NoteKind { texelkit::io::NoteKind::Typeless }
    fn MasksReversed() -> texelkit::io::NoteKind { texelkit::io::NoteKind::MasksReversed }
    fn MasksLiteral() -> texelkit::io::NoteKind { texelkit::io::NoteKind::MasksLiteral }
    fn GreyAlphaAsRg() -> texelkit::io::NoteKind { texelkit::io::NoteKind::GreyAlphaAsRg }
    fn NormalsWithoutZ() -> texelkit::io::NoteKind { texelkit::io::NoteKind::NormalsWithoutZ }
    fn GammaIgnored() -> texelkit::io::NoteKind { texelkit::io::NoteKind::GammaIgnored }
    fn SrgbUnmarked() -> texelkit::io::NoteKind { texelkit::io::NoteKind::SrgbUnmarked }
    fn FirstSurface() -> texelkit::io::NoteKind { texelkit::io::NoteKind::FirstSurface }
    fn NormalsDecoded() -> texelkit::io::NoteKind { texelkit::io::NoteKind::NormalsDecoded }
    fn PictureAsData() -> texelkit::io::NoteKind { texelkit::io::NoteKind::PictureAsData }
    fn UnsignedInSigned() -> texelkit::io::NoteKind { texelkit::io::NoteKind::UnsignedInSigned }
    fn NegativesClamped() -> texelkit::io::NoteKind { texelkit::io::NoteKind::NegativesClamped }
    fn HighlightsClamped() -> texelkit::io::NoteKind { texelkit::io::NoteKind::HighlightsClamped }
    fn AlphaFromExr() -> texelkit::io::NoteKind { texelkit::io::NoteKind::AlphaFromExr }
    fn AlphaIntoExr() -> texelkit::io::NoteKind { texelkit::io::NoteKind::AlphaIntoExr }
    fn SetAside() -> texelkit::io::NoteKind { texelkit::io::NoteKind::SetAside }
    fn Lost() -> texelkit::io::NoteKind { texelkit::io::NoteKind::Lost }
    fn MipsDropped() -> texelkit::io::NoteKind { texelkit::io::NoteKind::MipsDropped }
    fn OtherPrimaries() -> texelkit::io::NoteKind { texelkit::io::NoteKind::OtherPrimaries }
    fn SamePrimaries() -> texelkit::io::NoteKind { texelkit::io::NoteKind::SamePrimaries }
    fn HdrUnmarked() -> texelkit::io::NoteKind { texelkit::io::NoteKind::HdrUnmarked }
    fn VideoCoding() -> texelkit::io::NoteKind { texelkit::io::NoteKind::VideoCoding }
    fn Decompressed() -> texelkit::io::NoteKind { texelkit::io::NoteKind::Decompressed }
    fn OneAspect() -> texelkit::io::NoteKind { texelkit::io::NoteKind::OneAspect }
    fn Other() -> texelkit::io::NoteKind { texelkit::io::NoteKind::Other }
    fn implements<'any>(it: texelkit::io::NoteKind) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::Progress
const _: () = {
    fn supertraits(it: impl texelkit::io::Progress) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync { it }
    fn object(it: &dyn texelkit::io::Progress) {  }
    fn advance<'it, It: texelkit::io::Progress + ?Sized>(it: &'it It, a1: u64, a2: u64) { method!(<It as texelkit::io::Progress>::advance, advance, it, a1, a2) }
    impl<T> texelkit::io::Progress for Minimal<T> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync {
        fn advance(self: &Self, _: u64, _: u64) { loop {} }
    }
    impl<T> texelkit::io::Progress for Complete<T> where Self: std::fmt::Debug + std::marker::Send + std::marker::Sync {
        fn advance(self: &Self, _: u64, _: u64) { loop {} }
    }
};

// texelkit::io::ReadOptions
const _: () = {
    fn field_max_size(it: &mut texelkit::io::ReadOptions) -> *mut u64 { &raw mut it.max_size }
    fn field_masks(it: &mut texelkit::io::ReadOptions) -> *mut std::option::Option<texelkit::io::Masks> { &raw mut it.masks }
    fn field_raw(it: &mut texelkit::io::ReadOptions) -> *mut std::option::Option<(texelkit::Format, texelkit::Shape)> { &raw mut it.raw }
    fn field_encoded(it: &mut texelkit::io::ReadOptions) -> *mut std::option::Option<(texelkit::io::Encoding, texelkit::Shape)> { &raw mut it.encoded }
    fn field_video(it: &mut texelkit::io::ReadOptions) -> *mut texelkit::io::VideoOptions { &raw mut it.video }
    fn field_row_pitch(it: &mut texelkit::io::ReadOptions) -> *mut std::option::Option<u64> { &raw mut it.row_pitch }
    fn field_part(it: &mut texelkit::io::ReadOptions) -> *mut std::option::Option<std::string::String> { &raw mut it.part }
    fn implements<'any>(it: texelkit::io::ReadOptions) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::VideoOptions
const _: () = {
    fn field_matrix(it: &mut texelkit::io::VideoOptions) -> *mut std::option::Option<texelkit::video::Matrix> { &raw mut it.matrix }
    fn field_range(it: &mut texelkit::io::VideoOptions) -> *mut std::option::Option<texelkit::video::Range> { &raw mut it.range }
    fn field_siting(it: &mut texelkit::io::VideoOptions) -> *mut std::option::Option<texelkit::video::Siting> { &raw mut it.siting }
    fn implements<'any>(it: texelkit::io::VideoOptions) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::WriteOptions
const _: () = {
    fn field_replace(it: &mut texelkit::io::WriteOptions) -> *mut bool { &raw mut it.replace }
    fn field_dx9(it: &mut texelkit::io::WriteOptions) -> *mut bool { &raw mut it.dx9 }
    fn field_zstd(it: &mut texelkit::io::WriteOptions) -> *mut bool { &raw mut it.zstd }
    fn field_srgb(it: &mut texelkit::io::WriteOptions) -> *mut bool { &raw mut it.srgb }
    fn field_omit_alpha(it: &mut texelkit::io::WriteOptions) -> *mut bool { &raw mut it.omit_alpha }
    fn field_grey(it: &mut texelkit::io::WriteOptions) -> *mut bool { &raw mut it.grey }
    fn field_quality(it: &mut texelkit::io::WriteOptions) -> *mut std::option::Option<u8> { &raw mut it.quality }
    fn field_encoding(it: &mut texelkit::io::WriteOptions) -> *mut std::option::Option<texelkit::io::Encoding> { &raw mut it.encoding }
    fn field_effort(it: &mut texelkit::io::WriteOptions) -> *mut texelkit::io::Effort { &raw mut it.effort }
    fn field_video(it: &mut texelkit::io::WriteOptions) -> *mut texelkit::io::VideoOptions { &raw mut it.video }
    fn implements<'any>(it: texelkit::io::WriteOptions) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::io::decode
const _: () = {
    fn decode(a0: &mut (impl std::io::Read + std::io::Seek), a1: &texelkit::io::ReadOptions) -> texelkit::Result<texelkit::io::Decoded> { texelkit::io::decode(a0, a1) }
};

// texelkit::io::encode
const _: () = {
    fn encode(a0: &mut (impl std::io::Write + std::io::Seek), a1: texelkit::io::Container, a2: &texelkit::Image, a3: &texelkit::io::WriteOptions) -> texelkit::Result<std::vec::Vec<std::string::String>> { texelkit::io::encode(a0, a1, a2, a3) }
};

// texelkit::io::read
const _: () = {
    fn read(a0: impl std::convert::AsRef<std::path::Path>, a1: &texelkit::io::ReadOptions) -> texelkit::Result<texelkit::io::Decoded> { texelkit::io::read(a0, a1) }
};

// texelkit::io::write
const _: () = {
    fn write(a0: impl std::convert::AsRef<std::path::Path>, a1: texelkit::io::Container, a2: &texelkit::Image, a3: &texelkit::io::WriteOptions) -> texelkit::Result<std::vec::Vec<std::string::String>> { texelkit::io::write(a0, a1, a2, a3) }
};

use texelkit::recipe as _;

// texelkit::recipe::Assembly
const _: () = {
    fn Array() -> texelkit::recipe::Assembly { texelkit::recipe::Assembly::Array }
    fn Cube() -> texelkit::recipe::Assembly { texelkit::recipe::Assembly::Cube }
    fn Volume() -> texelkit::recipe::Assembly { texelkit::recipe::Assembly::Volume }
    fn Mips() -> texelkit::recipe::Assembly { texelkit::recipe::Assembly::Mips }
    fn Channels() -> texelkit::recipe::Assembly { texelkit::recipe::Assembly::Channels }
    fn join(it: texelkit::recipe::Assembly, a1: &[(impl std::convert::AsRef<std::path::Path>, texelkit::io::Decoded)]) -> texelkit::Result<texelkit::io::Decoded> { method!(<texelkit::recipe::Assembly>::join, join, it, a1) }
    fn split(it: texelkit::recipe::Assembly, a1: &texelkit::io::Decoded) -> texelkit::Result<std::vec::Vec<(std::string::String, texelkit::io::Decoded)>> { method!(<texelkit::recipe::Assembly>::split, split, it, a1) }
    fn implements<'any>(it: texelkit::recipe::Assembly) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::recipe::Choice
const _: () = {
    fn Auto() -> texelkit::recipe::Choice { texelkit::recipe::Choice::Auto }
    fn Gpu() -> texelkit::recipe::Choice { texelkit::recipe::Choice::Gpu }
    fn Cpu() -> texelkit::recipe::Choice { texelkit::recipe::Choice::Cpu }
    fn Reference() -> texelkit::recipe::Choice { texelkit::recipe::Choice::Reference }
    fn implements<'any>(it: texelkit::recipe::Choice) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::recipe::Comparison
const _: () = {
    fn field_texels(it: &mut texelkit::recipe::Comparison) -> *mut u64 { &raw mut it.texels }
    fn field_difference(it: &mut texelkit::recipe::Comparison) -> *mut texelkit::reference::Difference { &raw mut it.difference }
    fn field_largest_in_codes(it: &mut texelkit::recipe::Comparison) -> *mut std::option::Option<u64> { &raw mut it.largest_in_codes }
    fn field_psnr(it: &mut texelkit::recipe::Comparison) -> *mut f64 { &raw mut it.psnr }
    fn new(a0: &texelkit::io::Decoded, a1: &texelkit::io::Decoded) -> texelkit::Result<texelkit::recipe::Comparison> { <texelkit::recipe::Comparison>::new(a0, a1) }
    fn is_within<'it>(it: &'it texelkit::recipe::Comparison, a1: f64) -> bool { method!(<texelkit::recipe::Comparison>::is_within, is_within, it, a1) }
    fn picture<'it>(it: &'it texelkit::recipe::Comparison) -> texelkit::Result<texelkit::Image> { method!(<texelkit::recipe::Comparison>::picture, picture, it) }
    fn implements<'any>(it: texelkit::recipe::Comparison) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::recipe::Curve
const _: () = {
    fn ValuesKept() -> texelkit::recipe::Curve { texelkit::recipe::Curve::ValuesKept }
    fn CodesKept() -> texelkit::recipe::Curve { texelkit::recipe::Curve::CodesKept }
    fn BothWays() -> texelkit::recipe::Curve { texelkit::recipe::Curve::BothWays }
    fn Decoded() -> texelkit::recipe::Curve { texelkit::recipe::Curve::Decoded }
    fn Encoded() -> texelkit::recipe::Curve { texelkit::recipe::Curve::Encoded }
    fn Hdr(from: texelkit::Transfer, to: texelkit::Transfer) -> texelkit::recipe::Curve { texelkit::recipe::Curve::Hdr { from, to } }
    fn implements<'any>(it: texelkit::recipe::Curve) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::recipe::Devices
const _: () = {
    fn new(a0: texelkit::recipe::Choice) -> texelkit::recipe::Devices { <texelkit::recipe::Devices>::new(a0) }
    fn only(a0: std::sync::Arc<dyn texelkit::Device>) -> texelkit::recipe::Devices { <texelkit::recipe::Devices>::only(a0) }
    fn measure<'it>(it: &'it texelkit::recipe::Devices, a1: &texelkit::Image, a2: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { method!(<texelkit::recipe::Devices>::measure, measure, it, a1, a2) }
    fn implements<'any>(it: texelkit::recipe::Devices) -> impl std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::recipe::Disk
const _: () = {
    fn Disk() -> texelkit::recipe::Disk { texelkit::recipe::Disk }
    fn implements<'any>(it: texelkit::recipe::Disk) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + texelkit::Files { it }
};

// texelkit::recipe::Recipe
const _: () = {
    fn field_container(it: &mut texelkit::recipe::Recipe) -> *mut texelkit::io::Container { &raw mut it.container }
    fn field_edit(it: &mut texelkit::recipe::Recipe) -> *mut texelkit::Edit { &raw mut it.edit }
    fn field_format(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::Format> { &raw mut it.format }
    fn field_encoding(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::io::Encoding> { &raw mut it.encoding }
    fn field_keep_compressed(it: &mut texelkit::recipe::Recipe) -> *mut bool { &raw mut it.keep_compressed }
    fn field_effort(it: &mut texelkit::recipe::Recipe) -> *mut texelkit::io::Effort { &raw mut it.effort }
    fn field_progress(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<std::sync::Arc<dyn texelkit::io::Progress>> { &raw mut it.progress }
    fn field_video(it: &mut texelkit::recipe::Recipe) -> *mut texelkit::io::VideoOptions { &raw mut it.video }
    fn field_mips(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::Mips> { &raw mut it.mips }
    fn field_surface(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<(u32, u32)> { &raw mut it.surface }
    fn field_assign_transfer(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::Transfer> { &raw mut it.assign_transfer }
    fn field_convert_transfer(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::Transfer> { &raw mut it.convert_transfer }
    fn field_white(it: &mut texelkit::recipe::Recipe) -> *mut f64 { &raw mut it.white }
    fn field_assign_primaries(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::Primaries> { &raw mut it.assign_primaries }
    fn field_convert_primaries(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<texelkit::Primaries> { &raw mut it.convert_primaries }
    fn field_dx9(it: &mut texelkit::recipe::Recipe) -> *mut bool { &raw mut it.dx9 }
    fn field_zstd(it: &mut texelkit::recipe::Recipe) -> *mut bool { &raw mut it.zstd }
    fn field_quality(it: &mut texelkit::recipe::Recipe) -> *mut std::option::Option<u8> { &raw mut it.quality }
    fn field_verify(it: &mut texelkit::recipe::Recipe) -> *mut bool { &raw mut it.verify }
    fn field_refuse_loss(it: &mut texelkit::recipe::Recipe) -> *mut bool { &raw mut it.refuse_loss }
    fn field_replace(it: &mut texelkit::recipe::Recipe) -> *mut bool { &raw mut it.replace }
    fn field_devices(it: &mut texelkit::recipe::Recipe) -> *mut std::sync::Arc<texelkit::recipe::Devices> { &raw mut it.devices }
    fn write<'it>(it: &'it texelkit::recipe::Recipe, a1: texelkit::io::Decoded, a2: impl std::convert::AsRef<std::path::Path>) -> texelkit::Result<texelkit::recipe::Report> { method!(<texelkit::recipe::Recipe>::write, write, it, a1, a2) }
    fn encode<'it>(it: &'it texelkit::recipe::Recipe, a1: texelkit::io::Decoded, a2: &mut (impl std::io::Write + std::io::Seek)) -> texelkit::Result<texelkit::recipe::Report> { method!(<texelkit::recipe::Recipe>::encode, encode, it, a1, a2) }
    fn convert(a0: texelkit::io::Container) -> texelkit::recipe::Recipe { <texelkit::recipe::Recipe>::convert(a0) }
    fn edit(a0: texelkit::io::Container, a1: texelkit::Edit) -> texelkit::recipe::Recipe { <texelkit::recipe::Recipe>::edit(a0, a1) }
    fn implements<'any>(it: texelkit::recipe::Recipe) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin { it }
};

// texelkit::recipe::Report
const _: () = {
    fn field_shape(it: &mut texelkit::recipe::Report) -> *mut texelkit::Shape { &raw mut it.shape }
    fn field_format(it: &mut texelkit::recipe::Report) -> *mut texelkit::Format { &raw mut it.format }
    fn field_encoding(it: &mut texelkit::recipe::Report) -> *mut std::option::Option<texelkit::io::Encoding> { &raw mut it.encoding }
    fn field_meaning(it: &mut texelkit::recipe::Report) -> *mut texelkit::Meaning { &raw mut it.meaning }
    fn field_device(it: &mut texelkit::recipe::Report) -> *mut std::string::String { &raw mut it.device }
    fn field_curve(it: &mut texelkit::recipe::Report) -> *mut texelkit::recipe::Curve { &raw mut it.curve }
    fn field_difference(it: &mut texelkit::recipe::Report) -> *mut std::option::Option<texelkit::reference::Difference> { &raw mut it.difference }
    fn field_notes(it: &mut texelkit::recipe::Report) -> *mut std::vec::Vec<texelkit::io::Note> { &raw mut it.notes }
    fn implements<'any>(it: texelkit::recipe::Report) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

use texelkit::reference as _;

// texelkit::reference::Channel
const _: () = {
    fn new(a0: texelkit::Kind, a1: u32) -> texelkit::Result<texelkit::reference::Channel> { <texelkit::reference::Channel>::new(a0, a1) }
    fn unpack(it: texelkit::reference::Channel, a1: u32) -> f32 { method!(<texelkit::reference::Channel>::unpack, unpack, it, a1) }
    fn pack(it: texelkit::reference::Channel, a1: f32, a2: texelkit::Rounding) -> u32 { method!(<texelkit::reference::Channel>::pack, pack, it, a1, a2) }
    fn implements<'any>(it: texelkit::reference::Channel) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::reference::Color
const _: () = {
    fn Float(a0: [f32; 4]) -> texelkit::reference::Color { texelkit::reference::Color::Float(a0) }
    fn Uint(a0: [u32; 4]) -> texelkit::reference::Color { texelkit::reference::Color::Uint(a0) }
    fn Sint(a0: [i32; 4]) -> texelkit::reference::Color { texelkit::reference::Color::Sint(a0) }
    fn exhaustive(it: &texelkit::reference::Color) { match it { texelkit::reference::Color::Float { .. } | texelkit::reference::Color::Uint { .. } | texelkit::reference::Color::Sint { .. } => {} } }
    fn values(it: texelkit::reference::Color) -> [f64; 4] { method!(<texelkit::reference::Color>::values, values, it) }
    fn implements<'any>(it: texelkit::reference::Color) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::reference::Difference
const _: () = {
    fn field_texels(it: &mut texelkit::reference::Difference) -> *mut u64 { &raw mut it.texels }
    fn field_first(it: &mut texelkit::reference::Difference) -> *mut std::option::Option<usize> { &raw mut it.first }
    fn field_largest(it: &mut texelkit::reference::Difference) -> *mut f64 { &raw mut it.largest }
    fn field_largest_codes(it: &mut texelkit::reference::Difference) -> *mut std::option::Option<u64> { &raw mut it.largest_codes }
    fn field_mean_squared(it: &mut texelkit::reference::Difference) -> *mut f64 { &raw mut it.mean_squared }
    fn field_beyond_tolerance(it: &mut texelkit::reference::Difference) -> *mut u64 { &raw mut it.beyond_tolerance }
    fn implements<'any>(it: texelkit::reference::Difference) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::reference::Fixed
const _: () = {
    fn new(a0: u32, a1: u32) -> texelkit::Result<texelkit::reference::Fixed> { <texelkit::reference::Fixed>::new(a0, a1) }
    fn pack(it: texelkit::reference::Fixed, a1: f32) -> i32 { method!(<texelkit::reference::Fixed>::pack, pack, it, a1) }
    fn unpack(it: texelkit::reference::Fixed, a1: i32) -> f32 { method!(<texelkit::reference::Fixed>::unpack, unpack, it, a1) }
    fn implements<'any>(it: texelkit::reference::Fixed) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::reference::Reference
const _: () = {
    fn Reference() -> texelkit::reference::Reference { texelkit::reference::Reference }
    fn implements<'any>(it: texelkit::reference::Reference) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + texelkit::Device { it }
};

// texelkit::reference::compare
const _: () = {
    fn compare(a0: &texelkit::Image, a1: &texelkit::Image) -> texelkit::Result<texelkit::reference::Difference> { texelkit::reference::compare(a0, a1) }
};

// texelkit::reference::convert
const _: () = {
    fn convert(a0: &texelkit::Image, a1: texelkit::Format, a2: &texelkit::Edit) -> texelkit::Result<texelkit::Image> { texelkit::reference::convert(a0, a1, a2) }
};

// texelkit::reference::edit
const _: () = {
    fn edit(a0: &mut texelkit::Image, a1: &texelkit::Edit) -> texelkit::Result<()> { texelkit::reference::edit(a0, a1) }
};

// texelkit::reference::measure
const _: () = {
    fn measure(a0: &texelkit::Image, a1: &texelkit::Region) -> texelkit::Result<texelkit::Statistics> { texelkit::reference::measure(a0, a1) }
};

// texelkit::reference::pack
const _: () = {
    fn pack(a0: texelkit::Format, a1: texelkit::reference::Color, a2: texelkit::Rounding) -> texelkit::Result<u128> { texelkit::reference::pack(a0, a1, a2) }
};

// texelkit::reference::unpack
const _: () = {
    fn unpack(a0: texelkit::Format, a1: u128) -> texelkit::reference::Color { texelkit::reference::unpack(a0, a1) }
};

use texelkit::video as _;

// texelkit::video::Coding
const _: () = {
    fn field_matrix(it: &mut texelkit::video::Coding) -> *mut texelkit::video::Matrix { &raw mut it.matrix }
    fn field_range(it: &mut texelkit::video::Coding) -> *mut texelkit::video::Range { &raw mut it.range }
    fn field_siting(it: &mut texelkit::video::Coding) -> *mut texelkit::video::Siting { &raw mut it.siting }
    fn new(a0: texelkit::video::Matrix, a1: texelkit::video::Range, a2: texelkit::video::Siting) -> texelkit::video::Coding { <texelkit::video::Coding>::new(a0, a1, a2) }
    fn implements<'any>(it: texelkit::video::Coding) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::video::Frame
const _: () = {
    fn new<'a>(a0: texelkit::video::Video, a1: &[(&'a [u8], usize)]) -> texelkit::Result<texelkit::video::Frame<'a>> { <texelkit::video::Frame<'a>>::new(a0, a1) }
    fn packed<'a>(a0: texelkit::video::Video, a1: &'a [u8], a2: std::option::Option<usize>) -> texelkit::Result<texelkit::video::Frame<'a>> { <texelkit::video::Frame<'a>>::packed(a0, a1, a2) }
    fn video<'a, 'it>(it: &'it texelkit::video::Frame<'a>) -> texelkit::video::Video { method!(<texelkit::video::Frame<'a>>::video, video, it) }
    fn implements<'a, 'any>(it: texelkit::video::Frame<'a>) -> impl std::clone::Clone + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
    fn implements_2<'any>(it: texelkit::video::Frame<'_>) -> impl std::fmt::Debug { it }
};

// texelkit::video::Matrix
const _: () = {
    fn Bt601() -> texelkit::video::Matrix { texelkit::video::Matrix::Bt601 }
    fn Bt709() -> texelkit::video::Matrix { texelkit::video::Matrix::Bt709 }
    fn Bt2020() -> texelkit::video::Matrix { texelkit::video::Matrix::Bt2020 }
    fn implements<'any>(it: texelkit::video::Matrix) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::video::Range
const _: () = {
    fn Limited() -> texelkit::video::Range { texelkit::video::Range::Limited }
    fn Full() -> texelkit::video::Range { texelkit::video::Range::Full }
    fn implements<'any>(it: texelkit::video::Range) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::video::Siting
const _: () = {
    fn Left() -> texelkit::video::Siting { texelkit::video::Siting::Left }
    fn Center() -> texelkit::video::Siting { texelkit::video::Siting::Center }
    fn TopLeft() -> texelkit::video::Siting { texelkit::video::Siting::TopLeft }
    fn Nearest() -> texelkit::video::Siting { texelkit::video::Siting::Nearest }
    fn implements<'any>(it: texelkit::video::Siting) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::video::Video
const _: () = {
    fn field_format(it: &mut texelkit::video::Video) -> *mut texelkit::video::VideoFormat { &raw mut it.format }
    fn field_width(it: &mut texelkit::video::Video) -> *mut u32 { &raw mut it.width }
    fn field_height(it: &mut texelkit::video::Video) -> *mut u32 { &raw mut it.height }
    fn field_coding(it: &mut texelkit::video::Video) -> *mut texelkit::video::Coding { &raw mut it.coding }
    fn new(a0: texelkit::video::VideoFormat, a1: u32, a2: u32) -> texelkit::video::Video { <texelkit::video::Video>::new(a0, a1, a2) }
    fn with_coding(it: texelkit::video::Video, a1: texelkit::video::Coding) -> texelkit::video::Video { method!(<texelkit::video::Video>::with_coding, with_coding, it, a1) }
    fn bytes<'it>(it: &'it texelkit::video::Video) -> u64 { method!(<texelkit::video::Video>::bytes, bytes, it) }
    fn implements<'any>(it: texelkit::video::Video) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::video::VideoFormat
const _: () = {
    fn NV12() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::NV12 }
    fn P010() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::P010 }
    fn P016() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::P016 }
    fn I420() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::I420 }
    fn YUY2() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::YUY2 }
    fn UYVY() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::UYVY }
    fn Y210() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::Y210 }
    fn Y216() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::Y216 }
    fn AYUV() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::AYUV }
    fn Y410() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::Y410 }
    fn Y416() -> texelkit::video::VideoFormat { texelkit::video::VideoFormat::Y416 }
    fn ALL() -> &'static [texelkit::video::VideoFormat] { const { <texelkit::video::VideoFormat>::ALL } }
    fn bits(it: texelkit::video::VideoFormat) -> u32 { method!(<texelkit::video::VideoFormat>::bits, bits, it) }
    fn implements<'any>(it: texelkit::video::VideoFormat) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

use texelkit::wgsl as _;

// texelkit::wgsl::Tables
const _: () = {
    fn Compact() -> texelkit::wgsl::Tables { texelkit::wgsl::Tables::Compact }
    fn Indexed() -> texelkit::wgsl::Tables { texelkit::wgsl::Tables::Indexed }
    fn library(it: texelkit::wgsl::Tables) -> &'static str { method!(<texelkit::wgsl::Tables>::library, library, it) }
    fn for_formats(it: texelkit::wgsl::Tables, a1: &[texelkit::Format]) -> std::string::String { method!(<texelkit::wgsl::Tables>::for_formats, for_formats, it, a1) }
    fn implements<'any>(it: texelkit::wgsl::Tables) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it }
};

// texelkit::wgsl::for_formats
const _: () = {
    fn for_formats(a0: &[texelkit::Format]) -> std::string::String { texelkit::wgsl::for_formats(a0) }
};

// texelkit::wgsl::library
const _: () = {
    fn library() -> &'static str { texelkit::wgsl::library() }
};
