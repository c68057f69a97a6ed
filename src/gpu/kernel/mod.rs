//! What a dispatch needs: something to compute, its pipeline, its numbers, and the tables that kernels share.

pub mod bakery;
pub mod cache;
pub mod drawing;
pub mod jobs;
pub mod pool;
pub mod tables;
pub mod task;
mod verdict;
pub mod workload;
