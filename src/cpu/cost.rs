//! Counts of a thread's work and memory, so that tests can hold filters to a cost without a clock.

use std::cell::Cell;

thread_local! {
    static TAPS: Cell<usize> = const { Cell::new(0) };
    static TEXELS: Cell<usize> = const { Cell::new(0) };
    static MOST_TEXELS: Cell<usize> = const { Cell::new(0) };
}

/// Texels that are weighted and added, with those that only fill a vector.
pub(super) fn count_taps(taps: usize) {
    TAPS.set(TAPS.get() + taps);
}

pub(super) fn count_allocated(texels: usize) {
    TEXELS.set(TEXELS.get() + texels);
    MOST_TEXELS.set(MOST_TEXELS.get().max(TEXELS.get()));
}

pub(super) fn count_freed(texels: usize) {
    TEXELS.set(TEXELS.get().saturating_sub(texels));
}

#[cfg(feature = "_cost-tests")]
mod tests {
    use super::*;
    use crate::{Device, Edge, Edit, Format, Image, Mips, Shape, cpu::Cpu};

    const FORMAT: Format = Format::R8G8B8A8_UNORM;

    #[derive(Debug)]
    struct Cost {
        taps: usize,
        bytes: usize,
    }

    fn cost([width, height]: [u32; 2], ops: &[&str], mips: Option<&Mips>) -> Cost {
        let image = Image::zeroed(FORMAT, Shape::d2(width, height)).unwrap();
        let edit = Edit::new(ops.iter().map(|text| text.parse().unwrap())).with_edge(Edge::Wrap);
        rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
            match mips {
                Some(mips) => Cpu::new().convert_with_mips(&image, FORMAT, &edit, mips).unwrap(),
                None => Cpu::new().convert(&image, FORMAT, &edit).unwrap(),
            };
            Cost { taps: TAPS.get(), bytes: 16 * MOST_TEXELS.get() }
        })
    }

    #[test]
    fn an_enlargement_does_not_repeat_the_steps_before_it() {
        for mips in [None, Some(&Mips::default())] {
            let [small, large] =
                [256, 768].map(|side| cost([side; 2], &["resize=4x4", &format!("resize={side}x{side}")], mips).taps);
            assert!(large <= 10 * small, "nine times the texels take {large} taps against {small}");
        }
        let apart = cost([32; 2], &["blur=40"], None).taps + cost([32; 2], &["resize=768x768"], None).taps;
        let together = cost([32; 2], &["blur=40", "resize=768x768"], None).taps;
        assert!(together <= 2 * apart, "{together} taps against {apart}");
    }

    #[test]
    fn a_thin_image_is_blurred_for_the_cost_of_a_square_one() {
        for blur in ["blur=256", "blur=8"] {
            let [thin, square] = [[1, 4096], [64, 64]].map(|size| cost(size, &[blur], Some(&Mips::default())));
            assert!(thin.taps <= square.taps + square.taps / 10, "{blur}: {thin:?} against {square:?}");
            assert!(thin.bytes < 4 << 20, "{blur}: {thin:?}");
        }
    }

    #[test]
    fn the_widest_blur_takes_bounded_memory() {
        // The crop spares the test most of the tiles.
        let Cost { bytes, .. } = cost([3600, 2000], &["blur=256", "crop=776,800,2048,320"], None);
        assert!(bytes < 40 << 20, "{bytes} bytes");
    }
}
