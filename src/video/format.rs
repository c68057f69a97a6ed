//! The video formats, and where each keeps its samples.

use std::fmt;

/// A layout of luma and chroma. Samples of 10 bits in 16 lie at the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VideoFormat {
    /// 4:2:0 at 8 bits: a plane of Y, and one of U and V.
    NV12,
    /// The same at 10 bits.
    P010,
    /// The same at 16 bits.
    P016,
    /// 4:2:0 at 8 bits, in a plane each for Y, U and V.
    I420,
    /// 4:2:2 at 8 bits: Y, U, Y, V.
    YUY2,
    /// The same as U, Y, V, Y.
    UYVY,
    /// YUY2 at 10 bits.
    Y210,
    /// YUY2 at 16 bits.
    Y216,
    /// 4:4:4 at 8 bits: V, U, Y, A.
    AYUV,
    /// 4:4:4 in 10, 10, 10 and 2 bits: U, Y, V, A.
    Y410,
    /// The same at 16 bits each.
    Y416,
}

/// Rows of elements, each a little-endian number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub bytes: usize,
    /// How many pixels across and down an element is for.
    pub pixels: [u32; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub plane: usize,
    /// The lowest bit in the element.
    pub offset: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub bits: u32,
    pub planes: &'static [Plane],
    /// The lowest bit of an even and of an odd column's luma. It is in the first plane.
    pub luma: [u32; 2],
    pub chroma: [Place; 2],
    /// Its lowest bit in the first plane, and its width.
    pub alpha: Option<(u32, u32)>,
}

impl Layout {
    /// How many pixels across and down share their chroma.
    pub fn subsampling(&self) -> [u32; 2] {
        self.planes[self.chroma[0].plane].pixels
    }
}

impl VideoFormat {
    /// Every format.
    pub const ALL: &'static [Self] = {
        use VideoFormat::*;
        &[NV12, P010, P016, I420, YUY2, UYVY, Y210, Y216, AYUV, Y410, Y416]
    };

    /// The bits of a sample.
    pub fn bits(self) -> u32 {
        self.layout().bits
    }

    pub(crate) fn layout(self) -> Layout {
        const fn plane(bytes: usize, across: u32, down: u32) -> Plane {
            Plane { bytes, pixels: [across, down] }
        }
        let layout = |bits: u32, planes: &'static [Plane], luma: [u32; 2], chroma: [(usize, u32); 2]| Layout {
            bits,
            planes,
            luma,
            chroma: chroma.map(|(plane, offset)| Place { plane, offset }),
            alpha: None,
        };
        let with_alpha = |bits: u32, planes: &'static [Plane], [y, u, v, a]: [u32; 4], alpha_bits: u32| Layout {
            alpha: Some((a, alpha_bits)),
            ..layout(bits, planes, [y; 2], [(0, u), (0, v)])
        };
        let wide_planes = &const { [plane(2, 1, 1), plane(4, 2, 2)] };
        let pairs = &const { [plane(4, 2, 1)] };
        let wide_pairs = &const { [plane(8, 2, 1)] };
        match self {
            Self::NV12 => layout(8, &const { [plane(1, 1, 1), plane(2, 2, 2)] }, [0; 2], [(1, 0), (1, 8)]),
            Self::P010 => layout(10, wide_planes, [6; 2], [(1, 6), (1, 22)]),
            Self::P016 => layout(16, wide_planes, [0; 2], [(1, 0), (1, 16)]),
            Self::I420 => {
                layout(8, &const { [plane(1, 1, 1), plane(1, 2, 2), plane(1, 2, 2)] }, [0; 2], [(1, 0), (2, 0)])
            }
            Self::YUY2 => layout(8, pairs, [0, 16], [(0, 8), (0, 24)]),
            Self::UYVY => layout(8, pairs, [8, 24], [(0, 0), (0, 16)]),
            Self::Y210 => layout(10, wide_pairs, [6, 38], [(0, 22), (0, 54)]),
            Self::Y216 => layout(16, wide_pairs, [0, 32], [(0, 16), (0, 48)]),
            Self::AYUV => with_alpha(8, &const { [plane(4, 1, 1)] }, [16, 8, 0, 24], 8),
            Self::Y410 => with_alpha(10, &const { [plane(4, 1, 1)] }, [10, 0, 20, 30], 2),
            Self::Y416 => with_alpha(16, &const { [plane(8, 1, 1)] }, [16, 0, 32, 48], 16),
        }
    }
}

impl fmt::Display for VideoFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}
