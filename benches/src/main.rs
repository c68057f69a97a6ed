//! The benchmark. `benches/run` builds it and runs each section.

mod command;
#[cfg(feature = "peers")]
mod cpu;
#[cfg(feature = "peers")]
mod filters;
mod gpu;
mod gpu_editing;
mod measure;
#[cfg(feature = "peers")]
mod peers;
mod rig;

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        #[cfg(feature = "peers")]
        Some("cpu") => cpu::run(),
        #[cfg(feature = "peers")]
        Some("command") => command::against(peers::directxtex_file),
        #[cfg(feature = "peers")]
        Some("filters") => filters::run(),
        Some("editing") => gpu_editing::run(),
        Some("scale") => command::scale(),
        Some("gpu") => gpu::run(),
        _ => anyhow::bail!("usage: texelkit-bench cpu|filters|command|scale|gpu|editing"),
    }
}
