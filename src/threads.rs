//! Work on rayon's threads, where the feature `cpu` brings them. On wasm one thread does it all.

#![cfg_attr(
    not(all(feature = "cpu", feature = "pictures")),
    allow(dead_code, unused_imports, reason = "each uses a part")
)]

#[cfg(all(feature = "cpu", not(target_family = "wasm")))]
pub(crate) use many::*;
#[cfg(not(all(feature = "cpu", not(target_family = "wasm"))))]
pub(crate) use one::*;

#[cfg(all(feature = "cpu", not(target_family = "wasm")))]
mod many {
    use rayon::prelude::*;
    pub use rayon::{current_num_threads as count, join};

    pub fn in_bands(bytes: &mut [u8], band: usize, work: impl Fn(usize, &mut [u8]) + Sync) {
        if bytes.len() <= band {
            work(0, bytes);
        } else {
            bytes.par_chunks_mut(band).enumerate().for_each(|(index, bytes)| work(index, bytes));
        }
    }

    pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        if let [only] = items { vec![work(only)] } else { items.par_iter().map(&work).collect() }
    }

    pub fn each<T: Send>(items: Vec<T>, work: impl Fn(T) + Sync) {
        if items.len() == 1 { items.into_iter().for_each(work) } else { items.into_par_iter().for_each(&work) }
    }
}

#[cfg(not(all(feature = "cpu", not(target_family = "wasm"))))]
mod one {
    pub fn count() -> usize {
        1
    }

    pub fn join<A, B>(one: impl FnOnce() -> A, other: impl FnOnce() -> B) -> (A, B) {
        (one(), other())
    }

    pub fn in_bands(bytes: &mut [u8], band: usize, work: impl Fn(usize, &mut [u8])) {
        bytes.chunks_mut(band.max(1)).enumerate().for_each(|(index, bytes)| work(index, bytes));
    }

    pub fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
        items.iter().map(work).collect()
    }

    pub fn each<T>(items: Vec<T>, work: impl Fn(T)) {
        items.into_iter().for_each(work);
    }
}

/// How many items to [`map`] at a time, where their results should not all be held at once.
pub(crate) fn batch() -> usize {
    8 * count()
}
