//! How work is shared out among dispatches.

use texelkit::{Dab, Edge, Edit, Format, Op, Region, Shape, Stroke};

use crate::{
    api::{Editor, Texture, wgpu::TextureUsages as Usage},
    calls::Calls,
    common::*,
    support::*,
};

const SRGB: Format = Format::R8G8B8A8_UNORM_SRGB;

fn dispatches(editor: &Editor, texture: &Texture, edit: &Edit) -> usize {
    let calls = Calls::during(|| {
        let mut encoder = encoder();
        editor.edit(&mut encoder, texture, edit).unwrap();
        encoder.finish();
    });
    calls.count("ComputePass::dispatch")
}

/// On the alias on every back end.
fn canvas(side: u32) -> Texture {
    let texture = gpu().editor().create_texture("canvas", Format::R32_UINT, Shape::d2(side, side), Usage::empty());
    texture.unwrap().reinterpret(Format::R8G8B8A8_UNORM).unwrap()
}

fn stroke(count: u16, radius: f32) -> Op {
    let dab = |step: u16| {
        let along = f32::from(step) / f32::from(count);
        Dab::new([radius + along * 9.0; 2], radius, [along, 1.0 - along, 0.5, 1.0]).with_flow(0.002)
    };
    Op::Stroke(Stroke::new((0..count).map(dab)))
}

/// Windows resets a GPU after two seconds in one dispatch. An integrated one paints about a billion texels of dabs a second.
#[test]
fn no_dispatch_has_more_than_a_fraction_of_a_second_of_work() {
    let editor = gpu().editor();
    let texture = canvas(2048);
    // llvmpipe refuses a texel with more dabs than its loops can take.
    let (count, radius) =
        if gpu().adapter().get_info().name.starts_with("llvmpipe") { (900, 1000.0) } else { (10_000, 512.0) };
    let painted = f64::from(count) * std::f64::consts::PI * f64::from(radius * radius);
    for ops in [vec![stroke(count, radius)], vec![Op::Saturation(0.5), stroke(count, radius)]] {
        let each = painted / dispatches(editor, &texture, &Edit::new(ops)) as f64;
        assert!((3e7..3e8).contains(&each), "{each:e}");
    }
    // Many dabs in one corner do not make the rest of the texture costly.
    assert_eq!(dispatches(editor, &texture, &Edit::new([Op::Saturation(0.5), stroke(900, 8.0)])), 1);
}

/// Each quarter is one dispatch.
#[test]
fn a_stroke_that_is_split_paints_each_texel_once() {
    let editor = gpu().editor();
    let edit = Edit::new([stroke(400, 470.0)]).in_region(Region::ALL.rect(3, 5, 946, 940));
    let quarters =
        [[3, 5], [476, 5], [3, 475], [476, 475]].map(|[x, y]| edit.clone().in_region(Region::ALL.rect(x, y, 473, 470)));
    let [whole, in_quarters] = [(); 2].map(|()| canvas(960));
    assert!(dispatches(editor, &whole, &edit) > 1);
    assert_eq!(quarters.each_ref().map(|quarter| dispatches(editor, &whole, quarter)), [1; 4]);
    assert_same(
        &after(editor, &whole, |encoder| editor.edit(encoder, &whole, &edit)),
        &after(editor, &in_quarters, |encoder| {
            quarters.iter().try_for_each(|quarter| editor.edit(encoder, &in_quarters, quarter))
        }),
        "stroke",
    );
}

#[test]
fn a_slightly_wider_blur_never_takes_many_times_the_dispatches() {
    let editor = &new_editor().with_route(crate::api::Route::Portable);
    let sampled = gpu().editor().create_plain_texture("sampled", SRGB, Shape::d2(4096, 4096), Usage::empty()).unwrap();
    let copied = editor.create_texture("copied", SRGB, sampled.shape(), Usage::empty()).unwrap();
    for texture in [sampled, copied] {
        let sigmas = [64.0, 80.0, 100.0, 112.0, 128.0, 160.0, 200.0, 256.0];
        // By our own log, because the validation layer takes a minute to finish so many.
        let counts = sigmas.map(|sigma| {
            let blur = Edit::new([Op::Blur(sigma)]);
            Calls::during(|| editor.edit(&mut encoder(), &texture, &blur).unwrap()).count("dispatch ")
        });
        let is_smooth = counts.array_windows().all(|&[one, next]| one.max(next) <= 3 * one.min(next));
        println!("{counts:?}");
        assert!(is_smooth && counts[0] > 0, "{counts:?}");
    }
}

#[test]
fn layers_that_share_dispatches_stay_apart() {
    let region = Region::ALL.layers(1..8).rect(20, 1, 17, 9);
    let edits = [
        ops(&["blur=1.5"]).with_edge(Edge::Wrap).in_region(region),
        ops(&["saturation=0.5", "sharpen=0.3,1", "flip=y", "convolve=0.2,0.5,0.3"]),
    ];
    for (editor, shape) in editors().into_iter().zip([Shape::d2(37, 11).with_layers(9), Shape::d3(37, 11, 9)]) {
        let image = cases::noise(Format::R16G16_SNORM, shape.with_mips(2), 1);
        for edit in &edits {
            let texture = upload(editor, &image);
            let before = after(editor, &texture, |_| Ok(()));
            let got = after(editor, &texture, |encoder| editor.edit(encoder, &texture, edit));
            assert_close(&got, &edited(&before, edit), (shape, edit));
        }
    }
    let array = upload(gpu().editor(), &cases::noise(SRGB, Shape::d2(37, 11).with_layers(9), 1));
    assert_eq!(dispatches(gpu().editor(), &array, &ops(&["blur=1.5"])), 2);
}
