//! All that an editor keeps from one call to the next.

use std::sync::OnceLock;

use super::{
    super::device::context::Context,
    drawing::Drawings,
    gl_barrier::GlBarrier,
    gl_mips::GlMips,
    jobs::Jobs,
    pictures::Pictures,
    pipeline_cache::PipelineCache,
    pool::Pool,
    scratch::{ScratchPool, StorageBuffer},
    srgb_tables::SrgbTables,
};
use crate::{
    Result,
    commands::{Builder, DeviceInfo, TableCache},
    kernel::{
        access::Access,
        measure::{COVERAGE_WORDS, TALLY_WORDS},
    },
};

const DEFAULT_SCRATCH_LIMIT: u64 = 16 << 20;

/// Enough for any tile of one texel, with the rows above it that a mip reads.
const SMALLEST_SCRATCH_LIMIT: u64 = 64 << 10;

#[derive(Debug)]
pub struct Engine {
    pub context: Context,
    pub info: DeviceInfo,
    pub(super) table_cache: TableCache,
    pub(super) pipelines: PipelineCache,
    pub(super) drawings: Drawings,
    pub(super) jobs: Jobs,
    pub(super) pool: Pool,
    pub(super) pictures: Pictures,
    pub(super) srgb_tables: SrgbTables,
    pub(super) gl_barrier: Option<GlBarrier>,
    pub(super) gl_mips: GlMips,
    scratch: ScratchPool,
    tally: OnceLock<StorageBuffer>,
}

impl Engine {
    pub fn new(context: Context) -> Result<Self> {
        let limits = context.device.limits();
        let workarounds = context.workarounds;
        let info = DeviceInfo {
            workarounds,
            tuning: workarounds.tuning(limits.max_storage_buffers_per_shader_stage),
            scratch_limit: 0,
            // Kernels count bytes in 32 bits.
            largest_binding: limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(1 << 31),
            most_sampled_textures: limits.max_sampled_textures_per_shader_stage as usize,
            tile_texture_side: None,
        };
        let (jobs, srgb_tables, gl_barrier) = context.catching(|| {
            let gl_barrier = workarounds.omits_copy_barriers.then(|| GlBarrier::new(&context.device));
            Ok((Jobs::new(&context, info.tuning), SrgbTables::new(&context), gl_barrier))
        })?;
        let engine = Self {
            context,
            info,
            table_cache: TableCache::default(),
            pipelines: PipelineCache::new(),
            drawings: Drawings::default(),
            jobs,
            pool: Pool::default(),
            pictures: Pictures::default(),
            srgb_tables,
            gl_barrier,
            gl_mips: GlMips::default(),
            scratch: ScratchPool::default(),
            tally: OnceLock::new(),
        };
        Ok(engine.with_scratch_limit(DEFAULT_SCRATCH_LIMIT).with_tile_texture(true))
    }

    pub fn with_scratch_limit(mut self, bytes: u64) -> Self {
        self.info.scratch_limit = bytes.max(SMALLEST_SCRATCH_LIMIT).min(self.info.largest_binding).min(1 << 30) & !255;
        Self { scratch: ScratchPool::default(), ..self }
    }

    /// Says whether an image's tiles are to be edited in an R32Uint storage texture, where the device has those.
    pub fn with_tile_texture(mut self, is_wanted: bool) -> Self {
        let side = self.context.device.limits().max_texture_dimension_2d;
        self.info.tile_texture_side = (is_wanted && self.context.has_read_write_storage()).then_some(side);
        self
    }

    /// For commands whose operations read no textures.
    pub fn builder(&self) -> Builder<'_> {
        Builder::new(&self.info, &self.table_cache, Vec::new())
    }

    /// Waits until it is known of each kernel so far whether the device has accepted it.
    pub async fn settled(&self) {
        self.pipelines.settled().await;
    }

    pub(super) fn scratch(&self, bytes: u64) -> Result<StorageBuffer> {
        let layout = self.pipelines.layout(&self.context, Access::Buffer);
        self.scratch.get(&self.context, bytes, self.info.scratch_limit, &layout)
    }

    /// What measurements count into. Like the scratch buffer, it holds nothing from one submission to the next.
    pub(super) fn tally(&self) -> Result<StorageBuffer> {
        if let Some(tally) = self.tally.get() {
            return Ok(tally.clone());
        }
        let tally = self.new_buffer("texelkit tally", TALLY_WORDS.max(COVERAGE_WORDS) as u64 * 4)?;
        Ok(self.tally.get_or_init(|| tally).clone())
    }

    /// One that kernels can bind as they do the scratch buffer.
    pub(super) fn new_buffer(&self, label: &str, bytes: u64) -> Result<StorageBuffer> {
        StorageBuffer::new(&self.context, label, bytes, &self.pipelines.layout(&self.context, Access::Buffer))
    }
}
