//! All that a driver or one of wgpu's back ends needs differently. No other file asks which one it is running on.
//!
//! A format that a Direct3D driver lacks needs no flag, because `texture/typeless.rs` asks the driver about it.

use super::super::wgpu::{self, Backend};
use crate::wgsl::kernel::Tuning;

/// Each is false on a driver without the fault.
#[derive(Clone, Copy, Debug)]
pub struct Workarounds {
    // Software drivers.
    /// A thread is costly to start, so each takes many texels. `TEXELKIT_AS_HARDWARE` turns this group off, so that tests
    /// can run what hardware gets.
    costly_threads: bool,
    /// A copy is far cheaper than sampling a texture and finding its codes again.
    pub costly_sampling: bool,
    /// llvmpipe reads a uniform buffer faster than a storage buffer.
    costly_storage_reads: bool,
    /// Indexing a constant array is slow, and llvmpipe can take minutes to compile it, even where it stands in for hardware.
    pub slow_constant_arrays: bool,

    // llvmpipe, under Vulkan and GL.
    /// It silently ends a thread's loops after 65,535 rounds in all.
    cuts_loops: bool,
    /// It compiles a kernel anew for each dispatch if a branch depends on uniforms alone.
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
    /// Sampling a view narrows the texture's own range of mips. So one mip cannot be storage while another is sampled.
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
    pub fn of(info: &wgpu::AdapterInfo) -> Self {
        let posed_backend = std::env::var("TEXELKIT_AS_BACKEND").unwrap_or_default();
        let acts_as = |backend: Backend| info.backend == backend || posed_backend == backend.to_str();
        let is_software =
            info.device_type == wgpu::DeviceType::Cpu && std::env::var_os("TEXELKIT_AS_HARDWARE").is_none();
        let is_llvmpipe = info.name.starts_with("llvmpipe");
        let is_swiftshader = info.name.starts_with("SwiftShader");
        let is_gl = info.backend == Backend::Gl;
        Self {
            costly_threads: is_software,
            costly_sampling: is_software,
            costly_storage_reads: is_software && is_llvmpipe,
            slow_constant_arrays: is_software || is_llvmpipe,
            cuts_loops: is_llvmpipe,
            specialises_kernels: is_llvmpipe,
            spoils_infinity: is_swiftshader,
            resolves_by_image_format: is_swiftshader,
            decodes_blocks_only_in_draws: is_swiftshader,
            limits_command_buffers: acts_as(Backend::Metal),
            omits_uav_barriers: acts_as(Backend::Dx12),
            casts_only_for_storage: info.backend == Backend::Dx12,
            omits_copy_barriers: is_gl,
            sampling_narrows_mips: is_gl,
            stores_only_2d: is_gl,
            cannot_sample_1d: is_gl,
            cannot_read_cubes: is_gl,
            guesses_cubes: is_gl,
            copies_through_framebuffer: is_gl,
            copies_volumes_from_first_slice: is_gl,
            overstates_read_write_storage: is_gl && info.driver_info.contains(" ES"),
        }
    }

    /// What a kernel's text depends on.
    pub fn tuning(&self, limits: &wgpu::Limits) -> Tuning {
        let threads = if self.costly_threads { Tuning::SOFTWARE } else { Tuning::HARDWARE };
        Tuning {
            // With the tables as storage, a kernel may bind five storage buffers.
            uniform_tables: self.costly_storage_reads || limits.max_storage_buffers_per_shader_stage < 5,
            spoils_infinity: self.spoils_infinity,
            cuts_loops: self.cuts_loops,
            specialises: self.specialises_kernels,
            ..threads
        }
    }
}
