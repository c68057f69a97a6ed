//! The benchmark. `benches/run` builds it and runs each section.

mod command;
#[cfg(feature = "peers")]
mod cpu;
mod files;
#[cfg(feature = "peers")]
mod filters;
mod folder;
mod gpu;
mod gpu_editing;
mod gpu_routes;
mod measure;
#[cfg(feature = "peers")]
mod peers;
mod rig;
mod video;

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        #[cfg(feature = "peers")]
        Some("cpu") => cpu::run(false),
        #[cfg(feature = "peers")]
        Some("avx2") => cpu::run(true),
        #[cfg(feature = "peers")]
        Some("command") => command::against(peers::directxtex_file),
        #[cfg(feature = "peers")]
        Some("filters") => filters::run(),
        #[cfg(feature = "peers")]
        Some("video") => video::on_cpu(),
        Some("gpu-video") => video::on_gpu(),
        Some("editing") => gpu_editing::run(),
        Some("routes") => gpu_routes::run(),
        Some("files") => files::run(),
        Some("mips") => command::mips(),
        Some("scale") => command::scale(),
        Some("gpu") => gpu::run(),
        _ => anyhow::bail!("there is no such section; benches/run lists them"),
    }
}
