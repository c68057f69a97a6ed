//! All that a driver or one of wgpu's back ends needs differently. No other file asks which one it is running on.
//!
//! A format that a Direct3D driver lacks needs no flag, because `gpu/texture/typeless.rs` asks the driver about it.

use crate::kernel::Tuning;

/// What wgpu says of an adapter.
#[derive(Default)]
pub struct Driver<'a> {
    /// As `WGPU_BACKEND` spells it.
    pub backend: &'a str,
    pub name: &'a str,
    pub version: &'a str,
    pub is_software: bool,
}

/// Each is false on a driver without the fault.
#[derive(Clone, Copy, Debug)]
pub struct Workarounds {
    // Software drivers. `TEXELKIT_AS_HARDWARE` turns these off, so that tests can run what hardware gets.
    /// Decoding 4:2:0 video takes three times as long unless a thread loads each row of chroma once, for two columns.
    costly_chroma_loads: bool,
    /// Indexing a constant array is slow, and llvmpipe can take minutes to compile it, even where it stands in for hardware.
    pub slow_constant_arrays: bool,

    // llvmpipe, under Vulkan and GL.
    /// It silently ends a thread's loops after 65,535 rounds in all.
    cuts_loops: bool,
    /// It compiles a kernel anew for each dispatch, in about 0.3 s, if a branch depends on uniforms alone.
    specialises_kernels: bool,

    // SwiftShader.
    /// Storing or drawing an infinity as a small float makes a NaN.
    spoils_infinity: bool,
    /// It resolves by the image's format and not by the view's.
    #[allow(dead_code, reason = "a build may lack the Vulkan back end")]
    pub resolves_by_image_format: bool,
    /// It decodes a compressed texture for a draw, and not for a compute shader.
    pub decodes_blocks_only_in_draws: bool,

    // Metal and DX12. `TEXELKIT_AS_BACKEND` turns the first two on elsewhere, so that tests can see what they record.
    /// wgpu loses a Metal device over too many command buffers that have not been submitted.
    pub limits_command_buffers: bool,
    /// wgpu leaves out DX12's barrier after a read-only or write-only storage use.
    pub omits_uav_barriers: bool,
    /// Direct3D views a typeless format of several channels as R32_UINT for storage alone.
    pub casts_only_for_storage: bool,

    // GL.
    /// wgpu leaves out the barriers between a shader's writes and a copy.
    pub omits_copy_barriers: bool,
    /// Sampling a view narrows the texture's own range of mips, and a mip outside that range, bound as storage, reads as zeros
    /// and drops its stores. So one mip cannot be storage while another is sampled.
    pub sampling_narrows_mips: bool,
    /// wgpu binds only 2D textures and arrays as storage.
    pub stores_only_2d: bool,
    /// wgpu makes a 1D texture as a 2D one, which a shader then reads as zeros.
    pub cannot_sample_1d: bool,
    /// wgpu can neither bind a cube's faces as layers nor copy them out.
    pub cannot_read_cubes: bool,
    /// Before wgpu 31, a square texture with layers in sixes becomes a cube.
    pub guesses_cubes: bool,
    /// Texels are copied out through a framebuffer, which holds no depth or shared exponent and clamps SNORM at zero.
    pub copies_through_framebuffer: bool,
    /// wgpu copies a volume's slices correctly only from the first.
    pub copies_volumes_from_first_slice: bool,
    /// OpenGL ES has read-write storage for the three R32 formats alone, and wgpu offers it for more.
    pub overstates_read_write_storage: bool,
}

impl Workarounds {
    pub fn of(driver: &Driver<'_>) -> Self {
        let posed_backend = std::env::var("TEXELKIT_AS_BACKEND").unwrap_or_default();
        let acts_as = |backend: &str| driver.backend == backend || posed_backend == backend;
        let is_software = driver.is_software && std::env::var_os("TEXELKIT_AS_HARDWARE").is_none();
        let is_llvmpipe = driver.name.starts_with("llvmpipe");
        let is_swiftshader = driver.name.starts_with("SwiftShader");
        let is_gl = driver.backend == "gl";
        Self {
            costly_chroma_loads: is_software,
            slow_constant_arrays: is_software || is_llvmpipe,
            cuts_loops: is_llvmpipe,
            specialises_kernels: is_llvmpipe,
            spoils_infinity: is_swiftshader,
            resolves_by_image_format: is_swiftshader,
            decodes_blocks_only_in_draws: is_swiftshader,
            limits_command_buffers: acts_as("metal"),
            omits_uav_barriers: acts_as("dx12"),
            casts_only_for_storage: driver.backend == "dx12",
            omits_copy_barriers: is_gl,
            sampling_narrows_mips: is_gl,
            stores_only_2d: is_gl,
            cannot_sample_1d: is_gl,
            cannot_read_cubes: is_gl,
            guesses_cubes: is_gl,
            copies_through_framebuffer: is_gl,
            copies_volumes_from_first_slice: is_gl,
            overstates_read_write_storage: is_gl && driver.version.contains(" ES"),
        }
    }

    /// What a kernel's text depends on.
    pub fn tuning(&self, most_storage_buffers: u32) -> Tuning {
        Tuning {
            // With the tables as storage, a kernel may bind five storage buffers.
            uniform_tables: most_storage_buffers < 5,
            costly_chroma_loads: self.costly_chroma_loads,
            spoils_infinity: self.spoils_infinity,
            cuts_loops: self.cuts_loops,
            specialises_kernels: self.specialises_kernels,
        }
    }
}
