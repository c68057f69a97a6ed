//! The benchmark. `benches/run` builds it and runs each section.

mod command;
#[cfg(feature = "peers")]
mod cpu;
mod gpu;
mod measure;
#[cfg(feature = "peers")]
mod peers;

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        #[cfg(feature = "peers")]
        Some("cpu") => cpu::run(),
        #[cfg(feature = "peers")]
        Some("command") => command::against(peers::directxtex_file),
        Some("scale") => command::scale(),
        Some("gpu") => gpu::run(),
        _ => anyhow::bail!("usage: texelkit-bench cpu|command|scale|gpu"),
    }
}
