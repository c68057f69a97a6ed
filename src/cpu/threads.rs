//! Work on rayon's threads. On wasm one thread does it all, because an operation may hold a browser's texture, which
//! cannot cross threads.

#[cfg(not(target_family = "wasm"))]
use rayon::prelude::*;

#[cfg(not(target_family = "wasm"))]
pub(super) use rayon::current_num_threads as count;

#[cfg(target_family = "wasm")]
pub(super) fn count() -> usize {
    1
}

#[cfg(target_family = "wasm")]
pub(super) fn in_bands(bytes: &mut [u8], band: usize, work: impl Fn(usize, &mut [u8])) {
    bytes.chunks_mut(band.max(1)).enumerate().for_each(|(index, bytes)| work(index, bytes));
}

#[cfg(not(target_family = "wasm"))]
pub(super) fn in_bands(bytes: &mut [u8], band: usize, work: impl Fn(usize, &mut [u8]) + Sync) {
    if bytes.len() <= band {
        work(0, bytes);
    } else {
        bytes.par_chunks_mut(band).enumerate().for_each(|(index, bytes)| work(index, bytes));
    }
}

#[cfg(target_family = "wasm")]
pub(super) fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
    items.iter().map(work).collect()
}

#[cfg(not(target_family = "wasm"))]
pub(super) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if let [only] = items { vec![work(only)] } else { items.par_iter().map(&work).collect() }
}
