//! The numbers of tags, and of some of their values.

pub const WIDTH: u16 = 256;
pub const HEIGHT: u16 = 257;
pub const BITS: u16 = 258;
pub const COMPRESSION: u16 = 259;
pub const PHOTOMETRIC: u16 = 262;
pub const FILL_ORDER: u16 = 266;
pub const DESCRIPTION: u16 = 270;
pub const STRIP_OFFSETS: u16 = 273;
pub const ORIENTATION: u16 = 274;
pub const SAMPLES: u16 = 277;
pub const STRIP_ROWS: u16 = 278;
pub const STRIP_BYTES: u16 = 279;
pub const RESOLUTIONS: [u16; 2] = [282, 283];
pub const PLANAR: u16 = 284;
pub const FAX_OPTIONS: u16 = 292;
pub const RESOLUTION_UNIT: u16 = 296;
pub const PREDICTOR: u16 = 317;
pub const COLOUR_MAP: u16 = 320;
pub const TILE_WIDTH: u16 = 322;
pub const TILE_HEIGHT: u16 = 323;
pub const TILE_OFFSETS: u16 = 324;
pub const TILE_BYTES: u16 = 325;
pub const SUB_IMAGES: u16 = 330;
pub const EXTRA_SAMPLES: u16 = 338;
pub const SAMPLE_FORMAT: u16 = 339;
pub const JPEG_TABLES: u16 = 347;
pub const LUMA_WEIGHTS: u16 = 529;
pub const SUBSAMPLING: u16 = 530;
pub const BLACK_AND_WHITE: u16 = 532;
pub const DEPTHS: [u16; 2] = [32997, 32998];
pub const PROFILE: u16 = 34675;
pub const PHOTOSHOP_LAYERS: u16 = 37724;
pub const NO_DATA: u16 = 42113;

/// EXIF, GPS and interoperability, each of which points to a directory.
pub const DIRECTORIES: [u16; 3] = [34665, 34853, 40965];
/// Those that say how the samples were coded, or point into the file, and so do not outlive an edit.
pub const OF_THE_CODING: [u16; 19] = [
    FILL_ORDER,
    STRIP_OFFSETS,
    STRIP_ROWS,
    STRIP_BYTES,
    288,
    289,
    FAX_OPTIONS,
    293,
    PREDICTOR,
    TILE_WIDTH,
    TILE_HEIGHT,
    TILE_OFFSETS,
    TILE_BYTES,
    SUB_IMAGES,
    JPEG_TABLES,
    513,
    514,
    PHOTOSHOP_LAYERS,
    EXTRA_SAMPLES,
];
/// Those that hold only for one colour model and depth: ranges of samples, curves, inks, and YCbCr's.
pub const OF_THE_SAMPLES: [u16; 17] = [
    280,
    281,
    290,
    291,
    301,
    COLOUR_MAP,
    332,
    333,
    334,
    336,
    340,
    341,
    342,
    LUMA_WEIGHTS,
    SUBSAMPLING,
    531,
    BLACK_AND_WHITE,
];
/// Metadata that is worth naming where it is dropped.
pub const NAMED: [(u16, &str); 6] = [
    (DESCRIPTION, "the description"),
    (700, "XMP"),
    (33723, "IPTC"),
    (34665, "EXIF"),
    (33922, "map tags"),
    (34735, "map tags"),
];

pub const UNSIGNED: u64 = 1;
pub const SIGNED: u64 = 2;
pub const FLOAT: u64 = 3;

pub const ASSOCIATED_ALPHA: u64 = 1;
pub const UNASSOCIATED_ALPHA: u64 = 2;
