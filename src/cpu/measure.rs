//! Statistics. Where a channel has few codes, counting them is all the work that a texel takes.

use crate::{
    Bins, Field, Format, Image, Kind, Region, Result, Statistics, format::load_texel, reference, statistics::Tally,
    threads,
};

/// The texels that a thread takes at a time. Their counts fit 32 bits unless one row's do not, and no row is that long.
const BAND: usize = 1 << 20;

pub(super) fn statistics(image: &Image, region: &Region) -> Result<Statistics> {
    let format = image.format();
    let blocks = region.blocks(&image.shape())?;
    let Some(block) = blocks.first() else { return Ok(Tally::default().finish(format, 0)) };
    let rows: Vec<&[u8]> =
        block.rows().map(|start| &image.data()[image.row_range(block.mip, start, block.size[0])]).collect();
    let bands: Vec<&[&[u8]]> = rows.chunks(BAND.div_ceil(block.size[0] as usize)).collect();
    let has_few_codes = format.kind() != Kind::SharedExp && !format.layout().is_wide();
    let tallies =
        threads::map(&bands, |rows| if has_few_codes { by_codes(format, rows) } else { by_texels(format, rows) });
    let texels = rows.len() as u64 * u64::from(block.size[0]);
    Ok(tallies.into_iter().fold(Tally::default(), Tally::and).finish(format, texels))
}

fn texels<'a>(format: Format, rows: &'a [&[u8]]) -> impl Iterator<Item = u128> + 'a {
    rows.iter().flat_map(move |row| row.chunks_exact(format.bytes())).map(load_texel)
}

fn by_codes(format: Format, rows: &[&[u8]]) -> Tally {
    let mut counts: Vec<(usize, Field, Vec<u32>)> =
        format.layout().present().map(|(channel, field)| (channel, field, vec![0; 1 << field.bits])).collect();
    texels(format, rows).for_each(|texel| {
        for (_, field, counts) in &mut counts {
            counts[((texel as u64 >> field.offset) as u32 & field.max_code()) as usize] += 1;
        }
    });
    let mut tally = Tally::default();
    for (channel, field, counts) in counts {
        for (count, code) in counts.into_iter().zip(0..).filter(|(count, _)| *count > 0) {
            let value = reference::unpack(format, u128::from(code) << field.offset).values()[channel];
            tally.0[channel].count(Bins::of(format), field, (code, value), count.into());
        }
    }
    tally
}

fn by_texels(format: Format, rows: &[&[u8]]) -> Tally {
    let mut tally = Tally::default();
    texels(format, rows).for_each(|texel| tally.count(format, texel, reference::unpack(format, texel).values()));
    tally
}
