//! Pictures of indices into a table of colours.

use std::collections::{HashMap, HashSet};

use super::input::Input;
use crate::Result;

#[derive(Clone, Debug)]
pub struct Palette {
    pub colours: Vec<[u8; 4]>,
    /// One for each pixel, in the file's order.
    pub indices: Vec<u8>,
}

impl Palette {
    /// An index beyond the table is black, as in browsers.
    fn colour(&self, index: u8) -> [u8; 4] {
        self.colours.get(usize::from(index)).copied().unwrap_or([0, 0, 0, u8::MAX])
    }

    /// Each pixel's RGBA.
    pub fn expand(&self, input: &Input<'_>) -> Result<Vec<u8>> {
        let mut pixels = input.buffer(self.indices.len() as u64 * 4)?;
        pixels.as_chunks_mut().0.iter_mut().zip(&self.indices).for_each(|(pixel, &index)| *pixel = self.colour(index));
        Ok(pixels)
    }

    /// The same picture after an edit, if `room` colours can hold it. Programs give indices meanings, so they stay
    /// where they can: the first pixel with an index decides its colour, unless some pixel still has the old one.
    pub fn repainted(&self, pixels: &[u8], room: usize) -> Option<Self> {
        let pixels: &[[u8; 4]] = pixels.as_chunks().0;
        // Pixels that have only moved need the table as it was.
        let known: HashSet<&[u8; 4]> = self.colours.iter().collect();
        let unchanged = || {
            pixels
                .iter()
                .all(|pixel| known.contains(pixel))
                .then(|| self.indexed(self.colours.clone(), pixels, room))?
        };
        let mut colours = self.colours.clone();
        let mut decided: [bool; 256] = [false; 256];
        for (&index, &pixel) in self.indices.iter().zip(pixels) {
            let was_decided = std::mem::replace(&mut decided[usize::from(index)], true);
            if let Some(colour) = colours.get_mut(usize::from(index))
                && (!was_decided || pixel == self.colour(index))
            {
                *colour = pixel;
            }
        }
        let recoloured = self.indexed(colours, pixels, room);
        if recoloured.as_ref().is_some_and(|palette| palette.indices == self.indices) {
            recoloured
        } else {
            unchanged().or(recoloured)
        }
    }

    fn indexed(&self, mut colours: Vec<[u8; 4]>, pixels: &[[u8; 4]], room: usize) -> Option<Self> {
        let mut places: HashMap<[u8; 4], usize> = colours.iter().copied().zip(0..).collect();
        let mut index_of = |(&index, &pixel): (&u8, &[u8; 4])| {
            if colours.get(usize::from(index)) == Some(&pixel) {
                return Some(index);
            }
            let place = *places.entry(pixel).or_insert_with(|| {
                colours.push(pixel);
                colours.len() - 1
            });
            u8::try_from(place).ok().filter(|_| place < room)
        };
        let indices = self.indices.iter().zip(pixels).map(&mut index_of).collect::<Option<_>>()?;
        Some(Self { colours, indices })
    }
}
