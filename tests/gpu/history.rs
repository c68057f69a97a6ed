//! Undo and redo.

use texelkit::{Dab, Edit, Format, Op, Region, Shape, Stroke};

use crate::{
    api::{History, wgpu},
    common::{chains, *},
    support::*,
};

fn dab_at(x: f32, y: f32) -> Edit {
    Edit::new([Op::Stroke(Stroke::new([Dab::new([x, y], 3.0, [1.0; 4])]))])
}

#[test]
fn a_thousand_edits_are_undone_and_redone_bit_for_bit() {
    let cases = [
        (Format::R8G8B8A8_UNORM_SRGB, Shape::d2(300, 90), 1000),
        (Format::R16G16B16A16_FLOAT, Shape::d2(150, 70).with_layers(2).with_mips(3), 60),
    ];
    for ((format, shape, count), editor) in cases.into_iter().zip(editors()) {
        let (first, random) = (random_bits(format, shape, 1), &mut fastrand::Rng::with_seed(2));
        let texture = upload(editor, &first);
        let mut history = History::new(&texture, 1 << 30);
        let last = after(editor, &texture, |encoder| {
            while history.undoable() < count {
                let op = match random
                    .choice(["stroke", "stroke", "blur=1.5", "flip=y", "exposure=0.3", "hue=40"])
                    .unwrap()
                {
                    "stroke" => Op::Stroke(chains::stroke(random, shape)),
                    text => cases::op(text),
                };
                history.edit(editor, encoder, &Edit::new([op]).in_region(chains::region(random, shape)))?;
            }
            Ok(())
        });
        assert_ne!(last, first);
        let undone =
            after(editor, &texture, |encoder| (0..count).try_for_each(|_| history.undo(editor, encoder).map(drop)));
        assert_same(&undone, &first, "undone");
        let redone =
            after(editor, &texture, |encoder| (0..count).try_for_each(|_| history.redo(editor, encoder).map(drop)));
        assert_same(&redone, &last, "redone");
    }
}

#[test]
fn only_touched_tiles_are_kept_and_the_oldest_are_forgotten() {
    const TILE: u64 = 16 << 10;
    let (editor, first) = (gpu().editor(), cases::noise(Format::R8G8B8A8_UNORM, Shape::d2(1024, 256), 1));
    let texture = upload(editor, &first);
    let mut history = History::new(&texture, 3 * TILE);
    let got = after(editor, &texture, |encoder| {
        history.edit(editor, encoder, &dab_at(900.0, 200.0))?;
        history.edit(editor, encoder, &dab_at(10.0, 10.0))?;
        history.amend(editor, encoder, &dab_at(20.0, 10.0))?;
        assert_eq!((history.bytes(), history.undoable()), (2 * TILE, 2));
        history.amend(editor, encoder, &dab_at(140.0, 32.0))?;
        assert_eq!((history.bytes(), history.undoable()), (3 * TILE, 1));

        assert_error(history.edit(editor, encoder, &ops(&["invert"])), "over the history's budget");
        assert_error(history.edit(editor, encoder, &ops(&["rotate=90"])), "makes a new image");
        assert_eq!(history.undo(editor, encoder)?, Some(Region::ALL.mip(0).layers(0..1).rect(0, 0, 256, 64)));
        assert_eq!((history.undo(editor, encoder)?, history.redoable()), (None, 1));

        history.keep(editor, encoder, &Region::ALL.rect(0, 0, 5, 5))?;
        editor.edit(encoder, &texture, &dab_at(1.0, 1.0))?;
        assert_eq!(history.redo(editor, encoder)?, None);
        history.undo(editor, encoder).map(drop)
    });
    assert_close(&got, &edited(&first, &dab_at(900.0, 200.0)), "the forgotten step stays");
}

#[test]
fn what_amends_a_failed_edit_is_a_step_of_its_own() {
    let editor = gpu().editor();
    let texture = upload(editor, &cases::noise(Format::R8_UNORM, Shape::d2(8, 8), 1));
    let mut history = History::new(&texture, 1 << 20);
    after(editor, &texture, |encoder| {
        history.edit(editor, encoder, &dab_at(1.0, 1.0))?;
        assert_error(history.edit(editor, encoder, &dab_at(f32::NAN, 1.0)), "dab 0");
        history.amend(editor, encoder, &dab_at(5.0, 5.0))
    });
    assert_eq!(history.undoable(), 2);
}

#[test]
fn an_edit_that_touches_nothing_leaves_what_can_be_redone() {
    let editor = gpu().editor();
    let first = cases::noise(Format::R8_UNORM, Shape::d2(8, 8), 1);
    let texture = upload(editor, &first);
    let mut history = History::new(&texture, 1 << 20);
    let empty = Region::ALL.rect(3, 3, 0, 2);
    let got = after(editor, &texture, |encoder| {
        history.edit(editor, encoder, &dab_at(1.0, 1.0))?;
        history.undo(editor, encoder)?;
        history.edit(editor, encoder, &dab_at(500.0, 500.0))?;
        history.amend(editor, encoder, &dab_at(-500.0, 1.0))?;
        history.edit(editor, encoder, &ops(&["invert"]).in_region(empty.clone()))?;
        history.keep(editor, encoder, &empty)?;
        assert_eq!((history.undoable(), history.redoable()), (0, 1));
        history.redo(editor, encoder).map(drop)
    });
    assert_close(&got, &edited(&first, &dab_at(1.0, 1.0)), "redone");
}

#[test]
fn every_route_and_shape_is_put_back() {
    use wgpu::TextureUsages as Usage;
    let (editor, format) = (gpu().editor(), Format::R8G8B8A8_UNORM);
    let cases = [
        (Shape::d2(150, 40), Usage::TEXTURE_BINDING | Usage::RENDER_ATTACHMENT),
        (Shape::d2(150, 40), Usage::TEXTURE_BINDING | Usage::STORAGE_BINDING),
        (Shape::d2(9, 40).with_layers(4), Usage::TEXTURE_BINDING | Usage::RENDER_ATTACHMENT),
        (Shape::d3(9, 40, 5).with_mips(2), Usage::COPY_SRC | Usage::COPY_DST),
    ];
    for (shape, usage) in cases {
        let first = random_bits(format, shape, 1);
        let texture = editor
            .wrap(&gpu().device().create_texture(&describe(wgpu::TextureFormat::Rgba8Unorm, shape, usage)))
            .unwrap();
        let mut history = History::new(&texture, 512 * 240);
        let got = after(editor, &texture, |encoder| {
            editor.convert(encoder, &upload(editor, &first), &texture, &Edit::default())?;
            history.edit(editor, encoder, &ops(&["blur=2"]))?;
            history.undo(editor, encoder).map(drop)
        });
        assert_same(&got, &first, usage);
    }
}
