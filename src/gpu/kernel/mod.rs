//! What a dispatch needs: something to compute, its pipeline, its numbers, and the tables that kernels share.

pub mod drawing;
pub mod jobs;
pub mod pipeline_cache;
pub mod pool;
pub mod srgb_tables;
pub mod table_cache;
pub mod task;
pub mod workload;
