//! Files to images and back.
//!
//! Reading and writing keep codes as they are and apply no curve. DDS, KTX and raw texels need the feature `io`; the
//! other containers need `pictures`.
//!
//! ```
//! use texelkit::{Format, Image, Shape, io::{self, Container}};
//! let image = Image::zeroed(Format::R11G11B10_FLOAT, Shape::cube(4).with_all_mips())?;
//! let mut file = std::io::Cursor::new(Vec::new());
//! io::encode(&mut file, Container::Ktx2, &image, &Default::default())?;
//! assert_eq!(io::decode(&mut file, &Default::default())?.image, image);
//! # Ok::<(), texelkit::Error>(())
//! ```

// Dependencies point one way: `reading` and `writing` use `container`, which uses `capabilities` and `codec`.
mod capabilities;
mod codec;
mod container;
mod decoded;
mod disk;
mod file_type;
mod marks;
mod note;
mod opacity;
mod options;
mod original;
mod reading;
mod text;
mod writing;

pub(crate) use capabilities::{Encodings, LoneChannel, Surfaces};
pub use codec::{Effort, Encoding, Progress};
pub(crate) use codec::{Packed, Scheme, foreign::best_holder, surfaces};
pub(crate) use container::common::{Output, WriteSeek};
pub use decoded::Decoded;
pub(crate) use disk::write_atomically;
pub use file_type::Container;
pub use note::{Note, NoteKind};
pub use options::{Masks, ReadOptions, VideoOptions, WriteOptions};
pub(crate) use original::Original;
pub use reading::{decode, read};
use text::{malformed, plain_text};
pub use writing::{encode, write};
pub(crate) use writing::{encode_output, stored_shape};
