//! A decoded file to an encoded one, as the command does it: the colour rule, alpha, mips and the choice of device.
//!
//! ```
//! use texelkit::{Format, Image, Mips, Shape, io::{self, Container}, recipe::Recipe};
//! # let mut file = std::io::Cursor::new(Vec::new());
//! # let mut output = std::io::Cursor::new(Vec::new());
//! # io::encode(&mut file, Container::Dds, &Image::zeroed(Format::R8G8B8A8_UNORM, Shape::d2(8, 8))?, &Default::default())?;
//! let recipe = Recipe::convert(Container::Ktx2).with_format(Format::B5G6R5_UNORM).with_mips(Mips::default());
//! let report = recipe.encode(io::decode(&mut file, &Default::default())?, &mut output)?;
//! assert_eq!(report.shape.mips, 4);
//! assert_eq!(report.notes[0].text, "B5G6R5_UNORM has no alpha, so it is dropped");
//! # Ok::<(), texelkit::Error>(())
//! ```

mod alpha;
mod assembly;
mod channels;
mod colour;
mod comparison;
mod devices;
mod disk;
mod geometry;
mod hints;
mod output_plan;
mod overflow;
mod preserve;
mod primaries;
mod process;
mod report;
mod settings;
mod texels;
mod write;

pub use assembly::Assembly;
pub use colour::Curve;
pub use comparison::Comparison;
pub use devices::{Choice, Devices};
pub use disk::Disk;
pub use report::Report;
pub use settings::Recipe;
