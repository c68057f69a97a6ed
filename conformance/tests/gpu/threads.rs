//! One editor, and encoders that are recorded on several threads and submitted in any order.

use std::sync::Barrier;

use texelkit::{Edit, Format, Op, Region, Shape};

use crate::{
    after,
    api::{Editor, Route, wgpu::TextureUsages as Usage},
    common::*,
    gpu, new_editor, upload,
};

const THREADS: usize = 4;

/// Runs `work` on each thread with a new editor, whose buffers no submission has used yet.
fn race(rounds: usize, work: impl Fn(&Editor, usize, &Barrier) -> bool + Sync) {
    let lost = |round: usize| {
        let editor = new_editor().with_route([Route::Alias, Route::Portable][round % 2]);
        let (editor, work, barrier) = (&editor, &work, &Barrier::new(THREADS));
        std::thread::scope(|scope| {
            let threads = [0, 1, 2, 3].map(|thread| scope.spawn(move || work(editor, thread, barrier)));
            threads.into_iter().map(|thread| usize::from(!thread.join().unwrap())).sum::<usize>()
        })
    };
    assert_eq!((0..rounds).map(lost).sum::<usize>(), 0, "wrong results, of {}", rounds * THREADS);
}

/// Each thread takes enough job slots to make the pool grow while the others submit.
#[test]
fn no_edit_is_lost() {
    race(40, |editor, thread, barrier| {
        let texture = editor.create_texture("sum", Format::R16G16_UINT, Shape::d2(2, 2), Usage::empty()).unwrap();
        let add = Edit::new([Op::Add([thread as f64 + 1.0; 4])]);
        let record = || {
            let mut encoder = gpu().device().create_command_encoder(&Default::default());
            editor.edit(&mut encoder, &texture, &add).unwrap();
            encoder.finish()
        };
        drop(record());
        barrier.wait();
        let mut held_back = Vec::new();
        for _ in 0..24 {
            held_back.push(record());
            gpu().queue().submit([record()]);
        }
        gpu().queue().submit(held_back.into_iter().rev());
        after(editor, &texture, |_| Ok(())).texels().all(|texel| texel == (thread as u128 + 1) * 48 * 0x1_0001)
    });
}

/// The scratch buffer grows meanwhile, and every thread asks for the one texture's raw twin at once.
#[test]
fn threads_share_a_texture_and_the_scratch_buffer() {
    let (shape, invert) = (Shape::d2(256, 120), ops(&["invert"]));
    let image = random_bits(Format::R10G10B10A2_UINT, shape, 2);
    for route in [Route::Alias, Route::Portable].repeat(3) {
        let editor = new_editor().with_route(route);
        let texture = upload(&editor, &image);
        let record = |(top, height): (u32, u32)| {
            let (mut encoder, band) =
                (gpu().device().create_command_encoder(&Default::default()), Region::ALL.rect(0, top, 256, height));
            let raw = editor.raw_view(&texture, 0).unwrap();
            editor.with_raw(&mut encoder, &texture, &band, |_| ()).unwrap();
            editor.edit(&mut encoder, &texture, &invert.clone().in_region(band)).unwrap();
            (encoder.finish(), raw)
        };
        let recorded = std::thread::scope(|scope| {
            let bands = [(0, 8), (8, 16), (24, 32), (56, 64)];
            bands.map(|band| scope.spawn(move || record(band))).map(|thread| thread.join().unwrap())
        });
        assert!(recorded.iter().all(|(_, raw)| *raw == recorded[0].1));
        for (commands, _) in recorded.into_iter().rev() {
            gpu().queue().submit([commands]);
        }
        assert_same(&after(&editor, &texture, |_| Ok(())), &edited(&image, &invert), route);
    }
}
