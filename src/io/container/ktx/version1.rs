//! Reading KTX 1.

use super::{
    gl,
    keys::Keys,
    texels::{KtxFormat, shape},
};
use crate::{
    Dimension, Result,
    io::{
        Container, NoteKind,
        container::common::{Contents, Input},
    },
};

const HEADER: u64 = 64;

pub fn read(input: &mut Input<'_>) -> Result<Contents> {
    let header = input.bytes_at(0, HEADER)?;
    let is_big_endian = header[12] == 4;
    let number: fn([u8; 4]) -> u32 = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let [ty, type_size, format, internal, base, width, height, depth, layers, faces, mips, key_bytes] =
        std::array::from_fn(|index| number(header[16..].as_chunks().0[index]));
    // bgfx's tools write 0 for one face.
    let shape = shape([width, height, depth], layers, faces.max(1), mips)?;
    let texels = gl::texels(ty, format, internal, base)?;
    let keys = Keys::parse(&input.bytes_at(HEADER, key_bytes.into())?, number);
    let mut at = HEADER + u64::from(key_bytes);
    input.check_span(at, texels.level_bytes(&shape, 0))?;

    let mut image = input.allocate(texels.format(), shape)?;
    for mip in 0..shape.mips {
        let stated: u64 = number(input.bytes_at(at, 4)?.as_chunks().0[0]).into();
        let [_, height, layers] = shape.extent(mip);
        let tight = texels.level_bytes(&shape, mip);
        let rows = if texels.is_compressed() { 1 } else { u64::from(height) * u64::from(layers) };
        // Rows are padded to 4 bytes, but not by every writer. A cube's size may count one face.
        let is_tight = stated == tight || shape.dimension == Dimension::Cube && stated * 6 == tight;
        let row = tight / rows;
        let pitch = if is_tight { tight / rows } else { (tight / rows).next_multiple_of(4) };
        let mut level = input.bytes_at(at + 4, pitch * rows)?;
        at += 4 + (pitch * rows).next_multiple_of(4);
        if pitch != row {
            level = level.chunks_exact(pitch as usize).flat_map(|padded| &padded[..row as usize]).copied().collect();
        }
        if is_big_endian && !texels.is_compressed() && matches!(type_size, 2 | 4) {
            level.chunks_exact_mut(type_size as usize).for_each(<[u8]>::reverse);
        }
        texels.read_level(&mut &level[..], &mut image, mip, &mut input.levels)?;
    }
    let stored_as = texels.name().unwrap_or(format!("OpenGL's format {internal:#x}"));
    texels.note(&stored_as, input);
    if gl::LATC2.contains(&internal) {
        input.note_as(NoteKind::GreyAlphaAsRg, "LATC2 is read as BC5, with its channels as red and green");
    }
    let mut contents = Contents::new(keys.apply(image, input)?, Container::Ktx, stored_as);
    if let KtxFormat::Compressed { codec, .. } = &texels {
        let is_as_stored = keys.are_neutral_for(&contents.image);
        contents.describe_encoding(codec, input, is_as_stored);
    }
    Ok(contents)
}
