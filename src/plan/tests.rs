//! The schedule by itself: a model of a device runs it, and only keeps track of which texels are read and written.

use std::collections::BTreeSet;

use super::{schedule::Schedule, *};
use crate::{Dab, Edge, Shape, Stroke, image::Rect};

const FORMAT: Format = Format::R8G8B8A8_UNORM;

fn edit(ops: &[&str]) -> Edit {
    Edit::new(ops.iter().map(|text| text.parse().unwrap()))
}

fn in_place(edit: &Edit, shape: Shape) -> Schedule {
    Plan::new(FORMAT, FORMAT, edit).unwrap().schedule(&shape, &shape, true).unwrap()
}

fn texels(rect: Rect) -> impl Iterator<Item = [u32; 2]> {
    rect.tiles([1; 2]).map(|texel| texel.start)
}

/// Runs the bands, and gives the most that were held at once.
fn run_bands(pass: &StagedPass, height: u32) -> usize {
    let bands = pass.bands(height);
    let mut written = BTreeSet::new();
    let mut held: Vec<Option<usize>> = vec![None; bands.len()];
    for (nth, band) in bands.iter().enumerate() {
        let stale = pass.stages.needs(band.rect)[0].rects().flat_map(texels).find(|texel| written.contains(texel));
        assert_eq!(stale, None, "band {nth} reads a texel that has been overwritten");
        assert_eq!(held[band.slot].replace(nth), None, "band {nth} takes a slot that is in use");
        for &released in &band.releases {
            assert_eq!(held[bands[released].slot].take(), Some(released));
            assert!(texels(bands[released].rect).all(|texel| written.insert(texel)), "a texel is written twice");
        }
    }
    assert_eq!(written, texels(pass.region.result.rect()).collect());
    bands.iter().map(|band| band.slot + 1).max().unwrap()
}

#[test]
fn in_place_no_band_reads_what_another_has_written() {
    let chains: [&[&str]; 6] = [
        &["blur=2"],
        &["flip=y"],
        &["flip=x", "sharpen=1,0.5"],
        &["blur=1", "flip=y", "height-to-normal=1"],
        &["convolve=1;2;3;2;1", "invert", "blur=20"],
        &["flip=y", "flip=y", "blur=0"],
    ];
    for (ops, edge) in chains.iter().flat_map(|ops| [Edge::Clamp, Edge::Wrap, Edge::Mirror].map(|edge| (ops, edge))) {
        for region in [Region::ALL, Region::ALL.rect(2, 5, 6, 23)] {
            let schedule = in_place(&edit(ops).with_edge(edge).in_region(region), Shape::d2(9, 41).with_mips(3));
            assert_eq!(schedule.passes.len(), 3);
            for pass in &schedule.passes {
                let Pass::Staged(pass) = pass else { panic!("{ops:?} reads other texels") };
                [1, 4, 7, 64].into_iter().for_each(|height| _ = run_bands(pass, height));
            }
        }
    }
}

#[test]
fn a_filter_holds_back_only_as_many_rows_as_its_radius() {
    for (op, edge, held) in [("blur=2", Edge::Clamp, 3), ("blur=2", Edge::Wrap, 5), ("flip=y", Edge::Clamp, 2)] {
        let schedule = in_place(&edit(&[op]).with_edge(edge), Shape::d2(4, 400));
        let [Pass::Staged(pass)] = &schedule.passes[..] else { panic!("{schedule:?}") };
        assert_eq!(run_bands(pass, 4), held, "{op}, {edge:?}");
    }
}

#[test]
fn each_stage_asks_for_its_radius_around_what_the_next_needs() {
    let schedule = in_place(&edit(&["blur=1", "invert", "convolve=1,1,1,1,1"]), Shape::d2(100, 100));
    let [Pass::Staged(pass)] = &schedule.passes[..] else { panic!("{schedule:?}") };
    let areas = pass.stages.needs(Rect::new([40, 50], [10, 10]));
    let rects: Vec<Rect> = areas.iter().flat_map(|area| area.rects()).collect();
    let expected = [[35, 47, 20, 16], [35, 47, 20, 16], [35, 50, 20, 10], [38, 50, 14, 10], [40, 50, 10, 10]];
    assert_eq!(rects, expected.map(|[x, y, width, height]| Rect::new([x, y], [width, height])));
    assert_eq!(pass.stages.list.iter().map(|stage| stage.instructions.len()).collect::<Vec<_>>(), [0, 0, 1, 0]);
}

#[test]
fn an_edit_of_single_texels_is_one_pass_over_all_mips() {
    let shape = Shape::d2(8, 4).with_layers(3).with_all_mips();
    let schedule = in_place(&edit(&["exposure=1", "hue=20"]), shape);
    let [Pass::PerTexel(pass)] = &schedule.passes[..] else { panic!("{schedule:?}") };
    assert_eq!(
        pass.blocks().iter().map(|block| block.size).collect::<Vec<_>>(),
        [[8, 4, 3], [4, 2, 3], [2, 1, 3], [1, 1, 3]]
    );
}

#[test]
fn a_stroke_in_place_visits_only_what_it_touches() {
    let dabs = [[8.0, 8.0], [1000.0, 1000.0]].map(|position| Dab::new(position, 4.0, [1.0; 4]));
    let stroke = Edit::new([Op::Stroke(Stroke::new(dabs))]);
    let shape = Shape::d2(1024, 1024);
    let visited = |in_place: bool| {
        let schedule = Plan::new(FORMAT, FORMAT, &stroke).unwrap().schedule(&shape, &shape, in_place).unwrap();
        let [Pass::PerTexel(pass)] = &schedule.passes[..] else { panic!("{schedule:?}") };
        assert_eq!(schedule.changes(), pass.blocks());
        pass.blocks().iter().map(|block| block.rect()).collect::<Vec<_>>()
    };
    assert_eq!(visited(true), [Rect::new([0; 2], [16; 2]), Rect::new([992; 2], [16; 2])]);
    assert_eq!(visited(false), [Rect::whole([1024; 2])]);
}

#[test]
fn auto_levels_measures_what_the_steps_before_it_make_of_the_first_mip() {
    let edit = edit(&["auto-levels", "crop=1,2,6,5", "auto-levels", "resize=3x3"]);
    let schedule =
        Plan::new(FORMAT, FORMAT, &edit).unwrap().schedule(&Shape::d2(8, 8), &Shape::d2(3, 3), false).unwrap();
    let measured = |MeasurePass { pass, .. }: &MeasurePass| (pass.region.result.size, pass.stages.only_unpacks());
    assert_eq!(schedule.measurements.iter().map(measured).collect::<Vec<_>>(), [([8, 8, 1], true), ([6, 5, 1], false)]);
}

#[test]
fn a_result_that_lands_elsewhere_changes_only_that_place() {
    let edit = edit(&["rotate=90"]).landing_at(10, 20, 1);
    let atlas = Shape::d2(64, 64).with_layers(2);
    let schedule = Plan::new(FORMAT, FORMAT, &edit).unwrap().schedule(&Shape::d2(5, 3), &atlas, false).unwrap();
    assert_eq!(schedule.changes(), [crate::image::Block { mip: 0, origin: [10, 20, 1], size: [3, 5, 1] }]);
}
