//! What `texelkit convert IN.png -o OUT.ktx2 --mips --force` does, as a build script would call it.
//!
//! `cargo run --example png_to_ktx2 --no-default-features --features pictures -- IN.png OUT.ktx2`

use texelkit::{Mips, io, io::Container, recipe::Recipe};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (input, output) = std::env::args_os().nth(1).zip(std::env::args_os().nth(2)).ok_or("give IN.png OUT.ktx2")?;
    let recipe = Recipe::convert(Container::Ktx2).with_mips(Mips::default()).with_replace(true);
    let report = recipe.write(io::read(input, &Default::default())?, output)?;
    report.notes.iter().for_each(|note| eprintln!("note: {note}"));
    Ok(())
}
