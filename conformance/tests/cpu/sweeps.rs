//! Every code, operation and format, and seeded chains, on each instruction set that the machine has.

use texelkit::{Edge, Edit, Format, Region, Shape, cpu::Cpu};

use crate::{common::*, instruction_sets::assert_exact};

#[test]
fn every_code_and_threshold() {
    for &format in Format::ALL {
        assert_exact(&cases::texels(format), cases::wide(format), &Edit::default());
        for &rounding in cases::roundings(format) {
            assert_exact(&cases::colors(format), format, &Edit::default().with_rounding(rounding));
        }
    }
    special_conversions().iter().for_each(|(image, format, edit)| assert_exact(image, *format, edit));
}

#[test]
fn every_operation_in_every_format() {
    for &format in Format::ALL {
        let shape = Shape::d2(131, if format.bytes() == 4 { 67 } else { 3 });
        for text in if format.kind().is_integer() { &cases::INTEGER_OPS[..] } else { &cases::FLOAT_OPS } {
            let edit = ops(&[text]);
            let image = cases::input_for(&edit, format, shape);
            let results: Vec<_> = Cpu::all().iter().map(|cpu| cases::run(cpu, &image, &edit).unwrap()).collect();
            assert_close(&results[0], &edited(&image, &edit), text);
            assert!(results.iter().all(|result| *result == results[0]), "{format} {text}");
        }
    }
}

#[test]
fn random_chains_in_random_regions() {
    for seed in 0..400 {
        let (image, edit) = chains::case(seed, if seed % 20 == 0 { 620 } else { 80 });
        let results: Vec<_> = Cpu::all().iter().map(|cpu| cases::run(cpu, &image, &edit).unwrap()).collect();
        assert_close(&results[0], &edited(&image, &edit), (seed, &edit));
        assert!(results.iter().all(|result| *result == results[0]), "{seed}");
    }
}

#[test]
fn bands_are_held_until_nothing_reads_their_rows() {
    let image = cases::noise(Format::R8G8_UNORM, Shape::d2(9, 4001), 1);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for texts in [&["blur=64"][..], &["flip=y"], &["blur=5", "flip=y", "blur=9"]] {
        for region in [Region::ALL, Region::ALL.rect(1, 300, 7, 3333)] {
            let edit = ops(texts).with_edge(Edge::Wrap).in_region(region);
            assert_close(
                &one_thread.install(|| cases::run(&Cpu::new(), &image, &edit)).unwrap(),
                &edited(&image, &edit),
                &edit,
            );
        }
    }
}
